// Makes a git repository of the working tree and packs it, once for all the tests of this folder.

import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

export default async function pack({ config: { root }, provide }) {
  const repository = mkdtempSync(join(tmpdir(), 'termkey-package-'));
  const run = async (cwd, command, ...args) =>
    (await promisify(execFile)(command, args, { cwd })).stdout;
  const files = await run(
    root,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const file of files.split('\0').filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(repository, file));
  }
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  await run(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '-m',
    'test',
  );
  symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'));
  const name = (await run(repository, 'npm', 'pack', '--silent')).trim().split('\n').at(-1);
  provide('repository', repository);
  provide('tarball', join(repository, name));
  return () => rmSync(repository, { recursive: true });
}
