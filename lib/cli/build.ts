// `termkey --build`: compiles the addon where no prebuild fits. It must not need the addon itself.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

const ADDON = 'build/Release/termkey.node';
const GYP = 'node-gyp/bin/node-gyp.js';

/** npm has a node-gyp of its own, so we need not depend on one. */
function nodeGyp(): string[] {
  const home = dirname(process.execPath);
  const script = [
    ...(require.resolve.paths('node-gyp') ?? []).map((folder) => join(folder, GYP)),
    process.env.npm_config_node_gyp ?? '',
    join(home, '../lib/node_modules/npm/node_modules', GYP),
    join(home, 'node_modules/npm/node_modules', GYP),
  ].find((path) => path.endsWith('.js') && fs.existsSync(path));
  return script ? [process.execPath, script] : ['node-gyp'];
}

/** Node's own headers, if they are installed with it, save a download. */
function headerOptions(): string[] {
  const prefix = join(process.execPath, '../..');
  const hasHeaders = fs.existsSync(join(prefix, 'include/node/common.gypi'));
  return hasHeaders && !process.env.npm_config_nodedir ? [`--nodedir=${prefix}`] : [];
}

function compileIn(folder: string): void {
  const [command = '', ...words] = [
    ...nodeGyp(),
    'rebuild',
    '--jobs=max',
    '--loglevel=warn',
    ...headerOptions(),
  ];
  const packages = join(require.resolve('node-addon-api'), '../..');
  const NODE_PATH = [packages, process.env.NODE_PATH ?? ''].join(delimiter);
  const { status, error } = spawnSync(command, words, {
    cwd: folder,
    env: { ...process.env, NODE_PATH },
    stdio: ['ignore', 2, 2],
  });
  if (error)
    throw new Error(
      `--build could not run node-gyp (${error.message}). Install it beside termkey.`,
    );
  if (status !== 0) {
    throw new Error(
      '--build failed. It needs Python 3 and a C++ compiler, with make or Visual Studio.',
    );
  }
}

export function build(): void {
  const root = dirname(__dirname);
  const target = join(root, ADDON);
  // First, so that a folder that cannot be written to fails before the long part.
  fs.mkdirSync(dirname(target), { recursive: true });
  // Elsewhere, as a binding.gyp in the package would make package managers build it on their own.
  const folder = fs.mkdtempSync(join(tmpdir(), 'termkey-build-'));
  try {
    fs.cpSync(join(root, 'native'), join(folder, 'native'), { recursive: true });
    fs.writeFileSync(join(folder, 'binding.gyp'), "{'includes': ['native/addon.gypi']}");
    compileIn(folder);
    // A new file, as a program may be running the old one.
    fs.rmSync(target, { force: true });
    fs.copyFileSync(join(folder, ADDON), target);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  console.log(`Built ${target}`);
}
