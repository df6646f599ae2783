import { EventEmitter } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import pty from 'node-pty';
import { TermKey } from 'termkey';
import { expect, onTestFinished, test } from 'vitest';
import { collect, names, take } from '../support/events.mjs';
import { runPiped, script } from '../support/program.mjs';
import { DA1, DA1_REPLY } from '../support/pty.mjs';

function connect(options) {
  const input = new PassThrough();
  const sent = [];
  const tk = TermKey.fromStream(input, {
    output: { write: (text) => sent.push(text) },
    ...options,
  });
  return { input, sent, tk };
}

test('chunks are joined, and the end forces what is left', async () => {
  const chunks = ['a\x1b[1', Buffer.from(';5A'), Uint8Array.of(3, 0x1b)];
  const tk = TermKey.fromStream(Readable.from(chunks), { waittime: Infinity });
  expect(names(await collect(tk))).toEqual(['a', 'ctrl+up', 'ctrl+c', 'escape']);
});

test('gaps are judged whether or not anyone waits', async () => {
  const { input, tk } = connect({ waittime: 10 });
  input.write('\x1b');
  await sleep(200);
  input.write('j');
  expect(names(await take(tk, 2))).toEqual(['escape', 'j']);
});

test('an unread flood is held back, and none of it is lost or timed out', async () => {
  let produced = 0;
  const text = '\x1b[A'.repeat(400_000);
  const input = new Readable({
    read() {
      produced += 1000;
      input.push(text.slice(produced - 1000, produced) || null);
    },
  });
  const tk = TermKey.fromStream(input, { waittime: 50, sequenceTimeout: 50 });
  await sleep(200);
  expect(produced).toBeLessThan(200_000);
  const chords = names(await collect(tk));
  expect([chords.length, new Set(chords)]).toEqual([400_000, new Set(['up'])]);
});

test('modes and queries go to the output', async () => {
  const { input, sent, tk } = connect({ paste: true, term: 'xterm' });
  const position = tk.query.cursorPosition();
  input.write(`a\x1b[1;5R${DA1_REPLY}`);
  expect([await position, (await tk.waitkey()).chord]).toEqual([{ line: 1, col: 5 }, 'a']);
  tk.destroy();
  expect(sent).toEqual(['\x1b[?2004h', `\x1b[6n${DA1}`, '\x1b[?2004l']);
  expect([input.destroyed, input.listenerCount('data')]).toEqual([false, 0]);
});

test('an output that answers at once is understood', async () => {
  const input = new EventEmitter();
  const tk = TermKey.fromStream(input, { output: { write: () => input.emit('data', DA1_REPLY) } });
  expect(await tk.query.deviceAttributes()).toEqual([62, 22]);
});

test('with no output a query is null', async () => {
  expect(await TermKey.fromStream(new PassThrough()).query.version({ timeout: Infinity })).toBe(
    null,
  );
});

test('while stopped, the stream is left to others', async () => {
  const { input, tk } = connect();
  const pending = tk.waitkey();
  const borrowed = await tk.whileStopped(() => input.write('theirs') && String(input.read()));
  input.write('a');
  expect([borrowed, (await pending).chord]).toEqual(['theirs', 'a']);
});

test("a stream's error comes after its keys", async () => {
  const { input, tk } = connect();
  input.write('a');
  await sleep(5);
  input.destroy(new Error('broken'));
  expect((await tk.waitkey()).chord).toBe('a');
  await expect(tk.waitkey()).rejects.toThrow('broken');
});

test('a chunk that is not bytes is an error', async () => {
  await expect(TermKey.fromStream(Readable.from([7])).waitkey()).rejects.toThrow(/chunk/);
});

test('a stream that has already ended gives null', async () => {
  const input = Readable.from([]);
  await collect(input);
  expect(await TermKey.fromStream(input).waitkey()).toBe(null);
});

test('a web stream, a stream with an encoding, and node-pty can be read', async () => {
  const sources = [
    new Blob(['é']).stream(),
    new PassThrough().setEncoding('latin1').end('é'),
    pty.spawn('sh', ['-c', 'printf é; sleep 1'], {}),
  ];
  const keys = await Promise.all(sources.map((source) => TermKey.fromStream(source).waitkey()));
  expect(names(keys)).toEqual(['é', 'é', 'é']);
});

test('modes are undone when the process exits', () => {
  const source =
    'TermKey.fromStream(process.stdin, { output: process.stdout, focus: true }); process.exit();';
  expect(runPiped([script(source)]).stdout).toBe('\x1b[?1004h\x1b[?1004l');
});

test('destroy leaves a node-pty process flowing for its other listeners', async () => {
  const child = pty.spawn('cat', [], {});
  onTestFinished(() => child.kill());
  let heard = '';
  child.onData((text) => {
    heard += text;
  });
  TermKey.fromStream(child).destroy();
  child.write('still here');
  await expect.poll(() => heard).toContain('still here');
});

test('an async iterable may throw after destroy', () => {
  const source = `const tk = TermKey.fromStream((async function* () {
      yield 'a'; await new Promise((done) => setTimeout(done, 30)); throw new Error('late');
    })());
    await tk.waitkey(); tk.destroy(); setTimeout(() => console.log('alive'), 100);`;
  expect(runPiped([script(source)])).toMatchObject({ status: 0, stdout: 'alive\n' });
});
