import type { MouseKey } from './types';

// Windows' and macOS's default, in microseconds.
const DOUBLE_CLICK = 500_000;
const MOST_CLICKS = 3;

/** Counts quick presses of one button in one cell. */
export class ClickCounter {
  #place = '';
  #time = 0;
  #count = 0;

  /** The `clicks` of a press or a release that arrived at `time`. */
  count({ event, button, line, col, wheel }: MouseKey, time: number): number {
    if (event === 'release') return this.#count;
    const place = `${button} ${line} ${col}`;
    const repeats = place === this.#place && time - this.#time <= DOUBLE_CLICK;
    this.#place = place;
    this.#time = time;
    this.#count = wheel ? 0 : repeats ? (this.#count % MOST_CLICKS) + 1 : 1;
    return this.#count;
  }
}
