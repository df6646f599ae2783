// Random programs read a terminal while its far end types and answers. MODEL_PROGRAMS says how
// many to run, and MODEL_SEED which is the first.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runModel } from './running.mjs';

const { MODEL_PROGRAMS = 16, MODEL_SEED = 1 } = process.env;
const PROGRAM = fileURLToPath(new URL('program.mjs', import.meta.url));

const seeds = Array.from({ length: Number(MODEL_PROGRAMS) }, (_, at) => Number(MODEL_SEED) + at);

test.each(seeds)('program %i gets each key once and in order, and restores', async (seed) => {
  const { outcome, expectedKeys, steps } = await runModel(PROGRAM, seed);
  expect(outcome, steps.join(' ')).toEqual({
    status: 0,
    restored: true,
    unread: '',
    faults: [],
    keys: expectedKeys,
    leftOn: [],
  });
});
