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

test.each([
  ['Zhuyin', '\x1b[12559;5u', 'ctrl+c'],
  ['Cangjie', '\x1b[37329;5u', 'ctrl+c'],
  ['AltGr on a German layout', '\x1b[57:93;5u', 'ctrl+]'],
  ['AltGr, by its own key too', '\x1b[57:93;5u', 'ctrl+9'],
])('a shortcut with %s', (_, input, chord) => {
  expect(decode(input)[0].is(chord)).toBe(true);
});

test('Find and Select of a VT220 are also Home and End', async () => {
  const tk = TermKey.abstract('vt220');
  const [find, select] = tk.decode('\x1b[1~\x1b[4~');
  expect([find.chord, select.chord]).toEqual(['find', 'select']);
  expect([find.is('home'), select.is('end'), find.is('end')]).toEqual([true, true, false]);
  const terminal = openPty();
  const pressed = [];
  const input = createInput({ fd: terminal.fd, term: 'vt220', keyboard: 'legacy' });
  input.setRawMode(true).on('keypress', (_, key) => pressed.push(key.name));
  terminal.type('\x1b[1~\x1b[4~');
  await expect.poll(() => pressed).toEqual(['home', 'end']);
  input.destroy();
});

test.each([
  ['\x1b[31mno \x1b[0m', 'no '],
  ['\x1b]8;;http://a\x1b\\link\x1b]8;;\x07', 'link'],
  ['a\x1bP1$r\x1b\\b\x1b(Bc\x1b7d\x9b2Je', 'abcde'],
  ['\x1b]a string with no end', ']a string with no end'],
  ['â\x80\x9d she said. â\x80\x9c', 'â she said. â'],
  ['[31m\r\n\t', '[31m\n\t'],
])('the plainText of a paste of %j', (pasted, plain) => {
  expect(decode(`\x1b[200~${pasted}\x1b[201~`)[0].plainText).toBe(plain);
});
