// How long a library takes over text that comes at once, on process.stdin and on an adapter.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { root } from '../scripts/project.mts';
import { median, ratio, type Table } from './report.mts';
import { openPty } from './terminal.mts';

const ROUNDS = 7;
const BURSTS = [
  ['ink', 2000],
  ['readline', 16_500],
  ['inquirer', 2000],
] as const;

async function burstTime(library: string, how: string, length: number): Promise<number> {
  const { master, slave } = openPty();
  const child = spawn(process.execPath, [join(root, 'bench/burst.mjs'), library, how], {
    stdio: [slave, slave, 'inherit', 'pipe'],
    env: { ...process.env, TERM: 'xterm-256color', CI: 'false' },
  });
  const terminal = new ReadStream(master).on('data', (bytes) => {
    if (bytes.includes('\x1b[c')) terminal.write('\x1b[?62c');
  });
  const lines = createInterface(child.stdio[3] as Readable)[Symbol.asyncIterator]();
  const exited = once(child, 'exit');
  await lines.next();
  const began = performance.now();
  terminal.write(`${'word '.repeat(length / 5).slice(1)}.${library === 'ink' ? '' : '\r'}`);
  await lines.next();
  const took = performance.now() - began;
  await exited;
  terminal.destroy();
  closeSync(slave);
  return took;
}

export async function measureBursts(): Promise<Table> {
  const rows: string[][] = [];
  for (const [library, length] of BURSTS) {
    const [ours, plain] = [[] as number[], [] as number[]];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(await burstTime(library, 'adapter', length));
      plain.push(await burstTime(library, 'stdin', length));
    }
    const cells = [median(ours).toFixed(0), median(plain).toFixed(0)];
    const name = `${library}, ${length.toLocaleString('en')} characters`;
    rows.push([name, ...cells, ratio(median(plain) / median(ours))]);
  }
  const head = ['burst', 'the adapter', '`process.stdin`', 'ratio'];
  return { title: 'Text with no brackets into a library, milliseconds', head, rows };
}
