import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** `cleanUp` is given the function that removes the folder. */
export function temporaryFolder(cleanUp = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'termkey-'));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const folder = join(root, 'test/fixtures/terminals');

/** The recorded key presses, by file. */
export const recordings = readdirSync(folder)
  .filter((file) => file.endsWith('.jsonl'))
  .map((file) => ({
    file,
    rows: readFileSync(join(folder, file), 'utf8').trim().split('\n').map(JSON.parse),
  }));
