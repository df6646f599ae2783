import { nextTurn } from '../core/turns';
import type { Key } from '../events/types';
import type { Delivery, Loop } from './delivery';

type Result = IteratorResult<Key, undefined>;

/** Written out, as an async generator would take three promises for each event. */
export class KeyIterator implements AsyncIterableIterator<Key> {
  readonly #delivery: Delivery;
  readonly #checkReadable: () => boolean;
  readonly #loop: Loop = { turn: nextTurn() };
  #open = true;

  /** `checkReadable` throws if a wait is an error, and is false if the instance has gone. */
  constructor(delivery: Delivery, checkReadable: () => boolean) {
    this.#delivery = delivery;
    this.#checkReadable = checkReadable;
    delivery.open(this.#loop);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Result> {
    const key = this.#open && !this.#loop.overflow ? this.#delivery.takeAtOnce() : undefined;
    return key === undefined ? this.#wait() : Promise.resolve({ value: key, done: false });
  }

  async return(): Promise<Result> {
    return this.#close();
  }

  async #wait(): Promise<Result> {
    try {
      if (this.#open && this.#loop.overflow) throw this.#loop.overflow;
      const readable = this.#open && this.#checkReadable();
      const key = readable ? await this.#delivery.wait<Key>(this.#loop) : null;
      return key === null ? this.#close() : { value: key, done: false };
    } catch (error) {
      this.#close();
      throw error;
    }
  }

  #close(): Result {
    if (this.#open) this.#delivery.close(this.#loop);
    this.#open = false;
    return { value: undefined, done: true };
  }
}
