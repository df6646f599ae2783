// Sums up one reader's pending queries, so that no step has to look at them all.
import { NO_TURN } from '../core/turns';

export class WaitingQueries {
  count = 0;
  /** How many of them keep the process alive. */
  keepingAlive = 0;
  /** These two are the latest since there was last no query. `until` is in milliseconds. */
  turn = NO_TURN;
  until = 0;

  add(query: { turn: number; keepsAlive: boolean }, until: number): void {
    this.count++;
    this.keepingAlive += Number(query.keepsAlive);
    this.turn = Math.max(this.turn, query.turn);
    this.until = Math.max(this.until, until);
  }

  remove(query: { keepsAlive: boolean }): void {
    this.count--;
    this.keepingAlive -= Number(query.keepsAlive);
  }
}
