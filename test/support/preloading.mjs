// Small C libraries that stand in for what this machine lacks. They work on Linux only.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root, temporaryFolder } from './files.mjs';

/** Compiles test/unit/`name`.c, and returns the prefix of a command that preloads it. */
export function preloading(name) {
  const library = join(temporaryFolder(), `${name}.so`);
  const source = join(root, `test/unit/${name}.c`);
  execFileSync('cc', ['-D_GNU_SOURCE', '-shared', '-fPIC', source, '-o', library, '-ldl']);
  return `LD_PRELOAD="${library}"`;
}
