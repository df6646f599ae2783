import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { expect, test } from 'vitest';
import { runPiped, script } from '../support/program.mjs';
import { KITTY, openPty } from '../support/pty.mjs';

test.each([{}, { keyboard: 'auto', paste: true }])(
  'with %j, poll takes no key, and leaves a sequence to the program',
  async (modes) => {
    const terminal = openPty();
    terminal.answer(KITTY);
    const tk = terminal.open({ ...modes, waittime: 10 });
    expect(await tk.poll({ timeout: 100 })).toBe(false);
    const polled = tk.poll();
    terminal.type('a\x1b');
    expect([await polled, await tk.poll({ timeout: 0 }), tk.advisereadable()]).toEqual([
      true,
      true,
      'again',
    ]);
    expect([await tk.poll(), tk.getkey().key.chord, tk.getkey().result]).toEqual([
      true,
      'a',
      'again',
    ]);
    expect([await tk.poll({ timeout: 100 }), tk.getkey().result]).toEqual([false, 'again']);
    terminal.type('[A');
    expect([await tk.poll(), tk.advisereadable(), tk.getkey().key.chord]).toEqual([
      true,
      'again',
      'up',
    ]);
  },
);

test('keys that an earlier wait has read ahead count', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  terminal.type('ab');
  await tk.waitkey();
  expect([await tk.poll(), tk.getkey().key.chord]).toEqual([true, 'b']);
});

test('a poll ends on an abort, a stop, a hang-up and destroy', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  await expect(tk.poll({ signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
    name: 'AbortError',
  });
  await expect(tk.poll({ timeout: 'soon' })).rejects.toThrow(/timeout/);
  const stopped = tk.poll();
  tk.stop();
  await expect(stopped).rejects.toMatchObject({ code: 'EINVAL', syscall: 'poll' });
  const other = terminal.open();
  const destroyed = other.poll({ timeout: 60_000 });
  other.destroy();
  tk.start();
  const hungUp = tk.poll();
  await sleep(10);
  terminal.hangUp();
  expect([await destroyed, await hungUp, tk.advisereadable(), tk.getkey().result]).toEqual([
    true,
    true,
    'none',
    'eof',
  ]);
});

test('a stream can be polled', async () => {
  const stream = new PassThrough();
  const tk = TermKey.fromStream(stream);
  expect(await tk.poll({ timeout: 10 })).toBe(false);
  stream.end('a');
  expect([await tk.poll(), tk.getkey().key.chord, await tk.poll()]).toEqual([true, 'a', true]);
  tk.destroy();
});

test('a pipe is polled to its end', () => {
  const source = `const tk = new TermKey();
    for (let got = {}; got.result !== 'eof'; ) {
      await tk.poll();
      tk.advisereadable();
      for (got = tk.getkey(); got.result === 'key'; got = tk.getkey()) console.log(got.key.chord);
    }`;
  expect(runPiped([script(source)], { input: 'a\x1b[A' })).toMatchObject({
    status: 0,
    stdout: 'a\nup\n',
  });
});

test('new TermKey(stream) points to what takes one', () => {
  expect(() => new TermKey(new PassThrough())).toThrow(/\bfd\b.*fromStream/);
});

test('what a poll has found can be read, though another instance was reading before', async () => {
  const terminal = openPty();
  const [tk, heard] = [terminal.open(), []];
  terminal.open().on('key', (key) => heard.push(key.chord));
  const polled = tk.poll();
  terminal.type('a');
  expect([await polled, tk.advisereadable(), tk.getkey().key?.chord]).toEqual([true, 'again', 'a']);
  terminal.type('b');
  await expect.poll(() => heard).toEqual(['b']);
});
