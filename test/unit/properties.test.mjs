import fc from 'fast-check';
import { Flag, TermKey } from 'termkey';
import { expect, test } from 'vitest';
import { bytes, decodeChunks } from '../support/events.mjs';
import { recordings } from '../support/files.mjs';

fc.configureGlobal({ seed: 20_261_220, numRuns: 500 });

const pressed = recordings.flatMap(({ rows }) => rows.map(({ hex }) => Buffer.from(hex, 'hex')));
const fragments =
  '\x1b \x1b[ \x1bO \x1bP \x1b] \x1b_ \x1b\\ \x07 \x1b[M \x1b[< \x1b[? \x1b[200~ \x1b[201~ ; : 1 27 u ~ M R $y \x9b \x9c \xe2\x9c\xb3 \xf0\x9f';
const piece = fc.oneof(
  fc.constantFrom(...pressed),
  fc.constantFrom(...fragments.split(' ').map(bytes)),
  fc.uint8Array({ maxLength: 3 }),
  fc
    .tuple(fc.nat(300), fc.nat(20_000), fc.nat(99), fc.constantFrom('M', 'm'))
    .map(([code, col, line, final]) => bytes(`\x1b[<${code};${col};${line}${final}`)),
);
// Long enough for the decoder's bulk shortcuts to come into use.
const input = fc
  .array(piece, { maxLength: 300, size: 'max' })
  .map((pieces) => Buffer.concat(pieces));
const options = fc.record({
  term: fc.constantFrom(null, 'xterm-256color', 'linux', 'vt100'),
  compat: fc.boolean(),
  flags: fc
    .subarray([Flag.NOINTERPRET, Flag.CONVERTKP, Flag.RAW, Flag.SPACESYMBOL])
    .map((bits) => bits.reduce((all, bit) => all | bit, 0)),
});

function split(whole, sizes) {
  const chunks = [];
  for (let at = 0; at < whole.length; at += chunks.at(-1).length) {
    chunks.push(whole.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

test('however input is split, the events are the same, and their bytes add up to it', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });
  fc.assert(
    fc.property(input, sizes, options, (whole, sizes, options) => {
      const events = decodeChunks([whole], options);
      expect(JSON.stringify(decodeChunks(split(whole, sizes), options))).toBe(
        JSON.stringify(events),
      );
      expect(Buffer.concat(events.map((event) => event.raw)).equals(whole)).toBe(true);
    }),
  );
});

test('pushBytes and getkey give what decode gives', () => {
  fc.assert(
    fc.property(input, options, (whole, { term, ...options }) => {
      const tk = TermKey.abstract(term, options);
      const events = [];
      for (let at = 0; at < whole.length; ) {
        at += tk.pushBytes(whole.subarray(at));
        for (let got = tk.getkey(); got.result === 'key'; got = tk.getkey()) events.push(got.key);
      }
      events.push(...tk.flush());
      tk.destroy();
      expect(JSON.stringify(events)).toBe(
        JSON.stringify(decodeChunks([whole], { term, ...options })),
      );
    }),
  );
});

test('every key press answers to its own chord', () => {
  fc.assert(
    fc.property(input, (whole) => {
      const presses = decodeChunks([whole]).filter((key) => key.action === 'press');
      expect(presses.filter((key) => !key.is(key.chord))).toEqual([]);
    }),
  );
});

test('no argument does worse than throw an Error', async () => {
  const skipped = ['constructor', 'destroy'];
  const members = Object.entries(Object.getOwnPropertyDescriptors(TermKey.prototype));
  const value = fc.oneof(
    fc.anything({ withTypedArray: true, withBigInt: true, withNullPrototype: true }),
    fc.record({
      type: fc.constantFrom('unicode', 'keysym', 'mouse'),
      codepoint: fc.integer(),
      sym: fc.integer(),
      modifiers: fc.integer(),
    }),
  );
  const call = fc.tuple(
    fc.constantFrom(...members.filter(([name]) => !skipped.includes(name))),
    value,
    value,
  );
  await fc.assert(
    fc.asyncProperty(fc.array(call, { size: 'medium' }), async (calls) => {
      const tk = TermKey.abstract(null);
      for (const [[, member], ...args] of calls) {
        await (async () => (member.value ?? member.set ?? member.get).apply(tk, args))().catch(
          (error) => {
            expect(error).toBeInstanceOf(Error);
          },
        );
      }
      tk.destroy();
      expect(tk.isStarted).toBe(false);
    }),
    { numRuns: 200 },
  );
});
