// What a program meets once: its first paste, and a new instance's first events.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../scripts/project.mts';
import { contenders } from './contenders.mts';
import { race, ratio, type Table } from './report.mts';
import { chunksOf, PASTED_LINES, pastes, shortStreams, type Workload } from './workloads.mts';

const ROUNDS = { process: 15, instance: 9 };
const PASTE_READERS = ['termkey', '@opentui/core', 'pi-tui'];

function firstPaste(name: string, kind: string, size: number): [ms: number, mebibytes: number] {
  const args = [join(root, 'bench/first-paste.mts'), name, kind, String(size)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

function raceNewInstances(names: string[], workload: Workload): number[] {
  const chunks = chunksOf(workload);
  return race(names, ROUNDS.instance, (name) => {
    const began = performance.now();
    if (contenders[name]?.(chunks) !== workload.events) {
      throw new Error(`${name} misread ${workload.name}`);
    }
    return performance.now() - began;
  });
}

export function measureFirstEvents(): Table {
  const rows = shortStreams.map((workload) => {
    const peers = Object.keys(contenders).filter(
      (name) => name !== 'termkey' && contenders[name]?.(chunksOf(workload)) === workload.events,
    );
    const [ours = 0, ...theirs] = raceNewInstances(['termkey', ...peers], workload);
    const best = Math.min(...theirs);
    const fastest = `${best.toFixed(1)} (${peers[theirs.indexOf(best)]})`;
    return [workload.name, ours.toFixed(1), fastest, ratio(best / ours)];
  });
  const head = ['workload', 'termkey', 'the fastest peer', 'ratio'];
  return { title: "A new instance's first 100,000 events, milliseconds", head, rows };
}

export function measureFirstPastes(): Table {
  const row = (work: string, [ours = 0, ...theirs]: number[]): string[] => [
    work,
    ours.toFixed(1),
    ...theirs.map((time) => `${time.toFixed(1)} (${ratio(time / ours)})`),
  ];
  const inProcesses = Object.keys(PASTED_LINES).map((kind) =>
    row(
      `new process, ${kind}`,
      race(PASTE_READERS, ROUNDS.process, (name) => firstPaste(name, kind, 8)[0]),
    ),
  );
  const inInstances = pastes.map((workload) =>
    row(`new instance, ${workload.name}`, raceNewInstances(PASTE_READERS, workload)),
  );
  const head = ['work', ...PASTE_READERS];
  return { title: 'A first paste, milliseconds', head, rows: [...inProcesses, ...inInstances] };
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
