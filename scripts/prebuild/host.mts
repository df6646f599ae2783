// Builds the addon for this machine, with its own compiler.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { root } from '../project.mts';

export function hostBuild(): void {
  // In a copy, as prebuildify empties the build folder that a checkout's tests load from.
  const folder = mkdtempSync(join(tmpdir(), 'termkey-prebuild-'));
  for (const name of ['binding.gyp', 'package.json', 'native']) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const PATH = [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const args = ['--napi', '--strip', '--name=termkey', `--target=${process.versions.node}`];
  if (process.platform === 'linux') args.push('--tag-libc');
  try {
    execFileSync(process.execPath, [join(root, 'node_modules/prebuildify/bin.js'), ...args], {
      cwd: folder,
      env: { ...process.env, PATH, JOBS: 'max', TERMKEY_STATIC_RUNTIME: '1' },
      // `npm pack` prints the tarball's name, and only that, on stdout.
      stdio: ['ignore', 2, 2],
    });
    cpSync(join(folder, 'prebuilds'), join(root, 'prebuilds'), { recursive: true });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
