// Hands events to those who want them: waiters, iterators and listeners.
import { abortError, throwLater } from '../core/errors';
import { NO_TURN, nextTurn } from '../core/turns';
import type { Key } from '../events/types';
import type { Emitter } from './listeners';
import { EventQueue } from './queue';
import { type Waiter, Waiters, type Wish } from './waiters';

/** An open iterator. Listeners leave each event for it. */
export interface Loop extends Wish {
  /** Set when too much has piled up for it, which ends it. */
  overflow?: Error;
}

const MAX_BEHIND = { events: 1 << 20, bytes: 1 << 29 };

export class Delivery {
  readonly queue = new EventQueue();
  /** Set once no more will be added to the queue. */
  ending: { readonly error: unknown } | undefined;
  readonly #emitter: Emitter;
  readonly #demandChanged: () => void;
  readonly #gather: () => void;
  readonly #waiters = new Waiters(() => this.schedule());
  readonly #loops = new Set<Loop>();
  #running = false;
  #listeners = 0;
  #listeningSince = NO_TURN;
  #delivering = false;
  #scheduled = false;
  #endIsAnnounced = false;

  /**
   * `demandChanged` is called when `turn` or `someoneWaits` may have, and after each round.
   * `gather` adds all that has been read to the queue.
   */
  constructor(emitter: Emitter, demandChanged: () => void, gather: () => void) {
    this.#gather = gather;
    this.#emitter = emitter;
    this.#demandChanged = demandChanged;
  }

  get someoneWaits(): boolean {
    return this.#listeners > 0 || this.#waiters.size > 0;
  }

  get wantsAll(): boolean {
    return this.#waiters.wantsAll;
  }

  /** When the latest of those who want events began. */
  get turn(): number {
    let turn = Math.max(this.#listeningSince, this.#waiters.latestTurn);
    for (const loop of this.#loops) turn = Math.max(turn, loop.turn);
    return turn;
  }

  /** While it is not running, those who wait go on waiting. */
  setRunning(running: boolean): void {
    this.#running = running;
    if (running && (this.queue.size > 0 || this.ending)) this.schedule();
  }

  listenersChanged(): void {
    const [before, count] = [this.#listeners, this.#emitter.listenerCount('key')];
    if (count === before) return;
    this.#listeners = count;
    if (count === 0 || count > before) this.#listeningSince = count && nextTurn();
    // `once` removes its listener before calling it, and that may well listen again.
    if (count === 0 && this.#delivering) this.schedule();
    else this.#changed();
  }

  open(loop: Loop): void {
    this.#loops.add(loop);
    this.#changed();
  }

  /** A wait of the loop's that is still pending ends too, and takes no key. */
  close(loop: Loop): void {
    this.#waiters.dismiss(loop);
    if (this.#loops.delete(loop) && this.#loops.size === 0) this.queue.dropAnnounced();
    this.schedule();
  }

  /** The next event, if it is here and nobody else has a claim on it. */
  takeAtOnce(): Key | undefined {
    return this.#running && !this.someoneWaits ? this.queue.take() : undefined;
  }

  /** Gives null at the end of input. */
  wait<Value extends Key | Key[]>(wish: Wish): Promise<Value | null> {
    if (wish.signal?.aborted) return Promise.reject(abortError(wish.signal.reason));
    return new Promise((resolve, reject) => {
      this.#waiters.add({ wish, resolve: resolve as Waiter['resolve'], reject });
      this.#changed();
    });
  }

  /** Ends every pending wait: with `error`, or else with null. */
  release(error?: unknown): void {
    this.#waiters.release(error);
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
    // What another reader has left may be only the start of what has arrived.
    if (this.#running && this.queue.size > 0 && this.#waiters.wantsAll) this.#gather();
    this.deliver();
  };

  /** Reading starts at once, as the caller may be busy for a long time before it next yields. */
  #changed(): void {
    if (this.queue.size > 0 || this.ending) this.schedule();
    this.#demandChanged();
  }

  #deliverNextTurn(): void {
    setImmediate(() => this.deliver());
  }

  #serveOne(): void {
    const unheard = this.#listeners > 0 && this.queue.announcedCount === 0;
    const key = this.queue.take() as Key;
    this.#waiters.serveFirst(key);
    if (unheard) this.#emitter.emit('key', key);
  }

  /** A listener may throw, or stop us, so the batch is taken only once they have heard it all. */
  #serveBatch(): void {
    const key = this.#listeners > 0 ? this.queue.announce() : undefined;
    if (key) this.#emitter.emit('key', key);
    else this.#waiters.serveFirst(this.queue.takeAll());
  }

  /** Returns false if the rest has been put off. */
  #serveAll(): boolean {
    const { queue } = this;
    let served = false;
    while (this.#running && queue.size > 0) {
      if (this.#waiters.size > 0) {
        if (this.#waiters.wantsAll) this.#serveBatch();
        else this.#serveOne();
        served = true;
      } else if (this.#listeners === 0) {
        break;
      } else if (served && this.#loops.size === 0) {
        // A loop around waitkey() gets the chance to ask again before listeners use up the batch.
        this.#deliverNextTurn();
        return false;
      } else {
        const key = this.#loops.size > 0 ? queue.announce() : queue.take();
        if (key === undefined) break;
        this.#emitter.emit('key', key);
      }
    }
    // Those who were served run first. Most then wait again, which saves resting in between.
    if (served) this.schedule();
    return !served;
  }

  #finishRound(): void {
    const { queue } = this;
    queue.trim();
    if (queue.announcedCount > MAX_BEHIND.events || queue.byteCount > MAX_BEHIND.bytes) {
      this.#overflow();
    }
    if (this.#running && this.ending && queue.size === 0) this.#end(this.ending.error);
    this.#demandChanged();
  }

  /** Listeners must go on hearing, so a loop that stays behind them cannot hold the input up. */
  #overflow(): void {
    const message = `a loop fell ${this.queue.announcedCount} events behind the 'key' listeners`;
    for (const loop of this.queue.announcedCount > 0 ? this.#loops : []) {
      loop.overflow = Object.assign(new RangeError(message), { code: 'ERR_TERMKEY_OVERFLOW' });
      this.close(loop);
    }
  }

  #end(error: unknown): void {
    // An 'error' that nobody listens for is thrown, which is right only if no promise carries it.
    const unheard = this.#waiters.size === 0 && this.#loops.size === 0 && this.#listeners > 0;
    this.release(error);
    if (this.#endIsAnnounced) return;
    if (error !== undefined && !unheard && this.#emitter.listenerCount('error') === 0) return;
    this.#endIsAnnounced = true;
    if (error === undefined) this.#emitter.emit('end');
    else this.#emitter.emit('error', error as Error);
  }
}
