// Finds the long runs of text that come in one read, as a paste with no brackets does. A library
// takes such a run at once on process.stdin, and would be slow to take it a key at a time.
import type { Key, Keystroke } from '../events/types';

/** Nobody types this much between two reads. */
const SHORTEST_BURST = 32;
/** A script that answers a few prompts at once types less than this. */
const SHORTEST_BLOCK = 256;

/** A key that is held repeats about 30 times a second, and no program is busy for this many. */
const MOST_REPEATS = 512;
/** In text, a character is seldom repeated. Held keys give at least this many for each press. */
const REPEATS_PER_PRESS = 4;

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

/** Whether the texts of one read come from a few keys that were held down. */
function isHeldDown(texts: readonly string[]): boolean {
  const isBlock = texts.length >= SHORTEST_BLOCK && texts.slice(0, -1).some(isLineEnd);
  if (isBlock || texts.length > MOST_REPEATS) return false;
  // Blanks in front of other text are indentation, and so each counts as a press.
  const indents = texts.slice(0, -1).some((text) => text > ' ');
  const presses = texts.filter(
    (text, at) => text !== texts[at - 1] || (indents && text <= ' '),
  ).length;
  return presses * REPEATS_PER_PRESS <= texts.length;
}

export class Bursts {
  readonly #peek: (index: number) => Key | undefined;
  readonly #spansLines: boolean;
  /** When the latest read arrived, and how much pasted text it began with. */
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
    if (time !== this.#time) {
      const texts = [textOf(first), ...this.#texts(time, true)];
      [this.#time, this.#length] = [time, isHeldDown(texts) ? 0 : texts.length];
    }
    const spansLines = this.#spansLines && this.#length >= SHORTEST_BLOCK;
    if (this.#length < SHORTEST_BURST || (isLineEnd(textOf(first)) && !spansLines)) return 0;
    const texts = this.#texts(time, spansLines);
    // Readline completes on a Tab that ends a read, and an Enter at the very end still submits.
    const endsRead = !this.#spansLines && this.#peek(texts.length)?.time !== time;
    return texts.findLastIndex((text) => !isLineEnd(text) && !(endsRead && text === '\t')) + 1;
  }

  /** What the next events type, up to the first that is no text or came in another read. */
  #texts(time: number, spansLines: boolean): string[] {
    for (const texts: string[] = []; ; ) {
      const event = this.#peek(texts.length);
      const text = textOf(event);
      if (text === '' || event?.time !== time || (!spansLines && isLineEnd(text))) return texts;
      texts.push(text);
    }
  }
}
