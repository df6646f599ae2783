// Hands events to the parts of a program that want them: promises, loops and listeners.
import { addon } from '../addon/addon';
import { ListenerTurns } from '../addon/listener-turns';
import { NO_TURN } from '../addon/turns';
import { abortError, throwLater } from '../base/errors';
import type { Key } from '../events/types';
import { Backlog } from './backlog';
import { Chain, type Linked } from './chain';
import { type Inbox, joined } from './inbox';
import type { Emitter } from './listeners';
import { Waiter, Waiters, type WaitOptions } from './waiters';

/** A loop is an open iterator. Each event that listeners hear is kept for it too. */
export interface Loop extends WaitOptions, Linked<Loop> {
  /** This is set when too many events have piled up for the loop, which ends it. */
  overflow: Error | undefined;
  readonly waiters: Set<Waiter>;
}

/** Delivery needs this much of the client whose events it delivers. */
export interface Supplier {
  /** This is called when `turn` or `someoneWaits` may have changed, and after each round. */
  update(): void;
  /** Returns whether another client would get the input if this one had `turn`. */
  isOutranked(turn: number): boolean;
}

const MAX_BEHIND = { events: 1 << 20, bytes: 1 << 29 };

export class Delivery {
  /** This is set once no more will be added to the inbox. */
  ending: { readonly error: unknown } | undefined;
  /** These wait until there is input, and take none of it. The client ends their waits. */
  readonly polls = new Waiters(() => this.schedule());
  readonly #inbox: Inbox;
  readonly #emitter: Emitter | undefined;
  readonly #supplier: Supplier;
  readonly #backlog = new Backlog();
  readonly #waiters = new Waiters(() => this.schedule());
  readonly #loops = new Chain<Loop>();
  #listenerTurns: ListenerTurns | undefined;
  #forgottenLoops: FinalizationRegistry<Loop> | undefined;
  #running = false;
  #listeners = 0;
  #listenersRest = false;
  #listeningSince = NO_TURN;
  #reportedTurn = NO_TURN;
  #delivering = false;
  #scheduled = false;
  #endIsAnnounced = false;

  constructor(inbox: Inbox, emitter: Emitter | undefined, supplier: Supplier) {
    this.#inbox = inbox;
    this.#emitter = emitter;
    this.#supplier = supplier;
  }

  get someoneWaits(): boolean {
    return this.#listeners > 0 || this.#waiters.first !== undefined;
  }

