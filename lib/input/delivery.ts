// Hands events to those who wait for them: promises, iterators and listeners.
import { abortError, throwLater } from '../core/errors';
import type { Key } from '../events/types';
import type { Backlog } from './backlog';
import type { Emitter } from './emitter';

interface Waiter {
  resolve(key: Key | null): void;
  reject(error: unknown): void;
  readonly owner?: object | undefined;
}

export class Delivery {
  /** Set once no more will be added to the backlog. */
  ending: { readonly error: unknown } | undefined;
  readonly #backlog: Backlog;
  readonly #emitter: Emitter;
  readonly #demand: (someoneWaits: boolean) => void;
  readonly #waiters = new Set<Waiter>();
  #running = false;
  #listening = false;
  #iterators = 0;
  #delivering = false;
  #scheduled = false;
  #endIsAnnounced = false;

  /** `demand` is called after each round of delivery. */
  constructor(backlog: Backlog, emitter: Emitter, demand: (someoneWaits: boolean) => void) {
    this.#backlog = backlog;
    this.#emitter = emitter;
    this.#demand = demand;
  }

  get someoneWaits(): boolean {
    return this.#listening || this.#waiters.size > 0;
  }

  /** While it is not running, those who wait go on waiting. */
  setRunning(running: boolean): void {
    this.#running = running;
    if (running) this.#demandChanged();
  }

  listenersChanged(): void {
    const listening = this.#emitter.listenerCount('key') > 0;
    if (listening === this.#listening) return;
    this.#listening = listening;
    this.#demandChanged();
  }

  /** While an iterator is open, listeners leave each event for it. */
  countIterator(change: 1 | -1): void {
    this.#iterators += change;
    if (this.#iterators === 0) this.#backlog.dropAnnounced();
    this.schedule();
  }

  /** The next event, if it is here and nobody else has a claim on it. */
  takeAtOnce(): Key | undefined {
    return this.#running && !this.someoneWaits ? this.#backlog.take() : undefined;
  }

  wait(signal: AbortSignal | undefined, owner?: object): Promise<Key | null> {
    return new Promise((resolve, reject) => {
      const waiter = { resolve, reject, owner };
      this.#waiters.add(signal ? this.#abortable(waiter, signal) : waiter);
      this.#demandChanged();
    });
  }

  /** Ends the waits of one owner with null. */
  dismiss(owner: object): void {
    for (const waiter of this.#waiters) {
      if (waiter.owner === owner && this.#waiters.delete(waiter)) waiter.resolve(null);
    }
  }

  /** Ends every pending wait: with `error`, or else with null. */
  release(error?: unknown): void {
    for (const waiter of this.#waiters) {
      if (error === undefined) waiter.resolve(null);
      else waiter.reject(error);
    }
    this.#waiters.clear();
  }

  /** Delivers soon, and never inside the caller. */
  schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    Promise.resolve().then(this.#scheduledDelivery);
  }

  deliver(): void {
    if (this.#delivering) return;
    this.#delivering = true;
    try {
      if (this.#serveAll()) this.#finishRound();
    } catch (error) {
      throwLater(error);
      this.#deliverNextTurn();
    } finally {
      this.#delivering = false;
    }
  }

  readonly #scheduledDelivery = (): void => {
    this.#scheduled = false;
    this.deliver();
  };

  /** Reading starts at once, as the caller may be busy for a long time before it next yields. */
  #demandChanged(): void {
    if (this.#backlog.size > 0 || this.ending || this.#delivering) this.schedule();
    else this.#finishRound();
  }

  #deliverNextTurn(): void {
    setImmediate(() => this.deliver());
  }

  #abortable(inner: Waiter, signal: AbortSignal): Waiter {
    const onAbort = (): void => {
      this.#waiters.delete(waiter);
      inner.reject(abortError(signal.reason));
      this.schedule();
    };
    const afterwards =
      <Value>(settle: (value: Value) => void) =>
      (value: Value): void => {
        signal.removeEventListener('abort', onAbort);
        settle(value);
      };
    const waiter = { resolve: afterwards(inner.resolve), reject: afterwards(inner.reject) };
    signal.addEventListener('abort', onAbort, { once: true });
    return waiter;
  }

  /** Returns false if the rest has been put off. */
  #serveAll(): boolean {
    const backlog = this.#backlog;
    let served = false;
    while (this.#running && backlog.size > 0) {
      if (this.#waiters.size > 0) {
        const announced = backlog.nextIsAnnounced;
        const key = backlog.take() as Key;
        const waiter = this.#waiters.values().next().value as Waiter;
        this.#waiters.delete(waiter);
        waiter.resolve(key);
        served = true;
        if (this.#listening && !announced) this.#emitter.emit('key', key);
      } else if (!this.#listening) {
        break;
      } else if (served && this.#iterators === 0) {
        // A loop around waitkey() gets the chance to ask again before listeners use up the batch.
        this.#deliverNextTurn();
        return false;
      } else {
        const key = this.#iterators > 0 ? backlog.announce() : backlog.take();
        if (key === undefined) break;
        this.#emitter.emit('key', key);
      }
    }
    // Those who were served run first. Most then wait again, which saves resting in between.
    if (served) this.schedule();
    return !served;
  }

  #finishRound(): void {
    this.#backlog.trim();
    if (this.#running && this.ending && this.#backlog.size === 0) this.#end(this.ending.error);
    if (this.#running) this.#demand(this.someoneWaits);
  }

  #end(error: unknown): void {
    // An 'error' that nobody listens for is thrown, which is right only if no promise carries it.
    const unheard = this.#waiters.size === 0 && this.#iterators === 0 && this.#listening;
    this.release(error);
    if (this.#endIsAnnounced) return;
    if (error !== undefined && !unheard && this.#emitter.listenerCount('error') === 0) return;
    this.#endIsAnnounced = true;
    if (error === undefined) this.#emitter.emit('end');
    else this.#emitter.emit('error', error as Error);
  }
}
