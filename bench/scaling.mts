// Whether ten times the work takes ten times as long.
import { PassThrough } from 'node:stream';
import { TermKey } from 'termkey';
import { Keymap } from 'termkey/keymap';
import { ratio, type Table } from './report.mts';

const keysOf = (text: string) => TermKey.abstract(null).decode(text);
const times = <Item,>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

async function onStream(work: (tk: TermKey, input: PassThrough) => unknown): Promise<void> {
  const input = new PassThrough();
  const tk = TermKey.fromStream(input, { output: { write: () => true } });
  await work(tk, input);
  tk.destroy();
}

const WORK: Record<string, [size: number, run: (size: number) => unknown]> = {
  'aborting concurrent waits': [
    2000,
    (size) =>
      onStream((tk) => {
        const controllers = times(size, () => new AbortController());
        const waits = controllers.map(({ signal }) => tk.waitkey({ signal }));
        for (const controller of controllers) controller.abort();
        return Promise.allSettled(waits);
      }),
  ],
  'serving concurrent waits': [
    10_000,
    (size) =>
      onStream((tk, input) => {
        input.write('a'.repeat(size));
        return Promise.all(times(size, () => tk.waitkey()));
      }),
  ],
  'opening and closing loops': [
    5000,
    (size) =>
      onStream((tk) => Promise.all(times(size, () => tk.batches()).map((loop) => loop.return?.()))),
  ],
  'concurrent queries': [
    256,
    (size) =>
      onStream((tk, input) => {
        const asked = times(size, () => tk.query.cursorPosition({ timeout: Infinity }));
        input.write('\x1b[2;2R\x1b[?62c'.repeat(size));
        return Promise.all(asked);
      }),
  ],
  "keys that a `Keymap`'s handler feeds": [
    10_000,
    (size) => {
      const macro = (): void => {
        for (const key of keysOf('b'.repeat(size))) keymap.feed(key);
      };
      const keymap = new Keymap({ a: macro, b() {} });
      keymap.feed(keysOf('a')[0]!);
    },
  ],
  'bindings, each with one key fed': [
    2000,
    (size) => {
      const chords = times(size, (index) => String.fromCodePoint(0x4e00 + index));
      const keymap = new Keymap(Object.fromEntries(chords.map((chord) => [chord, () => {}])));
      for (const key of keysOf(chords.join(''))) keymap.feed(key);
    },
  ],
};

export async function measureScaling(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, [size, run]] of Object.entries(WORK)) {
    const taken: number[] = [];
    // The first run only warms up.
    for (const each of [size, size, 10 * size]) {
      const began = performance.now();
      await run(each);
      taken.push(performance.now() - began);
    }
    const [, once = 0, tenfold = 0] = taken;
    rows.push([name, String(size), once.toFixed(1), tenfold.toFixed(1), ratio(tenfold / once)]);
  }
  const head = ['work', 'how many', 'time', 'for ten times as many', 'growth'];
  return { title: 'Growth, milliseconds', head, rows };
}
