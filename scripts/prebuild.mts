// Fills prebuilds/ for this machine and, where Debian's cross compiler is installed, for arm64.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { root } from './project.mts';

const CROSS = 'aarch64-linux-gnu-';

function prebuild(arch: string, toolPrefix: string): void {
  // In a copy, as prebuildify empties the build folder that a checkout's tests load from.
  const folder = mkdtempSync(join(tmpdir(), 'termkey-prebuild-'));
  for (const name of ['binding.gyp', 'package.json', 'native']) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const tools = toolPrefix
    ? { CC: `${toolPrefix}gcc`, CXX: `${toolPrefix}g++`, PREBUILD_STRIP_BIN: `${toolPrefix}strip` }
    : {};
  const PATH = [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const args = [
    '--napi',
    '--strip',
    '--name=termkey',
    `--arch=${arch}`,
    `--target=${process.versions.node}`,
  ];
  if (process.platform === 'linux') args.push('--tag-libc');
  try {
    execFileSync('prebuildify', args, {
      cwd: folder,
      env: { ...process.env, ...tools, PATH, JOBS: 'max', TERMKEY_STATIC_RUNTIME: '1' },
      // `npm pack` prints the tarball's name, and only that, on stdout.
      stdio: ['ignore', 2, 2],
    });
    cpSync(join(folder, 'prebuilds'), join(root, 'prebuilds'), { recursive: true });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const name of readdirSync(join(root, 'prebuilds')).filter((name) => name !== 'README.md')) {
  rmSync(join(root, 'prebuilds', name), { recursive: true });
}
prebuild(process.arch, '');
if (process.platform === 'linux' && process.arch === 'x64') {
  if (spawnSync(`${CROSS}g++`, ['--version']).status === 0) prebuild('arm64', CROSS);
  else console.warn(`No linux-arm64 prebuild: ${CROSS}g++ is not installed.`);
}
