// Makes one event of the code points that people see as one character.
import { onNativeScale } from '../core/clock';
import { RecordType } from '../generated/native';
import { characterChord } from './chord';
import { Batch, KeystrokeEvent } from './classes';
import type { Stroke } from './stroke';
import type { Key, UnicodeKey } from './types';

// Nothing below the combining marks joins what comes before it.
const FIRST_JOINING = 0x300;
// Segmenting costs the length of the text for each cluster, so it is done in pieces.
const WINDOW = 256;

let segmenter: Intl.Segmenter | undefined;

const isText = (event: Key | undefined): event is UnicodeKey =>
  event?.type === 'unicode' && event.text !== '';

function joined(parts: readonly UnicodeKey[], text: string): Key {
  const first = parts[0] as UnicodeKey;
  if (parts.length === 1) return first;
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

/** Adds the clusters of `run` to `out`. Unless it `isAll`, the last is left; returns its length. */
function addClusters(run: readonly UnicodeKey[], isAll: boolean, out: Key[]): number {
  segmenter ??= new Intl.Segmenter();
  const whole = run.map((event) => event.text).join('');
  const starts = new Set(Array.from(segmenter.segment(whole), ({ index }) => index));
  let [first, from, at] = [0, 0, 0];
  for (const [index, event] of run.entries()) {
    if (index > 0 && starts.has(at)) {
      out.push(joined(run.slice(first, index), whole.slice(from, at)));
      [first, from] = [index, at];
    }
    at += event.text.length;
  }
  if (!isAll && first > 0) return run.length - first;
  out.push(joined(run.slice(first), whole.slice(from)));
  return 0;
}

/** With `together`, the events count as having arrived at once, whatever their times. */
export function joinGraphemes(events: Key[], together = false): Key[] {
  const out: Key[] = [];
  const mayJoin = (index: number): boolean => {
    const [before, event] = [events[index - 1], events[index]];
    if (!isText(before) || !isText(event)) return false;
    const isPlain = Math.max(before.codepoint, event.codepoint) < FIRST_JOINING;
    return !isPlain && (together || before.time === event.time);
  };
  for (let start = 0; start < events.length; ) {
    let end = start + 1;
    while (end - start < WINDOW && mayJoin(end)) end++;
    if (end - start === 1) out.push(events[start] as Key);
    else end -= addClusters(events.slice(start, end) as UnicodeKey[], !mayJoin(end), out);
    start = end;
  }
  return out;
}
