import { nextTurn } from '../addon/turns';
import type { Key } from '../events/types';
import type { Delivery, Loop } from './delivery';
import { Waiter, type WaitOptions } from './waiters';

type Result<Value> = IteratorResult<Value, undefined>;

/** The iterator is written out, as an async generator would take three promises for each event. */
abstract class LoopIterator<Value extends Key | Key[]> implements AsyncIterableIterator<Value> {
  readonly #delivery: Delivery;
  readonly #checkReadable: () => boolean;
  readonly #loop: Loop;
  #open = true;

  /** `checkReadable` throws if a wait is an error, and is false if the instance has gone. */
  constructor(delivery: Delivery, checkReadable: () => boolean, options: WaitOptions) {
    this.#delivery = delivery;
    this.#checkReadable = checkReadable;
    this.#loop = {
      ...options,
      overflow: undefined,
      waiters: new Set(),
      previous: undefined,
      next: undefined,
    };
    delivery.open(this.#loop, this);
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

  /** `prepare` makes the value that the program gets. */
  protected wait(prepare?: (value: Value) => Value): Promise<Result<Value>> {
    const loop = this.#loop;
    return new Promise((resolve, reject) => {
      const succeed = (given: Key | Key[] | null): void => {
        loop.waiters.delete(waiter);
        const value = given as Value;
        resolve(given === null ? this.#close() : { value: prepare?.(value) ?? value, done: false });
      };
      const fail = (error: unknown): void => {
        reject(error);
        // The loop closes later, so that its other pending waits get the error too, and do not just end.
        queueMicrotask(() => this.#close());
        this.#open = false;
      };
      const waiter = new Waiter(loop, succeed, fail);
      try {
        if (this.#open && loop.overflow) throw loop.overflow;
        if (!this.#open || !this.#checkReadable()) return succeed(null);
      } catch (error) {
        return fail(error);
      }
      loop.waiters.add(waiter);
      this.#delivery.add(waiter);
    });
  }

  #close(): Result<Value> {
    this.#open = false;
    this.#delivery.close(this.#loop);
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

const coalesced = (events: Key[]): Key[] =>
  events.filter((event, at) => !isOutdatedBy(event, events[at + 1]));

export class BatchIterator extends LoopIterator<Key[]> {
  readonly #coalesce: boolean | undefined;

  constructor(
    delivery: Delivery,
    checkReadable: () => boolean,
    { coalesce, signal }: BatchOptions,
  ) {
    super(delivery, checkReadable, { turn: nextTurn(), signal, takesAll: true });
    this.#coalesce = coalesce;
  }

  next(): Promise<Result<Key[]>> {
    return this.wait(this.#coalesce ? coalesced : undefined);
  }
}
