// The two builds that are compared. As vitest's global set-up, this makes them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This is the last release. Change it when there is a newer one. */
const LAST_RELEASE = 'd5eeae7';

const { RELEASE = LAST_RELEASE, CANDIDATE } = process.env;
const root = fileURLToPath(new URL('../..', import.meta.url));
const folderOf = (commit) => join(root, '.releases', commit);

export const release = { commit: RELEASE, folder: folderOf(RELEASE) };
/** The candidate is the working tree, unless `CANDIDATE` names a commit. */
export const candidate = { folder: CANDIDATE ? folderOf(CANDIDATE) : root };

/** A commit is built once, with the tools and libraries that its own lock file names. */
function build(commit) {
  const cwd = folderOf(commit);
  if (existsSync(join(cwd, '.built'))) return;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  const run = (command, args, options) =>
    execFileSync(command, args, { cwd, maxBuffer: 1 << 28, ...options });
  run('tar', ['-x'], { input: run('git', ['archive', commit], { cwd: root }) });
  run('npm', ['ci', '--no-audit', '--no-fund']);
  run('npm', ['run', 'build']);
  writeFileSync(join(cwd, '.built'), '');
}

export function setup() {
  for (const commit of [RELEASE, CANDIDATE]) if (commit) build(commit);
}
