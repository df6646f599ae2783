// What it costs to load the package, and to keep an instance.
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/project.mts';
import { race, ratio } from './report.mts';

const STARTS = 100;
const INSTANCES = 20_000;

const MEMORY = `
  const { TermKey } = require('termkey');
  const resident = () => (gc(), process.memoryUsage.rss());
  const make = () => TermKey.abstract('xterm-256color');
  make().destroy();
  const before = resident();
  const kept = Array.from({ length: ${INSTANCES} }, make);
  for (const tk of kept) tk.decode('a\\x1b[A');
  console.log((resident() - before) / kept.length);
`;

// Variables such as NODE_EXTRA_CA_CERTS slow every start, which would flatter the ratio.
const env = { TERM: 'xterm-256color' };

export function measureFootprint(folder: string): string[][] {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/termkey'));
  const program = (name: string, source: string): string => {
    writeFileSync(join(folder, name), source);
    return join(folder, name);
  };
  const milliseconds = (file: string): number => {
    const start = performance.now();
    execFileSync(process.execPath, [file], { stdio: 'ignore', env });
    return performance.now() - start;
  };
  const loading = (label: string, extension: string, source: string): string[] => {
    const empty = program(`empty.${extension}`, '');
    const loads = program(`loads.${extension}`, `${source}; new TermKey().destroy();`);
    const [bare = 0, ours = 0] = race([empty, loads], STARTS, milliseconds);
    const figures = `${ours.toFixed(1)} ms against ${bare.toFixed(1)} ms: ${ratio(ours / bare)}`;
    return [`${label} and an instance, against an empty .${extension}`, figures];
  };
  const bytes = Number(
    execFileSync(process.execPath, ['--expose-gc', program('memory.cjs', MEMORY)]),
  );
  return [
    loading('`require`', 'cjs', "const { TermKey } = require('termkey')"),
    loading('`import`', 'mjs', "import { TermKey } from 'termkey'"),
    ['resident memory of an abstract instance', `${(bytes / 1024).toFixed(1)} KiB`],
  ];
}
