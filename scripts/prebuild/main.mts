// Fills prebuilds/: npm run build:prebuilds [-- PLATFORM-ARCH...]
// With zig that is every platform. Without, it is this machine's, and Windows' if mingw
// is here as a cross compiler.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hostPrebuild, root } from '../project.mts';
import { crossBuild, type Target } from './cross.mts';
import { hostBuild } from './host.mts';
import { findZig, isInstalled } from './tools.mts';

// glibc 2.28 and macOS 11 are what Node 20 needs.
const ZIG_TARGETS = {
  'linux-x64/termkey.glibc.node': 'x86_64-linux-gnu.2.28',
  'linux-arm64/termkey.glibc.node': 'aarch64-linux-gnu.2.28',
  'linux-x64/termkey.musl.node': 'x86_64-linux-musl',
  'linux-arm64/termkey.musl.node': 'aarch64-linux-musl',
  'darwin-x64/termkey.node': 'x86_64-macos.11.0',
  'darwin-arm64/termkey.node': 'aarch64-macos.11.0',
  'win32-x64/termkey.node': 'x86_64-windows-gnu',
  'win32-arm64/termkey.node': 'aarch64-windows-gnu',
};
const MINGW = 'x86_64-w64-mingw32-';

const wanted = process.argv.slice(2);
const zig = findZig();
const targets = new Map<string, Target>();
for (const [file, triple] of zig ? Object.entries(ZIG_TARGETS) : []) {
  const compiler = (language: string): string[] => [zig as string, language, '-target', triple];
  targets.set(file, { file, cc: compiler('cc'), cxx: compiler('c++'), linksCxxLibrary: false });
}
// On Windows itself, the addon that is shipped has to be the one that was built and tested there.
if (process.platform !== 'win32' && isInstalled(`${MINGW}g++`)) {
  const file = 'win32-x64/termkey.node';
  targets.set(file, { file, cc: [`${MINGW}gcc`], cxx: [`${MINGW}g++`], linksCxxLibrary: true });
}

const folder = join(root, 'prebuilds');
mkdirSync(folder, { recursive: true });
for (const name of readdirSync(folder).filter((name) => name !== 'README.md')) {
  rmSync(join(folder, name), { recursive: true });
}
if (!zig && (wanted.length === 0 || wanted.includes(dirname(hostPrebuild())))) hostBuild();
for (const target of targets.values()) {
  if (wanted.length === 0 || wanted.includes(dirname(target.file))) await crossBuild(target);
}
