// Sums up one reader's pending queries, so that no step has to look at them all.
import { NO_TURN } from '../addon/turns';

interface Query {
  readonly turn: number;
  readonly keepsAlive: boolean;
}

/** Sorted by value. The values of new queries are mostly the greatest, so adding one is cheap. */
type Ranking = { readonly query: Query; readonly value: number }[];

function rank(ranking: Ranking, query: Query, value: number): void {
  let at = ranking.length;
  while (at > 0 && ranking[at - 1]!.value > value) at--;
  ranking.splice(at, 0, { query, value });
}

export class WaitingQueries<Unsent> {
  /** How many of them keep the process alive. */
  keepingAlive = 0;
  /** Those that have yet to be sent, as another reader would get their replies. */
  readonly postponed = new Set<Unsent>();
  readonly #pending = new Set<Query>();
  readonly #turns: Ranking = [];
  readonly #deadlines: Ranking = [];
  #renewedAt = NO_TURN;

  get count(): number {
    return this.#pending.size;
  }

  get turn(): number {
    return Math.max(this.#turns.at(-1)?.value ?? NO_TURN, this.#renewedAt);
  }

  /** The latest of their deadlines, in milliseconds. */
  get until(): number {
    return this.#deadlines.at(-1)?.value ?? 0;
  }

  add(query: Query, until: number): void {
    this.#pending.add(query);
    this.keepingAlive += Number(query.keepsAlive);
    rank(this.#turns, query, query.turn);
    rank(this.#deadlines, query, until);
  }

  /** They count as having begun at `turn`, until one of them ends. */
  renew(turn: number): void {
    this.#renewedAt = turn;
  }

  remove(query: Query): void {
    this.#renewedAt = NO_TURN;
    this.#pending.delete(query);
    this.keepingAlive -= Number(query.keepsAlive);
    // Only the top of a ranking is ever looked at, so the rest may keep queries that have ended.
    for (const ranking of [this.#turns, this.#deadlines]) {
      while (ranking.length > 0 && !this.#pending.has(ranking.at(-1)!.query)) ranking.pop();
    }
  }
}
