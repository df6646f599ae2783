// From 256 KiB on, a paste takes another way into JavaScript.
import fc from 'fast-check';
import { TermKey } from 'termkey';
import { expect, test } from 'vitest';
import { names } from '../support/events.mjs';
import { runPiped, script } from '../support/program.mjs';

const FILLER = Buffer.alloc(300_000, 'ab\n');
const bracketed = (...parts) =>
  Buffer.concat(['\x1b[200~', ...parts, '\x1b[201~'].map((part) => Buffer.from(part)));
const WELL_FORMED = [
  'a',
  'sixteen letters..',
  'é',
  '\u07ff',
  '\u0800',
  '東',
  '\ufeff',
  '\ufffd',
  '\uffff',
  '😀',
  '\u{10ffff}',
  '\0',
];
const MALFORMED = [
  '80',
  'c0af',
  'c3',
  'e09f80',
  'eda080',
  'e69d',
  'f08f8080',
  'f4908080',
  'f09f98',
  'f880808080',
  'ff',
];

test('its text is what Node makes of its bytes, and its neighbours are whole', () => {
  const good = fc.constantFrom(...WELL_FORMED.map((text) => Buffer.from(text)));
  const bad = fc.constantFrom(...MALFORMED.map((hex) => Buffer.from(hex, 'hex')));
  const tk = TermKey.abstract(null);
  fc.assert(
    fc.property(fc.array(good), fc.array(bad, { maxLength: 1 }), fc.array(good), (...parts) => {
      const body = Buffer.concat([...parts[0], FILLER, ...parts.flat()]);
      const events = tk.decode(
        Buffer.concat([Buffer.from('x'), bracketed(body), Buffer.from('é\x1b[')]),
      );
      expect(names([...events, ...tk.decode('A')])).toEqual(['x', 'paste', 'é', 'up']);
      expect([events[1].text === String(body), events[1].raw.equals(bracketed(body))]).toEqual([
        true,
        true,
      ]);
    }),
    { seed: 20_261_220, numRuns: 150 },
  );
});

test.each([
  ['ab\n', 1.5],
  ['naïve 東京\n', 3],
])('60 MiB of %j takes less than %d times that, and gives it back', (line, most) => {
  const source = `const [tk, chunk] = [TermKey.abstract(null), Buffer.from(${JSON.stringify(line)}.repeat(1000))];
    const [size, before] = [60 * 2 ** 20, process.memoryUsage.rss()];
    function paste() {
      tk.decode('\\x1b[200~');
      for (let sent = 0; sent < size; sent += chunk.length) tk.decode(chunk);
      return tk.decode('\\x1b[201~')[0].text.length;
    }
    const peak = () => (process.resourceUsage().maxRSS * 1024 - before) / size;
    const [, first] = [paste(), peak()];
    for (let count = 0; count < 12; count++) paste();
    console.log(JSON.stringify([first, peak()]));`;
  const [first, later] = JSON.parse(runPiped([script(source)]).stdout);
  expect([first < most, later < 4 * most], `${first}, ${later}`).toEqual([true, true]);
});
