// Latency, throughput and idle cost on a real pseudo-terminal.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, readdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import pty from 'node-pty';
import { root } from '../scripts/project.mts';
import { median, millions, percentile, ratio, type Table } from './report.mts';
import { streams, type Workload } from './workloads.mts';

interface Reader {
  readonly master: number;
  readonly pid: number;
  /** When its events came, in nanoseconds. */
  times(): Promise<number[]>;
}

const { native } = pty as unknown as {
  native: { open(cols: number, rows: number): { master: number; slave: number } };
};
const LATENCY = { rounds: 15, keys: 1200, warmUp: 200 };
const FLOOD = { rounds: 3, copies: 16 };
const IDLE_SECONDS = 3;

export const openPty = (): { master: number; slave: number } => native.open(80, 24);

async function startReader(...args: (string | number)[]): Promise<Reader> {
  const { master, slave } = openPty();
  const child = spawn(process.execPath, [join(root, 'bench/reader.mjs'), ...args.map(String)], {
    stdio: [slave, 'pipe', 'inherit'],
    env: { ...process.env, TERM: 'xterm-256color' },
  });
  const lines = createInterface(child.stdout as Readable)[Symbol.asyncIterator]();
  const exited = once(child, 'exit');
  await lines.next();
  const times = async (): Promise<number[]> => {
    const { value } = await lines.next();
    await exited;
    for (const fd of [master, slave]) closeSync(fd);
    return JSON.parse(value);
  };
  return { master, pid: child.pid as number, times };
}

async function latencies(how: string): Promise<number[]> {
  const reader = await startReader(how, LATENCY.keys, 'times');
  const [sent, key, pause] = [[] as number[], Buffer.from('\x1b[A'), new SharedArrayBuffer(4)];
  while (sent.length < LATENCY.keys) {
    Atomics.wait(new Int32Array(pause), 0, 0, 1);
    sent.push(Number(process.hrtime.bigint()));
    writeSync(reader.master, key);
  }
  const received = await reader.times();
  return received
    .map((time, index) => (time - (sent[index] as number)) / 1000)
    .slice(LATENCY.warmUp);
}

/** The median over rounds of each round's percentile, which one noisy round cannot move. */
export async function measureLatency(): Promise<Table> {
  const ways = ['iterator', 'readline', 'waitkey', 'sync', 'thread'];
  const samples = new Map(ways.map((how) => [how, [] as number[][]]));
  for (let round = 0; round < LATENCY.rounds; round++) {
    for (const [how, rounds] of samples) rounds.push(await latencies(how));
  }
  const rows = Object.entries({ median: 0.5, '99th percentile': 0.99 }).map(([name, fraction]) => {
    const [ours = 0, theirs = 0, ...others] = [...samples.values()].map((rounds) =>
      median(rounds.map((round) => percentile(round, fraction))),
    );
    const fixed = (time: number): string => time.toFixed(1);
    return [name, fixed(ours), fixed(theirs), ratio(theirs / ours), ...others.map(fixed)];
  });
  const head = [
    'from the write to the key',
    '`for await`',
    'node:readline',
    'ratio',
    '`waitkey`',
    '`waitkeySync`',
    'limit: a thread, with no decoding',
  ];
  return { title: 'Latency, microseconds', head, rows };
}

async function floodRate(how: string, workload: Workload, file: string): Promise<number> {
  const count = FLOOD.copies * (how === 'bytes' ? workload.bytes.length : workload.events);
  const reader = await startReader(how, count);
  const files = how === 'nothing' ? ['/dev/null'] : new Array<string>(FLOOD.copies).fill(file);
  spawn('cat', files, { stdio: ['ignore', reader.master, 'inherit'] });
  const [first = 0, last = 0] = await reader.times();
  return (FLOOD.copies * workload.events) / ((last - first) / 1e9);
}

const FLOOD_READERS = {
  batches: '`batches()`',
  iterator: '`for await`',
  listener: "`on('key')`",
  readline: 'node:readline',
  nothing: 'limit: `for await` over nothing',
  bytes: 'limit: the terminal, with no decoding',
};

export async function measureFlood(folder: string): Promise<Table> {
  const workloads = streams.slice(0, 2);
  const file = join(folder, 'flood');
  const columns: Record<string, number[]>[] = [];
  for (const workload of workloads) {
    writeFileSync(file, workload.bytes);
    const rates: Record<string, number[]> = {};
    for (let round = 0; round < FLOOD.rounds; round++) {
      for (const how of Object.keys(FLOOD_READERS)) {
        rates[how] = [...(rates[how] ?? []), await floodRate(how, workload, file)];
      }
    }
    columns.push(rates);
  }
  const cell = (how: string, rates: Record<string, number[]>): string => {
    const [rate, readline] = [median(rates[how] ?? []), median(rates.readline ?? [])];
    return `${millions(rate)} (${ratio(rate / readline)})`;
  };
  const rows = Object.entries(FLOOD_READERS).map(([how, name]) => [
    name,
    ...columns.map((rates) => cell(how, rates)),
  ]);
  const head = ['reader', ...workloads.map(({ name }) => name)];
  return { title: 'A flood through a pseudo-terminal, millions of events a second', head, rows };
}

/** Summed over the threads: nanoseconds on a CPU, and times woken. */
function activity(pid: number): [number, number] {
  const threads = readdirSync(`/proc/${pid}/task`).map((thread) =>
    readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8').split(' ').map(Number),
  );
  const sum = (field: number): number => threads.reduce((all, stat) => all + (stat[field] ?? 0), 0);
  return [sum(0), sum(2)];
}

export async function measureIdle(): Promise<string[][]> {
  const reader = await startReader('waitkey', 1);
  await sleep(1000);
  const before = activity(reader.pid);
  await sleep(IDLE_SECONDS * 1000);
  const after = activity(reader.pid);
  writeSync(reader.master, 'q');
  await reader.times();
  return [
    [`wake-ups in ${IDLE_SECONDS} s of waiting, all threads`, String(after[1] - before[1])],
    ['CPU time meanwhile', `${((after[0] - before[0]) / 1000).toFixed(0)} µs`],
  ];
}
