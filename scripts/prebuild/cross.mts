// Builds the addon for another platform, with zig or mingw.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { sources } from '../../native/sources.cjs';
import { root } from '../project.mts';
import { cache } from './tools.mts';

export interface Target {
  /** Within prebuilds/. */
  readonly file: string;
  readonly cc: readonly string[];
  readonly cxx: readonly string[];
  /** Whether the compiler's own C++ library is linked. */
  readonly linksCxxLibrary: boolean;
}

const require = createRequire(import.meta.url);
const headers = require('node-api-headers') as {
  include_dir: string;
  symbols: { v8: Record<string, string[]> };
};

const COMMON = [
  '-O2',
  '-g0',
  '-DNDEBUG',
  '-Wall',
  '-Wextra',
  '-Werror',
  '-D_GNU_SOURCE',
  '-D_DARWIN_C_SOURCE',
];
const SECTIONS = ['-fvisibility=hidden', '-ffunction-sections', '-fdata-sections'];
const CXX = [
  ...['-std=c++17', '-fno-exceptions', '-fno-rtti', '-fno-threadsafe-statics'],
  ...['-DNAPI_VERSION=8', '-DNAPI_DISABLE_CPP_EXCEPTIONS', '-DBUILDING_NODE_EXTENSION'],
  '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  ...['-isystem', headers.include_dir, '-isystem', dirname(require.resolve('node-addon-api'))],
];
const LINKING: Readonly<Record<string, readonly string[]>> = {
  linux: ['-Wl,-z,nodelete', '-Wl,--gc-sections'],
  // With no room after the load commands, codesign writes its own over the first function
  // (github.com/ziglang/zig/issues/23704).
  darwin: ['-Wl,-undefined,dynamic_lookup', '-Wl,-dead_strip', '-Wl,-headerpad,0x1000'],
  win32: ['-Wl,--gc-sections'],
};

async function run([command = '', ...args]: readonly string[]): Promise<void> {
  const zigCache = {
    ZIG_GLOBAL_CACHE_DIR: join(cache, 'zig-cache'),
    ZIG_LOCAL_CACHE_DIR: join(cache, 'zig-cache'),
  };
  await promisify(execFile)(command, args, { cwd: root, env: { ...process.env, ...zigCache } });
}

async function runAll(commands: (readonly string[])[]): Promise<void> {
  const work = async (): Promise<void> => {
    for (let next = commands.pop(); next; next = commands.pop()) await run(next);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

export async function crossBuild({ file, cc, cxx, linksCxxLibrary }: Target): Promise<void> {
  const platform = file.slice(0, file.indexOf('-'));
  const folder = mkdtempSync(join(tmpdir(), 'termkey-prebuild-'));
  const files = [...sources(platform, 'c'), ...sources(platform, 'cc')];
  if (!linksCxxLibrary) files.push('scripts/prebuild/cxx_runtime.cc');
  if (platform === 'win32') {
    const imports = Object.values(headers.symbols.v8)
      .flat()
      .map((name) => `IMPORT(${name})\n`);
    writeFileSync(join(folder, 'node_api_symbols.def'), imports.join(''));
    files.push('scripts/prebuild/node_api_imports.c');
  }
  const objects = files.map((_, index) => join(folder, `${index}.o`));
  const placing = platform === 'win32' ? ['-I', folder] : ['-fPIC', ...SECTIONS];
  const linked = join(folder, 'termkey.node');
  try {
    await runAll(
      files.map((source, index) => [
        ...(source.endsWith('.cc') ? [...cxx, ...CXX] : [...cc, '-std=c11']),
        ...[...COMMON, ...placing, '-c', source, '-o', objects[index] as string],
      ]),
    );
    const linker = linksCxxLibrary ? [...cxx, '-static'] : cc;
    await run([
      ...linker,
      '-shared',
      '-s',
      '-O2',
      ...objects,
      ...(LINKING[platform] ?? []),
      '-o',
      linked,
    ]);
    mkdirSync(join(root, 'prebuilds', dirname(file)), { recursive: true });
    copyFileSync(linked, join(root, 'prebuilds', file));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
