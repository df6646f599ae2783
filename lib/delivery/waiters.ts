// Those who have a promise of the next event, in the order in which they asked.
import { abortError } from '../core/errors';
import { NO_TURN } from '../core/turns';
import type { Key } from '../events/types';

export interface Wish {
  readonly turn: number;
  readonly signal?: AbortSignal | undefined;
  /** It takes all that has arrived, as an array. */
  readonly wantsAll?: boolean;
}

export interface Waiter {
  readonly wish: Wish;
  resolve(value: Key | Key[] | null): void;
  reject(error: unknown): void;
}

export class Waiters {
  #waiting: Waiter[] = [];
  /** Undefined if it has to be worked out again. */
  #latestTurn: number | undefined = NO_TURN;
  readonly #aborted: () => void;

  constructor(aborted: () => void) {
    this.#aborted = aborted;
  }

  get size(): number {
    return this.#waiting.length;
  }

  /** Whether the first takes all that has arrived. */
  get wantsAll(): boolean {
    return this.#waiting[0]?.wish.wantsAll === true;
  }

  get latestTurn(): number {
    this.#latestTurn ??= this.#waiting.reduce(
      (turn, { wish }) => Math.max(turn, wish.turn),
      NO_TURN,
    );
    return this.#latestTurn;
  }

  add(waiter: Waiter): void {
    const { signal, turn } = waiter.wish;
    this.#latestTurn = Math.max(this.latestTurn, turn);
    this.#waiting.push(signal ? this.#abortable(waiter, signal) : waiter);
  }

  serveFirst(value: Key | Key[]): void {
    const waiter = this.#waiting.shift() as Waiter;
    if (waiter.wish.turn === this.#latestTurn) this.#latestTurn = undefined;
    waiter.resolve(value);
  }

  /** Ends the waits that were made with `wish`, with null. */
  dismiss(wish: Wish): void {
    for (const waiter of this.#remove((each) => each.wish === wish)) waiter.resolve(null);
  }

  /** Ends every wait: with `error`, or else with null. */
  release(error?: unknown): void {
    for (const waiter of this.#remove(() => true)) {
      if (error === undefined) waiter.resolve(null);
      else waiter.reject(error);
    }
  }

  #remove(isGone: (waiter: Waiter) => boolean): Waiter[] {
    const gone = this.#waiting.filter(isGone);
    this.#waiting = this.#waiting.filter((waiter) => !isGone(waiter));
    this.#latestTurn = undefined;
    return gone;
  }

  #abortable({ wish, resolve, reject }: Waiter, signal: AbortSignal): Waiter {
    const onAbort = (): void => {
      this.#remove((each) => each === waiter);
      reject(abortError(signal.reason));
      this.#aborted();
    };
    const afterwards =
      <Value>(settle: (value: Value) => void) =>
      (value: Value): void => {
        signal.removeEventListener('abort', onAbort);
        settle(value);
      };
    const waiter = { wish, resolve: afterwards(resolve), reject: afterwards(reject) };
    signal.addEventListener('abort', onAbort, { once: true });
    return waiter;
  }
}
