// The model test's random programs, on both builds. These seeds come after those of `npm test`.
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { installInto } from '../support/program.mjs';
import { runModel } from '../unit/model/running.mjs';
import { release } from './builds.mjs';
import { expectNoBreak } from './comparing.mjs';

// The release's own programs are those that worked on it. An early release has none.
const PROGRAM = [release.folder, root]
  .map((folder) => join(folder, 'test/unit/model/program.mjs'))
  .find(existsSync);

test.each(Array.from({ length: 24 }, (_, at) => 101 + at))('model program %i', (seed) =>
  expectNoBreak(`model program ${seed}`, async (termkey) => {
    const path = join(installInto(temporaryFolder(), termkey), 'program.mjs');
    copyFileSync(PROGRAM, path);
    // A program that fails before it is ready, or leaves no report, has only that to compare.
    const { outcome = {}, expectedKeys } = await runModel(path, seed).catch(() => ({}));
    const isClean = outcome.status === 0 && outcome.keys === expectedKeys;
    return isClean ? { ...outcome, keys: 'each once, in order' } : {};
  }),
);
