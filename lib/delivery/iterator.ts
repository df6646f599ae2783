import { nextTurn } from '../core/turns';
import type { Key } from '../events/types';
import type { Delivery, Loop } from './delivery';

type Result<Value> = IteratorResult<Value, undefined>;

/** Written out, as an async generator would take three promises for each event. */
abstract class LoopIterator<Value extends Key | Key[]> implements AsyncIterableIterator<Value> {
  readonly #delivery: Delivery;
  readonly #checkReadable: () => boolean;
  readonly #loop: Loop;
  #open = true;

  /** `checkReadable` throws if a wait is an error, and is false if the instance has gone. */
  constructor(delivery: Delivery, checkReadable: () => boolean, loop: Loop) {
    this.#delivery = delivery;
    this.#checkReadable = checkReadable;
    this.#loop = loop;
    delivery.open(loop);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  abstract next(): Promise<Result<Value>>;

  async return(): Promise<Result<Value>> {
    return this.#close();
  }

  protected takeAtOnce(): Key | undefined {
    return this.#open && !this.#loop.overflow ? this.#delivery.takeAtOnce() : undefined;
  }

  protected async wait(): Promise<Result<Value>> {
    try {
      if (this.#open && this.#loop.overflow) throw this.#loop.overflow;
      const readable = this.#open && this.#checkReadable();
      const value = readable ? await this.#delivery.wait<Value>(this.#loop) : null;
      return value === null ? this.#close() : { value, done: false };
    } catch (error) {
      this.#close();
      throw error;
    }
  }

  #close(): Result<Value> {
    if (this.#open) this.#delivery.close(this.#loop);
    this.#open = false;
    return { value: undefined, done: true };
  }
}

export class KeyIterator extends LoopIterator<Key> {
  constructor(delivery: Delivery, checkReadable: () => boolean) {
    super(delivery, checkReadable, { turn: nextTurn() });
  }

  next(): Promise<Result<Key>> {
    const key = this.takeAtOnce();
    return key === undefined ? this.wait() : Promise.resolve({ value: key, done: false });
  }
}

export interface BatchOptions {
  /** Keep only the last of a run of resizes, or of motions with the same button and modifiers. */
  readonly coalesce?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

function isOutdatedBy(event: Key, next: Key | undefined): boolean {
  if (event.type === 'resize') return next?.type === 'resize';
  return (
    event.type === 'mouse' &&
    next?.type === 'mouse' &&
    (event.event === 'move' || event.event === 'drag') &&
    next.event === event.event &&
    next.button === event.button &&
    next.modifiers === event.modifiers
  );
}

export class BatchIterator extends LoopIterator<Key[]> {
  readonly #coalesce: boolean | undefined;

  constructor(
    delivery: Delivery,
    checkReadable: () => boolean,
    { coalesce, signal }: BatchOptions,
  ) {
    super(delivery, checkReadable, { turn: nextTurn(), signal, wantsAll: true });
    this.#coalesce = coalesce;
  }

  async next(): Promise<Result<Key[]>> {
    const result = await this.wait();
    if (result.done || !this.#coalesce) return result;
    const value = result.value.filter((event, at, all) => !isOutdatedBy(event, all[at + 1]));
    return { value, done: false };
  }
}
