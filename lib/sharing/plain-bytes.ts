// Turns events that were read for an instance into the bytes that listeners on process.stdin expect.
import { nearestLegacyKey, pressOf } from '../events/encode';
import { homeOrEnd } from '../events/matching';
import type { Key } from '../events/types';

const ESC = 0x1b;

function plain(event: Key): Uint8Array {
  if (event.type === 'paste') return Buffer.from(event.text);
  if (!('chord' in event)) return Buffer.alloc(0);
  const { raw } = event;
  const isPlain = raw.length > 0 && (raw[0] !== ESC || homeOrEnd(event));
  return isPlain ? raw : Buffer.from(nearestLegacyKey(pressOf(event)));
}

/** Returns the events as a terminal with none of our modes would have sent them. */
export const asPlainBytes = (events: readonly Key[]): Buffer => Buffer.concat(events.map(plain));
