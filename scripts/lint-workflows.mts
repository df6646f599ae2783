// Runs actionlint on the GitHub workflows.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLinter } from 'actionlint';
import { root } from './project.mts';

/** This build of actionlint is older than these runner images, which GitHub's documentation lists. */
const NEWER_RUNNERS =
  /^label "(ubuntu-24\.04(-arm)?|macos-15(-intel)?|windows-(2025|11-arm))" is unknown/;

const folder = join(root, '.github/workflows');
for (const name of readdirSync(folder)) {
  const lint = await createLinter();
  for (const { line, message } of lint(readFileSync(join(folder, name), 'utf8'), name)) {
    if (NEWER_RUNNERS.test(message)) continue;
    console.error(`${name}:${line}: ${message}`);
    process.exitCode = 1;
  }
}
