import { appendFileSync, writeSync } from 'node:fs';

export const usesAdapter = process.env.INPUT !== 'stdin';

export function report(name, value) {
  appendFileSync(process.env.RESULTS, `${JSON.stringify([name, value ?? null])}\n`);
}

/** Tells the far end to go on, once the program has had time to set the terminal up. */
export function announce(text = 'ready') {
  setTimeout(() => writeSync(1, `\x1b]2;${text}\x07`), 40);
}
