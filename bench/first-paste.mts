// Prints the ms and the MiB of this process's first paste: first-paste.mts CONTENDER PASTE MIB.
import { readFileSync, writeFileSync } from 'node:fs';
import { contenders } from './contenders.mts';
import { chunksOf, PASTED_LINES, paste } from './workloads.mts';

const [name = '', kind = '', size = ''] = process.argv.slice(2);
const chunks = chunksOf(paste(kind, PASTED_LINES[kind] as string, Number(size)));
const mebibytes = (field: string): number =>
  Number(readFileSync('/proc/self/status', 'utf8').split(`${field}:`)[1]?.match(/\d+/)) / 1024;

writeFileSync('/proc/self/clear_refs', '5'); // forgets the peak so far
const [before, began] = [mebibytes('VmRSS'), performance.now()];
if (contenders[name]?.(chunks) !== 1) throw new Error(`${name} did not give one paste`);
console.log(JSON.stringify([performance.now() - began, mebibytes('VmHWM') - before]));
process.exit();
