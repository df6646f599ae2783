// The exported functions. What does their work loads when they are first called.
import type { Key } from './types';

/** A chord, taken apart. */
export interface Chord {
  /** In the spelling of an event's `chord`. */
  readonly chord: string;
  /** Its last part. */
  readonly name: string;
  /** `Mod` bits. */
  readonly modifiers: number;
}

/** Options of `encode`. */
export interface EncodeOptions {
  /** `'legacy'`, the default, is xterm with no protocol on. A number is `Kitty` bits. */
  readonly keyboard?: 'legacy' | number | undefined;
}

/**
 * Reads a chord as people write it, such as `Cmd+Shift+PgUp`.
 * @throws TypeError for one that `is` would not take.
 */
export function parseChord(text: string): Chord {
  return (require('./matching') as typeof import('./matching')).parseChord(text);
}

/** The bytes that a terminal would send for an event or a chord, or `null` where it has none. */
export function encode(keyOrChord: Key | string, options?: EncodeOptions): Key['raw'] | null {
  return (require('./encode') as typeof import('./encode')).encode(keyOrChord, options) as
    | Key['raw']
    | null;
}