  /** Returns the turn of the waiter, loop or listener that began last. */
  get turn(): number {
    const ofLoops = this.#loops.last?.turn ?? NO_TURN;
    return Math.max(this.#listeningSince, this.#waiters.latestTurn, this.polls.latestTurn, ofLoops);
  }

  /** While delivery is not running, pending waits stay pending. */
  setRunning(running: boolean): void {
    this.#running = running;
    if (running && this.#hasWork) this.schedule();
  }

  /** While listeners rest, no event is read for them, and they hear none. */
  restListeners(rest: boolean): void {
    this.#listenersRest = rest;
    this.listenersChanged(this.#emitter?.rawListeners('key'));
  }

  /** `added` are the listeners that begin now. */
  listenersChanged(added: readonly object[] = []): void {
    const before = this.#listeners;
    const count = this.#listenersRest ? 0 : (this.#emitter?.listenerCount('key') ?? 0);
    if (count === before) return;
    this.#listeners = count;
    this.#listenerTurns ??= new ListenerTurns();
    if (count > before) {
      for (const listener of added) this.#listeningSince = this.#listenerTurns.add(listener);
      this.#changed();
      return;
    }
    const listeners = count > 0 ? this.#emitter?.rawListeners('key') : undefined;
    this.#listeningSince = this.#listenerTurns.keepOnly(listeners ?? []);
    // A listener that goes may be replaced at once. A round that is under way reports at its end.
    if (this.#delivering) return;
    if (count > 0) this.schedule();
    else this.#changed();
  }

  /** The loop is closed when `iterator` is collected, so that a forgotten one holds nobody up. */
  open(loop: Loop, iterator: object): void {
    this.#loops.add(loop);
    this.#forgottenLoops ??= new FinalizationRegistry((forgotten) => this.close(forgotten));
    this.#forgottenLoops.register(iterator, loop);
    this.#changed();
  }

  /** A wait of the loop's that is still pending ends too, and takes no key. */
  close(loop: Loop): void {
    if (!this.#loops.remove(loop)) return;
    for (const waiter of loop.waiters) this.#waiters.serve(waiter, null);
    if (!this.#loops.first) this.#backlog.takeAll();
    this.schedule();
  }

  /** Takes the next event, if it is here and no waiter or listener comes first. */
  takeAtOnce(): Key | undefined {
    return this.#running && !this.someoneWaits ? this.takeUnserved() : undefined;
  }

  /** Takes the next event that has come from C, and that no wait has been given. */
  takeUnserved(): Key | undefined {
    return this.#backlog.take() ?? this.#inbox.take();
  }

  /** Returns the event that is `index` places behind the next, if it is here. It stays where it is. */
  peek(index: number): Key | undefined {
    return this.#backlog.peek(index) ?? this.#inbox.peek(index - this.#backlog.size);
  }

  /** Works like `takeUnserved` and tells the listeners, for a loop that takes several events at once. */
  takeNext(): Key | undefined {
    const heard = this.#backlog.take();
    const key = heard ?? this.#inbox.take();
    if (key && !heard && this.#listeners > 0) this.#emitter?.emit('key', key);
    return key;
  }

  /** Takes all the events that `takeUnserved` would give. */
  takeAllUnserved(): Key[] {
    return joined([this.#backlog.takeAll(), this.#inbox.takeRest()]);
  }

  /** Gives null at the end of input. */
  wait(options: WaitOptions): Promise<Key | null> {
    return new Promise((resolve, reject) =>
      this.add(new Waiter(options, resolve as Waiter['resolve'], reject)),
    );
  }

  add(waiter: Waiter): void {
    const { signal } = waiter.options;
    if (signal?.aborted) {
      waiter.reject(abortError(signal.reason));
      return;
    }
    this.#waiters.add(waiter);
    this.#changed();
  }

  /** Ends every pending wait: with `error`, or else with null. */
  release(error?: unknown): void {
    this.#waiters.release(error);
    this.polls.release(error);
    this.schedule();
  }

  /** Lets go of the events that are here. */
  clear(): void {
    this.#backlog.takeAll();
    this.#inbox.clear();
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
      this.#deliverLater();
    } finally {
      this.#delivering = false;
    }
  }

  readonly #scheduledDelivery = (): void => {
    this.#scheduled = false;
    this.deliver();
  };

  get #hasWork(): boolean {
    return this.#inbox.size + this.#backlog.size > 0 || this.ending !== undefined;
  }

  /** Reading starts at once, as the caller may be busy for a long time before it next yields. */
  #changed(): void {
    if (this.#hasWork) this.schedule();
    this.#reportDemand();
  }

  #reportDemand(): void {
    this.#reportedTurn = this.turn;
    this.#supplier.update();
  }

  /** Returns whether another client will get the input once we report that a listener or wait has gone. */
  #isAboutToYield(): boolean {
    const { turn } = this;
    if (turn >= this.#reportedTurn) return false;
    if (this.#supplier.isOutranked(turn)) return true;
    this.#reportedTurn = turn;
    return false;
  }

  #deliverLater(): void {
    setImmediate(() => {
      this.#reportDemand();
      this.deliver();
    });
  }

  #announce(key: Key): void {
    if (this.#loops.first) this.#backlog.add(key, this.#inbox.bytesPerEvent);
    this.#emitter?.emit('key', key);
  }

  /** These two return false if there was nothing to give. */
  #serveOne(waiter: Waiter): boolean {
    const heard = this.#backlog.take();
    const key = heard ?? this.#inbox.take();
    if (key === undefined) return false;
    this.#waiters.serve(waiter, key);
    if (!heard && this.#listeners > 0) this.#emitter?.emit('key', key);
    return true;
  }

  #serveBatch(waiter: Waiter): boolean {
    // A listener may throw, or stop us, so the batch is taken only once they have heard it all.
    for (const now = addon.now(); this.#listeners > 0; ) {
      const key = this.#inbox.takeArrivedBy(now);
      if (key === undefined) break;
      this.#announce(key);
      if (!this.#running || this.#waiters.first !== waiter) return true;
    }
    const keys = joined([this.#backlog.takeAll(), this.#inbox.takeAll()]);
    if (keys.length > 0) this.#waiters.serve(waiter, keys);
    return keys.length > 0;
  }

  /** Serves the listeners until one is added or removed, or a wait begins. */
  #serveListeners(): void {
    const count = this.#listeners;
    do {
      const key = this.#inbox.take();
      if (key === undefined) return;
      this.#announce(key);
    } while (this.#running && this.#listeners === count && this.#waiters.first === undefined);
  }

  /** Returns false if the rest has been put off. */
  #serveAll(): boolean {
    const inbox = this.#inbox;
    const since = this.#listeningSince;
    let served = false;
    while (this.#running && inbox.size + this.#backlog.size > 0) {
      const waiter = this.#waiters.first;
      if (waiter) {
        if (waiter.options.takesAll ? this.#serveBatch(waiter) : this.#serveOne(waiter))
          served = true;
      } else if (this.#listeners === 0 || inbox.size === 0) {
        break;
      } else if ((served && !this.#loops.first) || this.#isAboutToYield()) {
        // Whoever was just served gets the chance to ask again before listeners use up the batch.
        // If it does not, the rest may belong to the client that it had interrupted.
        this.#deliverLater();
        return false;
      } else {
        this.#serveListeners();
      }
    }
    // A loop around `once` listens again before the event loop goes on, which saves handing over in between.
    const hasLostListener = this.#listeners > 0 && this.#listeningSince < since;
    if (hasLostListener && this.#running && this.#isAboutToYield()) {
      this.#deliverLater();
      return false;
    }
    // The served promises run before we report our demand. Most wait again, which saves a hand-over.
    if (served) this.schedule();
    return !served;
  }

  #finishRound(): void {
    const backlog = this.#backlog;
    // The old batch is kept until now: V8 sizes its young generation by what survives, and a flood
    // needs a large one.
    if (this.#inbox.size === 0) this.#inbox.clear();
    if (backlog.size > MAX_BEHIND.events || backlog.byteCount > MAX_BEHIND.bytes) this.#overflow();
    if (this.#running && this.ending && this.#inbox.size + backlog.size === 0) {
      this.#end(this.ending.error);
    }
    this.#reportDemand();
  }

  /** Listeners must go on hearing, so a loop that stays behind them cannot hold the input up. */
  #overflow(): void {
    const message = `a loop fell ${this.#backlog.size} events behind the 'key' listeners`;
    for (let loop = this.#loops.first; loop; loop = this.#loops.first) {
      loop.overflow = Object.assign(new RangeError(message), { code: 'ERR_TERMKEY_OVERFLOW' });
      this.close(loop);
    }
  }

  #end(error: unknown): void {
    // An 'error' that nobody listens for is thrown, which is right only if no promise carries it.
    const unheard = !this.#waiters.first && !this.#loops.first && this.#listeners > 0;
    this.#waiters.release(error);
    this.polls.release();
    if (this.#endIsAnnounced || !this.#emitter) return;
    if (error !== undefined && !unheard && this.#emitter.listenerCount('error') === 0) return;
    this.#endIsAnnounced = true;
    if (error === undefined) this.#emitter.emit('end');
    else this.#emitter.emit('error', error as Error);
  }
}
