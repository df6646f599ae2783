// The exported functions. What does their work loads when they are first called.
import type { Key } from './types';

/** `parseChord` returns these parts of a chord. */
export interface Chord {
  /** Holds the chord, spelled in the same way as an event's `chord`. */
  readonly chord: string;
  /** Names the key without its modifiers. */
  readonly name: string;
  /** Holds the modifiers, as `Mod` bits. */
  readonly modifiers: number;
}

/** `encode` takes these options. */
export interface EncodeOptions {
  /**
   * `'legacy'`, the default, encodes as xterm does with no keyboard protocol. A number selects the
   * kitty protocol with those `Kitty` bits.
   */
  readonly keyboard?: 'legacy' | number | undefined;
}

/**
 * Reads a chord as people write it, such as `Cmd+Shift+PgUp`.
 * @throws TypeError for a chord that `is` would reject.
 */
export function parseChord(text: string): Chord {
  return (require('./matching') as typeof import('./matching')).parseChord(text);
}

/**
 * Returns the bytes that a terminal would send for an event or a chord, or `null` if a terminal has
 * no way to send it.
 */
export function encode(keyOrChord: Key | string, options?: EncodeOptions): Key['raw'] | null {
  return (require('./encode') as typeof import('./encode')).encode(keyOrChord, options) as
    | Key['raw']
    | null;
}
