import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { expect, onTestFinished, test, vi } from 'vitest';
import { decode } from '../support/events.mjs';
import { root } from '../support/files.mjs';
import { cli, runOnEmulator, script, spawnOnPty } from '../support/program.mjs';
import { KITTY, openPty } from '../support/pty.mjs';

test('plainText is safe to print, and only a paste has it', () => {
  const [paste, focus] = decode('\x1b[200~a\r\nb\rc\td\x1b[31m\x07\u009be\x1b[201~\x1b[I');
  expect(paste.plainText).toBe('a\nb\nc\td');
  expect(Object.keys(paste)).not.toContain('plainText');
  expect('plainText' in focus).toBe(false);
});

test('is() narrows when it is true, and rules nothing out when it is false', () => {
  const file = script(
    `import type { Key, Keystroke } from 'termkey';
    export function handle(key: Key, stroke: Keystroke): string {
      if (key.is('up', 'down')) return key.is('up') ? key.chord : key.name;
      if (!stroke.is('a') && !stroke.is('b')) return stroke.chord;
      if (stroke.is('c')) [stroke].push({} as Keystroke);
      // @ts-expect-error It may still be any event.
      key.chord;
      return key.type === 'unicode' ? key.utf8 : key.type === 'mouse' ? key.event : '';
    }`,
    'program.mts',
  );
  const options = '--strict --noEmit --skipLibCheck --module node16 --types node'.split(' ');
  const tsc = spawnSync(join(root, 'node_modules/.bin/tsc'), [...options, file], {
    cwd: dirname(file),
    encoding: 'utf8',
  });
  expect([tsc.stdout, tsc.status]).toEqual(['', 0]);
});

test("fake timers decide when a stream's Escape arrives", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const stream = new PassThrough();
  const tk = TermKey.fromStream(stream, { waittime: 60_000 });
  stream.write('a\x1b');
  await vi.advanceTimersByTimeAsync(0);
  expect((await tk.waitkey()).chord).toBe('a');
  const heard = [];
  tk.on('key', (key) => heard.push(key.chord));
  await vi.advanceTimersByTimeAsync(30_000);
  expect(heard).toEqual([]);
  await vi.advanceTimersByTimeAsync(30_000);
  expect(heard).toEqual(['escape']);
  tk.destroy();
});

test('the two variables overrule a program on its own terminal', async () => {
  const program = runOnEmulator(
    `const tk = new TermKey({ keyboard: 'auto', waittime: 1 });
    console.log('protocol ' + (await tk.query.keyboard()).protocol);
    console.log('got ' + (await tk.waitkey()).chord);`,
    { env: { TERMKEY_KEYBOARD: 'legacy', TERMKEY_ESCDELAY: '20000' } },
  );
  await program.expect('protocol legacy');
  program.type('\x1b');
  await sleep(100);
  program.type('x');
  await program.expect('got alt+x');
  expect(program.output).not.toMatch(/\x1b\[[>?]\d*u/);
});

test('and on no other terminal', async () => {
  vi.stubEnv('TERMKEY_KEYBOARD', 'legacy');
  vi.stubEnv('TERMKEY_ESCDELAY', '20000');
  onTestFinished(() => vi.unstubAllEnvs());
  const terminal = openPty();
  terminal.answer(KITTY);
  const tk = terminal.open({ keyboard: 'auto' });
  expect([tk.waittime, (await tk.query.keyboard()).protocol]).toEqual([50, 'kitty']);
});

test('--probe names a value that cannot be read', async () => {
  const env = { TERMKEY_ESCDELAY: 'soon\x1b[2J' };
  const program = spawnOnPty(process.execPath, [cli, '--probe'], { env });
  await program.expect('TERMKEY_ESCDELAY="soon\\u001b[2J" cannot be read');
});
