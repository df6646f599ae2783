// Those who have a promise of the next event, in the order in which they asked.
import { abortError } from '../core/errors';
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
  readonly #waiting = new Set<Waiter>();
  readonly #aborted: () => void;

  constructor(aborted: () => void) {
    this.#aborted = aborted;
  }

  get size(): number {
    return this.#waiting.size;
  }

  get first(): Waiter | undefined {
    return this.#waiting.values().next().value;
  }

  get latestTurn(): number {
    let turn = 0;
    for (const { wish } of this.#waiting) turn = Math.max(turn, wish.turn);
    return turn;
  }

  add(waiter: Waiter): void {
    const { signal } = waiter.wish;
    this.#waiting.add(signal ? this.#abortable(waiter, signal) : waiter);
  }

  serve(waiter: Waiter, value: Key | Key[] | null): void {
    this.#waiting.delete(waiter);
    waiter.resolve(value);
  }

  /** Ends the waits that were made with `wish`, with null. */
  dismiss(wish: Wish): void {
    for (const waiter of this.#waiting) if (waiter.wish === wish) this.serve(waiter, null);
  }

  /** Ends every wait: with `error`, or else with null. */
  release(error?: unknown): void {
    for (const waiter of this.#waiting) {
      if (error === undefined) waiter.resolve(null);
      else waiter.reject(error);
    }
    this.#waiting.clear();
  }

  #abortable({ wish, resolve, reject }: Waiter, signal: AbortSignal): Waiter {
    const onAbort = (): void => {
      this.#waiting.delete(waiter);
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
