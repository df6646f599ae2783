// A program's start, with termkey installed as its users have it.
import { spawnSync } from 'node:child_process';
import { closeSync, cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hostPrebuild, root } from '../scripts/project.mts';
import { race, ratio, type Table } from './report.mts';
import { openPty } from './terminal.mts';

const ROUNDS = 41;
const PROGRAMS = { '`require`': 'require.cjs', '`import`': 'import.mjs' };
/** `empty` only loads our addon, which is the least that any package with an addon can do. */
const PACKAGES = ['termkey', 'empty', 'node:readline'];

function install(folder: string): void {
  const [ours, empty] = [join(folder, 'node_modules/termkey'), join(folder, 'node_modules/empty')];
  const addon = join(root, 'build/Release/termkey.node');
  for (const name of ['dist', 'package.json']) {
    cpSync(join(root, name), join(ours, name), { recursive: true });
  }
  cpSync(addon, join(ours, 'prebuilds', hostPrebuild()));
  mkdirSync(empty);
  cpSync(addon, join(empty, 'termkey.node'));
  writeFileSync(join(empty, 'package.json'), '{ "name": "empty", "exports": "./index.js" }');
  writeFileSync(join(empty, 'index.js'), "exports.addon = require('./termkey.node');");
  cpSync(join(root, 'bench/start'), folder, { recursive: true });
}

function startTime(program: string, name: string): number {
  const { master, slave } = openPty();
  const { output } = spawnSync(process.execPath, [program, name], {
    stdio: [slave, slave, 'inherit', 'pipe'],
    env: { ...process.env, TERM: 'xterm-256color' },
  });
  for (const fd of [master, slave]) closeSync(fd);
  return Number(String(output[3]) || Number.NaN);
}

export function measureStart(folder: string): Table {
  install(folder);
  const rows = Object.entries(PROGRAMS).map(([how, file]) => {
    const times = race(PACKAGES, ROUNDS, (name) => startTime(join(folder, file), name));
    const [ours = 0, empty = 0, readline = 0] = times;
    return [
      how,
      ...times.map((time) => time.toFixed(1)),
      ratio(empty / ours),
      ratio(readline / ours),
    ];
  });
  const head = [
    'by',
    'termkey',
    'an empty package',
    'node:readline',
    'against the empty package',
    'against readline',
  ];
  return { title: 'Starting, milliseconds', head, rows };
}
