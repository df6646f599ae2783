// Of a terminal's clients, the one that began to read last gets the input. A turn is the time at which
// a client began, and only the order of turns matters.
import { addon } from './addon';

export const NO_TURN = 0;
/** This turn is enough to read a terminal that nobody else is reading. */
export const LOWEST_TURN = 1;

let latest = LOWEST_TURN;

/** Turns come from the native clock, so that they can be compared across threads. */
export function nextTurn(): number {
  latest = Math.max(latest + 1, addon.now());
  return latest;
}
