// The numbers of curses. Those of terminfo's keys are generated.
import * as check from '../core/checks';
import { KEY_F0 } from '../generated/curses-keys';

export * from '../generated/curses-keys';

/** Success. */
export const OK = 0;
/** Failure, misuse, no input in time, or the end of input. */
export const ERR = -1;
/** The lowest key code. */
export const KEY_MIN = 0o401;
/** The break key, which no terminfo entry describes. */
export const KEY_BREAK = 0o401;
/** A soft reset, which no terminfo entry describes. */
export const KEY_SRESET = 0o530;
/** A hard reset, which no terminfo entry describes. */
export const KEY_RESET = 0o531;
/** The terminal has a new size, and so has `stdscr`. */
export const KEY_RESIZE = 0o632;
/** Codes from here on are a terminal's extended keys, which `keyname` tells apart. */
export const KEY_MAX = 0o777;

/** The code of function key `n`, from 0 to 63. */
export function KEY_F(n: number): number {
  return KEY_F0 + check.integer('n', n, 0, 63);
}
