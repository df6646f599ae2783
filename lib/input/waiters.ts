// Keeps the pending promises of an event, in the order in which they were asked for.

import { NO_TURN } from '../addon/turns';
import { abortError } from '../base/errors';
import type { Key } from '../events/types';
import { Chain, type Linked } from './chain';

/** This says how a call, or each step of a loop, waits. */
export interface WaitOptions {
  readonly turn: number;
  readonly signal?: AbortSignal | undefined;
  /** The wait takes all that has arrived, as an array. */
  readonly takesAll?: boolean;
}

export class Waiter implements Linked<Waiter> {
  previous: Waiter | undefined = undefined;
  next: Waiter | undefined = undefined;
  /** This is the latest turn of this waiter and of those before it. */
  latestTurn = NO_TURN;

  constructor(
    readonly options: WaitOptions,
    readonly resolve: (value: Key | Key[] | null) => void,
    readonly reject: (error: unknown) => void,
  ) {}
}

interface Abortable {
  readonly waiters: Set<Waiter>;
  readonly listener: () => void;
}

export class Waiters {
  readonly #chain = new Chain<Waiter>();
  /** Each signal gets only one listener, as it compares each new listener with all that it has. */
  #bySignal: Map<AbortSignal, Abortable> | undefined;
  readonly #aborted: () => void;

  constructor(aborted: () => void) {
    this.#aborted = aborted;
  }

  get first(): Waiter | undefined {
    return this.#chain.first;
  }

  get latestTurn(): number {
    return this.#chain.last?.latestTurn ?? NO_TURN;
  }

  add(waiter: Waiter): void {
    const { signal, turn } = waiter.options;
    waiter.latestTurn = Math.max(this.latestTurn, turn);
    this.#chain.add(waiter);
    if (signal) (this.#bySignal?.get(signal) ?? this.#listenTo(signal)).waiters.add(waiter);
  }

  /** This does nothing if the wait has already ended. */
  serve(waiter: Waiter, value: Key | Key[] | null): void {
    if (this.#remove(waiter)) waiter.resolve(value);
  }

  /** Ends every wait: with `error`, or else with null. */
  release(error?: unknown): void {
    for (let waiter = this.first; waiter; waiter = this.first) {
      this.#remove(waiter);
      if (error === undefined) waiter.resolve(null);
      else waiter.reject(error);
    }
  }

  #remove(waiter: Waiter): boolean {
    const { signal } = waiter.options;
    const abortable = signal && this.#bySignal?.get(signal);
    if (abortable?.waiters.delete(waiter) && abortable.waiters.size === 0) {
      signal?.removeEventListener('abort', abortable.listener);
      this.#bySignal?.delete(signal as AbortSignal);
    }
    return this.#chain.remove(waiter);
  }

  #listenTo(signal: AbortSignal): Abortable {
    const waiters = new Set<Waiter>();
    const listener = (): void => {
      for (const waiter of waiters) {
        this.#remove(waiter);
        waiter.reject(abortError(signal.reason));
      }
      this.#aborted();
    };
    const abortable = { waiters, listener };
    this.#bySignal ??= new Map();
    this.#bySignal.set(signal, abortable);
    signal.addEventListener('abort', listener);
    return abortable;
  }
}
