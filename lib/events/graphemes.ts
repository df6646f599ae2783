// Makes one event of the code points that people see as one character.
import { onNativeScale } from '../addon/clock';
import { RecordType } from '../generated/native';
import { characterChord } from './chord';
import { Batch, KeystrokeEvent } from './classes';
import type { Stroke } from './stroke';
import type { Key, UnicodeKey } from './types';

// Nothing below the combining marks joins what comes before it.
const FIRST_JOINING = 0x300;
// Segmenting costs the length of the text for each cluster, so it is done in pieces.
const WINDOW = 256;
// After this long, half of a flag was all that was sent.
const CUT_FLAG_MS = 5000;

let segmenter: Intl.Segmenter | undefined;

const isText = (event: Key | undefined): event is UnicodeKey =>
  event?.type === 'unicode' && event.text !== '';

function joined(parts: readonly UnicodeKey[]): Key {
  const first = parts[0] as UnicodeKey;
  if (parts.length === 1) return first;
  const text = parts.map((part) => part.text).join('');
  const stroke: Partial<Stroke> = {
    type: RecordType.UNICODE,
    typeName: 'unicode',
    code: text.codePointAt(0) as number,
    chord: characterChord(text, 0),
    utf8: text,
    text,
    modifiers: first.modifiers,
    action: first.action,
    shifted: 0,
    base: 0,
  };
  const bytes = Buffer.concat(parts.map((part) => part.raw)).toString('latin1');
  const batch = new Batch(bytes, onNativeScale(first.time));
  return new KeystrokeEvent(stroke as Stroke, batch, 0, bytes.length) as unknown as Key;
}

interface JoinOptions {
  /** The events count as having arrived at once, whatever their times. */
  readonly together?: boolean;
  /** It is given the number of events that each of the joined ones stands for. */
  readonly sizes?: number[];
  /** More follows at once, so the last cluster may not be whole, and is left out. */
  readonly isCut?: boolean;
}

const isFlagHalf = (event: Key | undefined): boolean =>
  isText(event) && event.codepoint >= 0x1f1e6 && event.codepoint <= 0x1f1ff;

/** The sizes of the clusters of `run`. Unless it `isAll`, the last is left out. */
function clusterSizes(run: readonly UnicodeKey[], isAll: boolean): number[] {
  segmenter ??= new Intl.Segmenter();
  const whole = run.map((event) => event.text).join('');
  const starts = new Set(Array.from(segmenter.segment(whole), ({ index }) => index));
  const sizes: number[] = [];
  let at = 0;
  for (const event of run) {
    if (starts.has(at)) sizes.push(0);
    sizes[sizes.length - 1]!++;
    at += event.text.length;
  }
  return isAll || sizes.length === 1 ? sizes : sizes.slice(0, -1);
}

export class Clusterer {
  /** When the last event arrived, if it was half of a flag. */
  #halfFlagAt: number | undefined;

  join(events: Key[], { together = false, sizes = [], isCut = false }: JoinOptions = {}): Key[] {
    const mayJoin = (index: number): boolean => {
      const [before, event] = [events[index - 1], events[index]];
      if (!isText(before) || !isText(event)) return false;
      const isPlain = Math.max(before.codepoint, event.codepoint) < FIRST_JOINING;
      return !isPlain && (together || before.time === event.time);
    };
    const out: Key[] = [];
    for (let start = 0; start < events.length; ) {
      let end = start + 1;
      if (!this.#endsFlag(events[start] as Key)) while (end - start < WINDOW && mayJoin(end)) end++;
      const run = events.slice(start, end) as UnicodeKey[];
      for (const size of end - start === 1 ? [1] : clusterSizes(run, !mayJoin(end))) {
        if (isCut && start > 0 && start + size === events.length) return out;
        this.#note(events[start] as Key, size);
        out.push(joined(events.slice(start, start + size) as UnicodeKey[]));
        sizes.push(size);
        start += size;
      }
    }
    return out;
  }

  /** Flags are pairs, so the second half of one that a read has cut must not begin the next. */
  #endsFlag(event: Key): boolean {
    const since = this.#halfFlagAt;
    return since !== undefined && isFlagHalf(event) && event.time - since < CUT_FLAG_MS;
  }

  #note(first: Key, size: number): void {
    const isHalf = size === 1 && isFlagHalf(first) && !this.#endsFlag(first);
    this.#halfFlagAt = isHalf ? first.time : undefined;
  }
}
