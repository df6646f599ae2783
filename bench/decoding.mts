// decode() against the Node peers.
import { Bench } from 'tinybench';
import { measureAllocation } from './allocation.mts';
import { contenders } from './contenders.mts';
import { millions, ratio, type Table } from './report.mts';
import { chunksOf, pastes, streams, type Workload } from './workloads.mts';

/** Median seconds for the whole workload, of each contender that gets its events right. */
export type Timings = ReadonlyMap<string, number>;

const TOO_SLOW_TO_REPEAT_SECONDS = 3;

function time(workload: Workload): Timings {
  const chunks = chunksOf(workload);
  const timings = new Map<string, number>();
  const bench = new Bench({ time: 1000, iterations: 5, warmupIterations: 1, throws: true });
  for (const [name, decode] of Object.entries(contenders)) {
    const isRight = (): boolean => decode(chunks) === workload.events;
    const start = performance.now();
    if (!isRight()) continue;
    const seconds = (performance.now() - start) / 1000;
    if (seconds > TOO_SLOW_TO_REPEAT_SECONDS) {
      timings.set(name, seconds);
      continue;
    }
    bench.add(name, () => {
      if (!isRight()) throw new Error(`${name} lost count of ${workload.name}`);
    });
  }
  for (const { name, result } of bench.runSync()) {
    if (result.state === 'completed') timings.set(name, result.latency.p50 / 1000);
  }
  if (!timings.has('termkey')) throw new Error(`termkey misread ${workload.name}`);
  return new Map([...timings].sort(([, left], [, right]) => left - right));
}

export function measureDecoding(): { table: Table; timings: ReadonlyMap<Workload, Timings> } {
  const names = Object.keys(contenders);
  const timings = new Map([...streams, ...pastes].map((workload) => [workload, time(workload)]));
  const rows = [...timings].map(([workload, seconds]) => {
    const cell = (value?: number): string => {
      if (value === undefined) return '–';
      return pastes.includes(workload)
        ? `${(value * 1000).toFixed(1)} ms`
        : millions(workload.events / value);
    };
    const peers = [...seconds].filter(([name]) => name !== 'termkey').map(([, value]) => value);
    const lead = ratio(Math.min(...peers) / (seconds.get('termkey') as number));
    return [workload.name, ...names.map((name) => cell(seconds.get(name))), lead];
  });
  rows.push(['limit: the objects alone', millions(measureAllocation())]);
  const head = ['workload', ...names, 'over the fastest peer'];
  return {
    table: {
      title: 'Decoding in Node: millions of events a second, or the time for a paste',
      head,
      rows,
    },
    timings,
  };
}
