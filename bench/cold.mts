// What a program meets once: its first paste, and a new instance's first events.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../scripts/project.mts';
import { contenders } from './contenders.mts';
import { median, ratio, type Table } from './report.mts';
import { chunksOf, PASTED_LINES, pastes, shortStreams, type Workload } from './workloads.mts';

const ROUNDS = { process: 7, instance: 9 };
const PASTE_PEER = '@opentui/core';

/** Takes turns, so that a noisy spell falls on all. The first name is ours. */
function race(row: string, names: string[], rounds: number, ms: (name: string) => number) {
  const times = Array.from({ length: rounds }, () => names.map(ms));
  const [ours = 0, ...peers] = names.map((_, at) => median(times.map((round) => round[at] ?? 0)));
  const best = Math.min(...peers);
  const peer = names[1 + peers.indexOf(best)];
  return [row, ours.toFixed(1), `${best.toFixed(1)} (${peer})`, ratio(best / ours)];
}

function firstPaste(name: string, kind: string, size: number): [ms: number, mebibytes: number] {
  const args = [join(root, 'bench/first-paste.mts'), name, kind, String(size)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

function onNewInstance(row: string, workload: Workload, candidates: string[]): string[] {
  const chunks = chunksOf(workload);
  const names = candidates.filter((name) => contenders[name]?.(chunks) === workload.events);
  if (names[0] !== 'termkey') throw new Error(`termkey misread ${workload.name}`);
  return race(row, names, ROUNDS.instance, (name) => {
    const began = performance.now();
    contenders[name]?.(chunks);
    return performance.now() - began;
  });
}

const table = (title: string, rows: string[][]): Table => ({
  title: `${title}, milliseconds`,
  head: ['work', 'termkey', 'the fastest peer', 'ratio'],
  rows,
});

export function measureCold(): Table {
  const names = ['termkey', PASTE_PEER];
  return table('Cold', [
    ...Object.keys(PASTED_LINES).map((kind) =>
      race(`new process, ${kind}`, names, ROUNDS.process, (name) => firstPaste(name, kind, 8)[0]),
    ),
    ...pastes.map((each) => onNewInstance(`new instance, ${each.name}`, each, names)),
    ...shortStreams.map((each) =>
      onNewInstance(`new instance, 100,000 of ${each.name}`, each, Object.keys(contenders)),
    ),
  ]);
}

export function measurePasteMemory(): Table {
  const sizes = [8, 64];
  const rows = Object.keys(PASTED_LINES).map((kind) => [
    kind,
    ...sizes.map((size) => ratio(firstPaste('termkey', kind, size)[1] / size)),
  ]);
  const head = ['paste', ...sizes.map((size) => `${size} MiB`)];
  return { title: "Peak memory over a paste's size", head, rows };
}
