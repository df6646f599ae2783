// The exported functions on events. Their declarations stand apart from their code, so that a program
// can compile against them without Node's types.
import { formatChord as format } from './chord-sequences';
import { encode as toBytes } from './encode';
import { parseChord as parse } from './matching';
import type { Chord, Key, MouseKey } from './types';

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
 * Writes one or more chords for a help line, as in `Ctrl+X Ctrl+S`. The result reads back as the same
 * chords, so a letter is a capital only where that keeps its meaning: `Ctrl+S`, but `Alt+x`.
 */
export function formatChord(sequence: string): string {
  return format(sequence);
}

/** A test may write these events by hand, with only the fields that a terminal sends. */
type WrittenEvent =
  | (Pick<MouseKey, 'type' | 'event' | 'button' | 'line' | 'col'> & { readonly modifiers?: number })
  | { readonly type: 'paste'; readonly text: string }
  | { readonly type: 'focus'; readonly focused: boolean }
  | { readonly type: 'resize'; readonly rows: number; readonly cols: number };

/**
 * Returns the bytes that a terminal would send for an event or a chord, or `null` if a terminal has
 * no way to send it.
 */
export function encode(
  keyOrChord: Key | WrittenEvent | string,
  options?: EncodeOptions,
): Key['raw'] | null {
  return toBytes(keyOrChord, options) as Key['raw'] | null;
}
