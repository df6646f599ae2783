// Of a terminal's readers, the one that began last gets its input. A turn is when one began.
import { addon } from './addon';

export const NO_TURN = 0;
/** Enough to read a terminal that nobody else is reading. */
export const LOWEST_TURN = 1;

let latest = LOWEST_TURN;

/** By the native clock, so that turns compare across threads. */
export function nextTurn(): number {
  latest = Math.max(latest + 1, addon.now());
  return latest;
}
