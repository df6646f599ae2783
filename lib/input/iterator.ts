import type { Key } from '../events/types';
import type { Delivery } from './delivery';

type Result = IteratorResult<Key, undefined>;

/** Written out, as an async generator would take three promises for each event. */
export class KeyIterator implements AsyncIterableIterator<Key> {
  readonly #delivery: Delivery;
  readonly #checkReadable: () => boolean;
  #open = true;

  /** `checkReadable` throws if a wait is an error, and is false if the instance has gone. */
  constructor(delivery: Delivery, checkReadable: () => boolean) {
    this.#delivery = delivery;
    this.#checkReadable = checkReadable;
    delivery.countIterator(1);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Result> {
    const key = this.#open ? this.#delivery.takeAtOnce() : undefined;
    return key === undefined ? this.#wait() : Promise.resolve({ value: key, done: false });
  }

  /** A `next()` that is still pending ends too, and takes no key. */
  async return(): Promise<Result> {
    return this.#close();
  }

  async #wait(): Promise<Result> {
    try {
      const readable = this.#open && this.#checkReadable();
      const key = readable ? await this.#delivery.wait(undefined, this) : null;
      return key === null ? this.#close() : { value: key, done: false };
    } catch (error) {
      this.#close();
      throw error;
    }
  }

  #close(): Result {
    if (this.#open) {
      this.#open = false;
      this.#delivery.dismiss(this);
      this.#delivery.countIterator(-1);
    }
    return { value: undefined, done: true };
  }
}
