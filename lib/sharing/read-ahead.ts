// Input that one reader has read and given to nobody, on its way to the next.
import type { Key } from '../events/types';

export interface ReadAhead {
  /** When it arrived, on the scale of events' times. */
  readonly time: number;
  readonly bytes: Uint8Array;
  /** What the bytes were; undefined if they are not known to be whole. */
  readonly event?: Key;
}

export const isTyping = (event: Key): boolean => 'text' in event;

export function wholeEvents(events: readonly Key[]): ReadAhead[] {
  let bytes: Uint8Array = Buffer.alloc(0);
  return events.map((event) => {
    // A repeated key has its bytes once.
    const { raw } = event;
    if (raw.length > 0) bytes = raw;
    return { time: event.time, bytes, event };
  });
}

export const looseBytes = (bytes: Uint8Array): ReadAhead[] =>
  bytes.length > 0 ? [{ time: performance.now(), bytes }] : [];

/** As a terminal with none of our modes would have sent it, which is what stdin's readers expect. */
export function asPlainBytes(input: readonly ReadAhead[]): Buffer {
  const { nearestLegacyText } = require('../events/encode') as typeof import('../events/encode');
  const plain = ({ bytes, event }: ReadAhead): Uint8Array => {
    if (event === undefined) return bytes;
    if (event.type === 'paste') return Buffer.from(event.text);
    return Buffer.from('chord' in event ? nearestLegacyText(event) : '');
  };
  return Buffer.concat(input.map(plain));
}
