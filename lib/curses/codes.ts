// The numbers of curses. Those of terminfo's keys are generated.
import * as check from '../base/checks';
import { KEY_F0 } from '../generated/curses-keys';

export * from '../generated/curses-keys';

/** The call succeeded. */
export const OK = 0;
/** The call failed or was misused, no input came in time, or the input has ended. */
export const ERR = -1;
/** This is the lowest key code. */
export const KEY_MIN = 0o401;
/** This is the break key, which no terminfo entry describes. */
export const KEY_BREAK = 0o401;
/** This is the soft reset key, which no terminfo entry describes. */
export const KEY_SRESET = 0o530;
/** This is the hard reset key, which no terminfo entry describes. */
export const KEY_RESET = 0o531;
/** The terminal has a new size, and so has `stdscr`. */
export const KEY_RESIZE = 0o632;
/** Codes from this one upward are a terminal's extended keys. Identify them with `keyname`. */
export const KEY_MAX = 0o777;

/** Returns the code of function key `n`, where `n` is from 0 to 63. */
export function KEY_F(n: number): number {
  return KEY_F0 + check.integer('n', n, 0, 63);
}
