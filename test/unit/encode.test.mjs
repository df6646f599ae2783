import fc from 'fast-check';
import { encode, Kitty, Mod, parseChord, Sym } from 'termkey';
import { expect, test } from 'vitest';
import { decode, names } from '../support/events.mjs';
import { recordings } from '../support/files.mjs';

const SEEDED = { seed: 20_261_220, numRuns: 1500 };
const rowsOf = (name) => recordings.find(({ file }) => file === name).rows;
const NAMES = [
  ...'az09/[+éж😀',
  ...['f1', 'f3', 'f5', 'f12', 'f13', 'f20', 'f21', 'f35'],
  ...Object.keys(Sym).map((name) => name.toLowerCase()),
].filter((name) => !['unknown', 'none'].includes(name));
const chord = fc
  .tuple(fc.subarray(['ctrl', 'alt', 'shift', 'super', 'hyper', 'meta']), fc.constantFrom(...NAMES))
  .map(([held, name]) => parseChord([...held, name].join('+')).chord);

test("under kitty's protocol, a chord decodes to a key that answers to it", () => {
  const flags = fc.integer({ min: 0, max: 15 }).map((more) => Kitty.DISAMBIGUATE | (more << 1));
  fc.assert(
    fc.property(chord, flags, (text, keyboard) => {
      const bytes = encode(text, { keyboard });
      // Shift with a symbol types another, which depends on the layout.
      fc.pre(
        bytes !== null &&
          !/^shift\+([^a-zéж]|space|kp\w+)$/u.test(text) &&
          !/(left|right)[a-z]+$/.test(text),
      );
      const [key, ...rest] = decode(bytes);
      const typesText = text.startsWith('kp') && key.text === String(bytes);
      expect([key.is(text) || typesText || key.chord, rest]).toEqual([true, []]);
    }),
    SEEDED,
  );
});

test('with no protocol, what is decoded is one key, which encodes to the same bytes', () => {
  fc.assert(
    fc.property(chord, (text) => {
      const bytes = encode(text);
      fc.pre(bytes !== null);
      expect(decode(bytes).map((key) => encode(key))).toEqual([bytes]);
    }),
    SEEDED,
  );
});

test('legacy bytes are those that xterm was recorded to send, with the cursor keys in normal mode', () => {
  const normal = (hex) => hex.replace(/^1b4f(?=4[1-8]$)/, '1b5b');
  const wrong = rowsOf('xterm.jsonl').filter(
    ({ pressed, hex }) => encode(pressed)?.toString('hex') !== normal(hex),
  );
  expect(wrong).toEqual([]);
});

test.each([
  ['kitty-disambiguate.jsonl', Kitty.DISAMBIGUATE],
  ['kitty-all-flags.jsonl', Kitty.ALL],
])('the bytes are among those of %s, but for F3, which has moved since', (file, keyboard) => {
  const wrong = rowsOf(file).filter(
    ({ pressed, hex }) => !hex.includes(encode(pressed, { keyboard }).toString('hex')),
  );
  expect(wrong.map(({ pressed }) => pressed).filter((pressed) => !/f3$/.test(pressed))).toEqual([]);
});

test('null is for what a terminal has no bytes for', () => {
  const [release] = decode('\x1b[97;1:3u');
  const none = [
    encode('super+a'),
    encode('mediaplay'),
    encode('leftshift', { keyboard: 1 }),
    encode(release, { keyboard: 1 }),
  ];
  expect(none).toEqual([null, null, null, null]);
  expect(String(encode(release, { keyboard: 3 }))).toBe('\x1b[97;1:3u');
});

test.each([
  '\x1b[<0;5;3M',
  '\x1b[<22;5;3m',
  '\x1b[<35;1;1M',
  '\x1b[<66;1;1M',
  '\x1b[<161;1;1M',
  '\x1b[O',
  '\x1b[48;24;80;0;0t',
  '\x1b]1;x\x07',
  '\x1b[200~é\r\x1b[201~',
])('the event of %j encodes to that', (input) =>
  expect(String(encode(decode(input)[0]))).toBe(input),
);

test('a paste cannot close its own brackets', () => {
  const text = fc.array(
    fc.constantFrom('\x1b', '[', '201~', '\x1b[201~', '\x1b[20', '1~', '\x9b', 'a'),
  );
  fc.assert(
    fc.property(text, (parts) => {
      expect(names(decode(encode({ type: 'paste', text: parts.join('') })))).toEqual(['paste']);
    }),
    SEEDED,
  );
});

test('parseChord gives the canonical spelling', () => {
  expect(['Shift+Cmd+PgUp', 'Ctrl+C', 'A', 'ctrl++'].map(parseChord)).toEqual([
    { chord: 'shift+super+pageup', name: 'pageup', modifiers: Mod.SHIFT | Mod.SUPER },
    { chord: 'ctrl+c', name: 'c', modifiers: Mod.CTRL },
    { chord: 'shift+a', name: 'a', modifiers: Mod.SHIFT },
    { chord: 'ctrl++', name: '+', modifiers: Mod.CTRL },
  ]);
});

test.each([
  [() => parseChord('ctlr+c'), /ctlr\+c/],
  [() => encode(7), /keyOrChord/],
  [() => encode({ type: 'mouse' }), /key\.button/],
  [() => encode('a', { keyboard: 'auto' }), /keyboard/],
])('%s names what is wrong', (misuse, message) => expect(misuse).toThrow(message));
