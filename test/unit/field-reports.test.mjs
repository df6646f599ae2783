// Input that users of other terminal programs have reported as read wrongly.
import { setTimeout as sleep } from 'node:timers/promises';
import { TermKey } from 'termkey';
import { createStdin } from 'termkey/ink';
import { createInput } from 'termkey/readline';
import { expect, test } from 'vitest';
import { decode, names, take } from '../support/events.mjs';
import { openPty } from '../support/pty.mjs';

test.each([
  [['[D'], ['left']],
  [['OA'], ['up']],
  [
    ['O', 'A'],
    ['shift+o', 'shift+a'],
  ],
])('Escape, a pause, and then %j', async (bursts, keys) => {
  const terminal = openPty();
  const tk = terminal.open();
  terminal.type('\x1b');
  expect(names(await take(tk, 1))).toEqual(['escape']);
  for (const burst of bursts) {
    terminal.type(burst);
    await sleep(100);
  }
  expect(names(await take(tk, keys.length))).toEqual(keys);
});

test.each([
  ['\x1b[101;5;101u', 'ctrl+e', ''],
  ['\x1b[101;3;101u', 'alt+e', ''],
  ['\x1b[101;9;101:769u', 'super+e', ''],
  ['\x1b[56:123;3;123u', '{', '{'],
  ['\x1b[113;7;64u', '@', '@'],
  ['\x1b[0;0;8;1;0;1_', 'backspace', ''],
  ['\x1b[231;0;8;1;0;1_', 'backspace', ''],
  ['\x1b[0;0;8;1;8;1_', 'ctrl+backspace', ''],
])('%j is %s, and types %j', (input, chord, text) => {
  const [key] = decode(input);
  expect([key.is(chord), key.text]).toEqual([true, text]);
});

test.each([
  ['Ink', createStdin, 'data'],
  ['readline', createInput, 'keypress'],
])("a Mac's Option key types a brace in %s", async (_, create, event) => {
  const terminal = openPty();
  const input = create(terminal.open()).setRawMode(true);
  const typed = new Promise((resolve) => input.on(event, resolve).resume());
  terminal.type('\x1b[56:123;3;123u');
  expect(String(await typed)).toBe('{');
  input.destroy();
});

test('a read that ends inside a flag leaves the later flags whole', async () => {
  const terminal = openPty();
  const tk = terminal.open({ graphemes: true, encoding: 'utf-8' });
  terminal.type('🇩');
  const first = await take(tk, 1);
  terminal.type('🇪🇫🇷🇯🇵');
  const texts = [...first, ...(await take(tk, 3))].map(({ text }) => text);
  expect(texts.slice(-2)).toEqual(['🇫🇷', '🇯🇵']);
});

test('flush drops the bytes of a release that is no event', () => {
  const tk = TermKey.abstract(null);
  expect([...tk.decode('\x1b[65;30;97;0;0;1_'), ...tk.flush()]).toEqual([]);
  expect(String(tk.decode('b')[0].raw)).toBe('b');
});

test("a mouse release in libtermkey's notation has no button", () => {
  const tk = TermKey.abstract(null, { compat: true });
  expect(tk.strpkey('MouseRelease(1)', 0).key.button).toBe(0);
});
