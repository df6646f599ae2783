// Sums up one client's pending queries, so that no step has to look at them all.
import { NO_TURN } from '../addon/turns';

interface Waiting {
  readonly turn: number;
  readonly keepsAlive: boolean;
}

/** A ranking is sorted by value. The values of new queries are mostly the greatest, so adding one is cheap. */
type Ranking = { readonly query: Waiting; readonly value: number }[];

function rank(ranking: Ranking, query: Waiting, value: number): void {
  let at = ranking.length;
  while (at > 0 && ranking[at - 1]!.value > value) at--;
  ranking.splice(at, 0, { query, value });
}

export class PendingQueries<Unsent> {
  /** This many of the queries keep the process alive. */
  keepingAlive = 0;
  /** These have yet to be sent, as another client would get their replies. */
  readonly postponed = new Set<Unsent>();
  readonly #pending = new Set<Waiting>();
  readonly #turns: Ranking = [];
  readonly #deadlines: Ranking = [];
  #renewedAt = NO_TURN;

  get count(): number {
    return this.#pending.size;
  }

  get turn(): number {
    return Math.max(this.#turns.at(-1)?.value ?? NO_TURN, this.#renewedAt);
  }

  /** Returns the latest of their deadlines, in milliseconds. */
  get until(): number {
    return this.#deadlines.at(-1)?.value ?? 0;
  }

  add(query: Waiting, until: number): void {
    this.#pending.add(query);
    this.keepingAlive += Number(query.keepsAlive);
    rank(this.#turns, query, query.turn);
    rank(this.#deadlines, query, until);
  }

  /** The queries count as having begun at `turn`, until one of them ends. */
  renew(turn: number): void {
    this.#renewedAt = turn;
  }

  remove(query: Waiting): void {
    this.#renewedAt = NO_TURN;
    this.#pending.delete(query);
    this.keepingAlive -= Number(query.keepsAlive);
    // Only the top of a ranking is ever looked at, so the rest may keep queries that have ended.
    for (const ranking of [this.#turns, this.#deadlines]) {
      while (ranking.length > 0 && !this.#pending.has(ranking.at(-1)!.query)) ranking.pop();
    }
  }
}
