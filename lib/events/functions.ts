// The exported functions on events. Their declarations stand apart from their code, so that a program
// can compile against them without Node's types.
import { encode as toBytes } from './encode';
import { parseChord as parse } from './matching';
import type { Chord, Key } from './types';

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
  return parse(text);
}

/**
 * Returns the bytes that a terminal would send for an event or a chord, or `null` if a terminal has
 * no way to send it.
 */
export function encode(keyOrChord: Key | string, options?: EncodeOptions): Key['raw'] | null {
  return toBytes(keyOrChord, options) as Key['raw'] | null;
}
