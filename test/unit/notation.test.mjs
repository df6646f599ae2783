import { Canon, Format, Mod, Sym, TermKey } from 'termkey';
import { expect, test } from 'vitest';
import { decode } from '../support/events.mjs';

const tk = TermKey.abstract(null);
const key = (input) => decode(input)[0];

test.each([
  ['a', Format.VIM, 'a'],
  ['\x1b[6;8~', 0, 'A-C-S-PageDown'],
  ['\x1b[6;7~', Format.VIM, '<M-C-PageDown>'],
  ['\x1b[6;7~', Format.URWID, 'meta ctrl page down'],
  ['\x1b[15;2~', Format.LONGMOD, 'Shift-F5'],
  ['\x18', Format.CARETCTRL, '^X'],
  ['\x1b[<0;5;3M', Format.MOUSE_POS, 'MousePress(1) @ (5,3)'],
  ['\x1b[57430u', 0, 'MediaPlayPause'],
])('%j in format %i is %s, and reads back', (input, format, text) => {
  expect(tk.strfkey(key(input), format)).toBe(text);
  const parsed = tk.strpkey(`${text}…😀`, format);
  expect([tk.keycmp(parsed.key, key(input)), parsed.rest]).toEqual([0, '…😀']);
});

test('every symbol reads back in every format', () => {
  const syms = Object.values(Sym).filter((sym) => sym > 0);
  const wrong = [];
  for (let format = 0; format < 128; format++) {
    for (const sym of syms) {
      const original = { type: 'keysym', sym, modifiers: (sym + format) % 64 };
      const text = tk.strfkey(original, format);
      const parsed = tk.strpkey(text, format);
      if (parsed?.rest !== '' || tk.keycmp(parsed.key, original) !== 0) wrong.push(text);
    }
  }
  expect(wrong).toEqual([]);
});

test('a parsed key is a whole event, and text with no key is null', () => {
  const { key } = tk.strpkey('C-é');
  expect([key.chord, key.is('ctrl+é'), key.raw.length]).toEqual(['ctrl+é', true, 0]);
  expect([tk.strpkey(''), tk.strpkey('C-')]).toEqual([null, null]);
});

test('keycmp orders by type, content and modifiers, and ignores locks', () => {
  const sorted = decode('a\x01b\x1bOP\x1b[A\x1b]a\x07\x1b]b\x07');
  expect(sorted.toReversed().sort((left, right) => tk.keycmp(left, right))).toEqual(sorted);
  expect(tk.keycmp(key('a'), key('\x1b[97;129u'))).toBe(0);
  expect(tk.keycmp(key(' '), { type: 'keysym', sym: Sym.SPACE })).toBe(0);
});

test('canonicalise gives a new key with the same bytes', () => {
  const strict = TermKey.abstract(null, { canonflags: Canon.DELBS | Canon.SPACESYMBOL });
  const del = key('\x1b\x7f');
  expect(strict.canonicalise(del)).toMatchObject({
    sym: Sym.BACKSPACE,
    modifiers: Mod.ALT,
    raw: del.raw,
  });
  expect(del.sym).toBe(Sym.DEL);
  expect(strict.canonicalise({ type: 'unicode', codepoint: 32 })).toMatchObject({ sym: Sym.SPACE });
});

test('names are looked up, and registered for one instance', () => {
  expect([tk.getKeyname(Sym.PAGEUP), tk.getKeyname(9999)]).toEqual(['PageUp', 'UNKNOWN']);
  expect(tk.lookupKeyname('PageUpper')).toEqual({ sym: Sym.PAGEUP, rest: 'per' });
  expect([tk.lookupKeyname('x'), tk.keyname2sym('PageUpper')]).toEqual([null, Sym.UNKNOWN]);
  const own = TermKey.abstract(null);
  const sym = own.registerKeyname(0, 'Turbo');
  expect(own.strpkey('C-Turbo').key).toMatchObject({ sym, chord: 'ctrl+turbo' });
  expect([own.keyname2sym('Turbo'), tk.keyname2sym('Turbo')]).toEqual([sym, Sym.UNKNOWN]);
});

test.each([
  ['interpretMouse', '\x1b[<0;5;3M', { event: 'press', button: 1, line: 3, col: 5 }],
  ['interpretPosition', '\x1b[?3;5R', { line: 3, col: 5 }],
  ['interpretModereport', '\x1b[?1;2$y', { initial: '?', mode: 1, value: 2 }],
  ['interpretString', '\x1bPx\x1b\\', 'x'],
  [
    'interpretCsi',
    '\x1b[?5z',
    { initial: '?', args: [5], subargs: [[]], intermediate: '', final: 'z' },
  ],
])('%s opens its own type and no other', (method, input, fields) => {
  expect([tk[method](key(input)), tk[method](key('a'))]).toEqual([fields, null]);
});
