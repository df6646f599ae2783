// The programs of test/programs, on both builds.
import { describe, expect, test } from 'vitest';
import { DIALECTS } from '../programs/inputs.mjs';
import { observe } from '../support/observing.mjs';
import { TERMINALS } from '../support/terminals.mjs';
import { expectNoBreak } from './comparing.mjs';

/** A program that fails on both builds would prove nothing, so with `fewest` it must see that much. */
function compare(program, args, { terminal, on = '', fewest = 0 } = {}) {
  const title = [program, ...args, on].filter(Boolean).join(', ');
  test.concurrent(title, async () => {
    let last;
    await expectNoBreak(title, async (termkey) => {
      last = await observe(program, args, { termkey, terminal });
      return last;
    });
    expect(Object.keys(last).length).toBeGreaterThan(fewest);
    if (fewest > 0) expect(last.error).toBeUndefined();
  });
}

const WAYS = [
  'waitkey',
  'for await',
  'batches',
  'listener',
  'waitkeySync',
  'getkey',
  'no reading ahead',
  'a stream',
];
const PARTS = [
  'each option',
  "'auto' first",
  'kitty bits first',
  'each query',
  'a resize, and the adapters',
];
const CONSUMERS = [
  ...["a 'keypress' listener", 'a bound method', "a 'data' listener", "a 'readable' listener"],
  ...["a 'data' listener on Ink's stdin", 'readline', 'inquirer', 'clack', 'Ink'],
];

describe('the surface', () => compare('surface', [], { fewest: 700 }));

describe('decoding', () => {
  for (const dialect of Object.keys(DIALECTS)) compare('decoding', [dialect], { fewest: 1000 });
});

describe('reading', () => {
  let seed = 0;
  for (const way of WAYS) {
    for (const dialect of Object.keys(DIALECTS))
      compare('reading', [way, dialect, ++seed], { fewest: 30 });
  }
  for (const way of ['getch', 'getchAsync']) {
    for (const dialect of ['keypad', 'bytes'])
      compare('reading', [way, dialect, ++seed], { fewest: 30 });
  }
});

describe('options and queries', () => {
  for (const [on, terminal] of Object.entries(TERMINALS)) {
    for (const part of PARTS) compare('options', [part], { terminal, on, fewest: 4 });
  }
});

describe('the adapters', () => {
  for (const consumer of CONSUMERS) compare('adapters', [consumer], { fewest: 150 });
});

const { names } = await observe('sharing');

describe('sharing', () => {
  for (const name of names) compare('sharing', [name]);
});
