// Our C library against Debian's libtermkey, with one program that runs on either.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/project.mts';
import { median, millions, ratio, type Table } from './report.mts';
import { streams, type Workload } from './workloads.mts';

const ROUNDS = 5;

/** Debian's rates come back too, for the chart. */
export function measureLibrary(folder: string): { table: Table; rates: Map<Workload, number> } {
  const [program, input] = [join(folder, 'library'), join(folder, 'input')];
  execFileSync('make', ['-s', '-j2', '-C', join(root, 'native'), 'install', `PREFIX=${folder}`]);
  try {
    execFileSync('cc', ['-O2', join(root, 'bench/library.c'), '-ltermkey', '-o', program]);
  } catch (cause) {
    throw new Error("The benchmark needs Debian's libtermkey-dev to compare with.", { cause });
  }
  const rate = (workload: Workload, libraries: string): number => {
    const env = { ...process.env, LD_LIBRARY_PATH: libraries };
    const [events, seconds] = String(execFileSync(program, [input], { env }))
      .split(' ')
      .map(Number);
    if (events !== workload.events) throw new Error(`${events} events in ${workload.name}`);
    return workload.events / (seconds as number);
  };
  const rates = new Map<Workload, number>();
  const rows = streams.map((workload) => {
    writeFileSync(input, workload.bytes);
    const pairs = Array.from({ length: ROUNDS }, () => ({
      ours: rate(workload, join(folder, 'lib')),
      theirs: rate(workload, ''),
    }));
    const ours = median(pairs.map((pair) => pair.ours));
    const theirs = median(pairs.map((pair) => pair.theirs));
    rates.set(workload, theirs);
    return [workload.name, millions(ours), millions(theirs), ratio(ours / theirs)];
  });
  const head = ['workload', 'termkey', 'libtermkey 0.22', 'ratio'];
  return { table: { title: 'The C library, millions of events a second', head, rows }, rates };
}
