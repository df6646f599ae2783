// npm run bench [-- PART...] [-- --write]. With --write, the results replace those in the docs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir, type } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../scripts/project.mts';
import { measureBursts } from './adapters.mts';
import { chart } from './chart.mts';
import { measureFirstEvents, measureFirstPastes, measurePasteMemory } from './cold.mts';
import { measureDecoding, type Timings } from './decoding.mts';
import { measureFootprint } from './footprint.mts';
import { measureLibrary } from './library.mts';
import { markdown, type Table } from './report.mts';
import { measureScaling } from './scaling.mts';
import { measureStart } from './start.mts';
import { measureFlood, measureIdle, measureLatency } from './terminal.mts';
import { streams, type Workload } from './workloads.mts';

const folder = mkdtempSync(join(tmpdir(), 'termkey-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
let timings: ReadonlyMap<Workload, Timings> | undefined;
let libraryRates: ReadonlyMap<Workload, number> | undefined;

const parts: Record<string, () => Table | Promise<Table>> = {
  decode() {
    const measured = measureDecoding();
    timings = measured.timings;
    return measured.table;
  },
  start: () => measureStart(join(folder, 'start')),
  cold: measureFirstEvents,
  paste: measureFirstPastes,
  memory: measurePasteMemory,
  latency: measureLatency,
  flood: () => measureFlood(folder),
  bursts: measureBursts,
  growth: measureScaling,
  async costs() {
    const rows = [...(await measureIdle()), ...measureFootprint(folder)];
    return { title: 'Costs', head: ['what', 'measured'], rows };
  },
  c() {
    const measured = measureLibrary(folder);
    libraryRates = measured.rates;
    return measured.table;
  },
};

function writeDocs(results: string): void {
  const groups = streams.map((workload) => ({
    name: workload.name,
    rates: [
      ...[...(timings?.get(workload) ?? [])].map(
        ([name, time]) => [name, workload.events / time] as const,
      ),
      ['libtermkey, in C', libraryRates?.get(workload) ?? 0] as const,
    ],
  }));
  writeFileSync(join(root, 'docs/performance.svg'), chart('Millions of events a second', groups));
  const page = join(root, 'docs/performance.md');
  const between = /(?<=<!-- results -->\n)[\s\S]*(?=<!-- end of results -->)/;
  writeFileSync(page, readFileSync(page, 'utf8').replace(between, results));
}

const { values, positionals } = parseArgs({
  options: { write: { type: 'boolean' } },
  allowPositionals: true,
});
if (
  positionals.some((name) => !Object.hasOwn(parts, name)) ||
  (values.write && positionals.length)
) {
  throw new Error(`Give --write, or some of: ${Object.keys(parts).join(', ')}`);
}
const sections = [
  `${cpus().length} cores of ${cpus()[0]?.model}, ${type()}, Node ${process.version}.\n`,
];
console.log(sections[0]);
for (const name of new Set(positionals.length ? positionals : Object.keys(parts))) {
  sections.push(markdown(await parts[name]!()));
  console.log(sections.at(-1));
}
if (values.write) writeDocs(sections.join('\n'));
