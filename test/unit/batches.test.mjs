import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { expect, test } from 'vitest';
import { names } from '../support/events.mjs';
import { offer, openPty, typeAll } from '../support/pty.mjs';

const next = async (batches) => (await batches.next()).value;
const texts = (keys) => keys.map((key) => key.text).join('');
const DIGITS = Array.from({ length: 40_000 }, (_, count) => count).join(' ');

async function allOf(input, options) {
  const all = [];
  const tk = TermKey.fromStream(new PassThrough().end(input));
  for await (const keys of tk.batches(options)) all.push(keys);
  return all;
}

test('a batch is all that came while the program was busy', async () => {
  const terminal = openPty();
  const batches = terminal.open().batches();
  terminal.type('a');
  expect(names(await next(batches))).toEqual(['a']);
  for (const key of ['b', '\x1b[A', 'c']) await sleep(terminal.type(key) && 30);
  expect(names(await next(batches))).toEqual(['b', 'up', 'c']);
});

test('it begins with what another reader left, and ends with the input', async () => {
  const stream = new PassThrough();
  const tk = TermKey.fromStream(stream);
  stream.end('x'.repeat(10_000));
  await tk.waitkey();
  const batches = tk.batches();
  expect(await next(batches)).toHaveLength(9999);
  expect(await batches.next()).toEqual({ value: undefined, done: true });
  expect(await allOf('')).toEqual([]);
});

test('a flood keeps its order, for the loop and for a listener', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  let [heard, looped] = ['', ''];
  tk.on('key', (key) => (heard += key.text));
  const batches = tk.batches();
  typeAll(terminal, DIGITS);
  for await (const keys of batches) {
    expect(keys).not.toEqual([]);
    looped += texts(keys);
    if (looped.length >= DIGITS.length) break;
  }
  expect([heard === DIGITS, looped === DIGITS]).toEqual([true, true]);
});

test('a slow loop holds the sender up, and loses nothing', async () => {
  const terminal = openPty();
  const batches = terminal.open().batches();
  const input = Buffer.from(DIGITS);
  let sent = offer(terminal, input, 0);
  let got = texts(await next(batches));
  for (let tries = 0; tries < 80; tries++) sent = await sleep(2, offer(terminal, input, sent));
  expect(sent).toBeLessThan(input.length / 2);
  typeAll(terminal, input.subarray(sent));
  while (got.length < DIGITS.length) got += texts(await next(batches));
  expect(got === DIGITS).toBe(true);
});

test('coalesce keeps the last of each run of like motions or resizes, and all else', async () => {
  const mouse = (code, col) => `\x1b[<${code};${col};1M`;
  const resize = (rows) => `\x1b[48;${rows};80;0;0t`;
  const stale = [mouse(35, 1), mouse(32, 4), resize(20)];
  const input = [
    ...[stale[0], mouse(35, 2), mouse(39, 3), mouse(0, 3), mouse(0, 3), stale[1], mouse(32, 5)],
    ...[mouse(34, 6), 'a', 'a', mouse(34, 7), mouse(64, 7), mouse(64, 7), stale[2], resize(21)],
  ];
  const raw = async (options) =>
    (await allOf(input.join(''), options)).flat().map((key) => String(key.raw));
  expect(await raw({ coalesce: true })).toEqual(input.filter((each) => !stale.includes(each)));
  expect(await raw()).toEqual(input);
});

test('an abort, or leaving the loop, loses no key', async () => {
  const terminal = openPty();
  const [tk, controller] = [terminal.open(), new AbortController()];
  const waiting = tk.batches({ signal: controller.signal }).next();
  controller.abort();
  await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
  terminal.type('ab');
  await expect(tk.batches({ signal: controller.signal }).next()).rejects.toThrow(/abort/);
  const left = tk.batches();
  const pending = left.next();
  await left.return();
  expect((await pending).done).toBe(true);
  expect(names(await next(tk.batches()))).toEqual(['a', 'b']);
});

test('it waits through whileStopped, fails on stop, and ends on destroy', async () => {
  const terminal = openPty();
  const tk = terminal.open();
  const batches = tk.batches();
  const first = next(batches);
  await tk.whileStopped(() => sleep(10));
  terminal.type('a');
  expect(names(await first)).toEqual(['a']);
  const second = batches.next();
  tk.stop();
  await expect(second).rejects.toMatchObject({ code: 'EINVAL' });
  tk.start();
  const third = tk.batches().next();
  tk.destroy();
  expect((await third).done).toBe(true);
});

test('wrong options are named', () => {
  const tk = openPty().open();
  expect(() => tk.batches({ coalesce: 1 })).toThrow(/coalesce/);
  expect(() => tk.batches({ signal: {} })).toThrow(/signal/);
  expect(() => tk.batches({ merge: true })).toThrow(/merge/);
  expect(() => TermKey.abstract(null).batches()).toThrow(/batches/);
});
