// Finds the long runs of text that come in one read, as a paste with no brackets does. A library
// takes such a run at once on process.stdin, and would be slow to take it a key at a time.
import type { Key, Keystroke } from '../events/types';

/** Nobody types this much between two reads. */
const SHORTEST_BURST = 32;
/** A script that answers a few prompts at once types less than this. */
const SHORTEST_BLOCK = 256;

/** What the event types, if it is text, a tab or the end of a line; else ''. */
export function textOf(event: Key | undefined): string {
  if (!event || !('chord' in event) || event.action === 'release') return '';
  return event.text || (CONTROLS.get(event.chord) ?? '');
}

const CONTROLS = new Map<Keystroke['chord'], string>([
  ['tab', '\t'],
  ['enter', '\r'],
  ['ctrl+j', '\n'],
]);

const isLineEnd = (text: string): boolean => text === '\r' || text === '\n';

export class Bursts {
  readonly #peek: (index: number) => Key | undefined;
  readonly #spansLines: boolean;
  /** When the latest read arrived, and how much text it began with. */
  #time = 0;
  #length = 0;

  /** `peek` gives the events that come next. With `spansLines`, a whole block is one run. */
  constructor(peek: (index: number) => Key | undefined, spansLines: boolean) {
    this.#peek = peek;
    this.#spansLines = spansLines;
  }

  /** How many of the events that come next belong to a run with `first`. */
  following(first: Key): number {
    if (textOf(first) === '' || this.#peek(0) === undefined) return 0;
    const { time } = first;
    if (time !== this.#time) [this.#time, this.#length] = [time, 1 + this.#count(time, true)];
    const spansLines = this.#spansLines && this.#length >= SHORTEST_BLOCK;
    if (this.#length < SHORTEST_BURST || (isLineEnd(textOf(first)) && !spansLines)) return 0;
    let count = this.#count(time, spansLines);
    // An Enter at the very end is still a key, which submits.
    while (count > 0 && isLineEnd(textOf(this.#peek(count - 1)))) count--;
    return count;
  }

  #count(time: number, spansLines: boolean): number {
    for (let count = 0; ; count++) {
      const event = this.#peek(count);
      const text = textOf(event);
      if (text === '' || event?.time !== time || (!spansLines && isLineEnd(text))) return count;
    }
  }
}
