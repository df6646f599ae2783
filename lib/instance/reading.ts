// Moves one instance's events from its source to delivery, and alone decides whether it reads.
import { addon, type Session } from '../core/addon';
import {
  noDescriptorError,
  stateError,
  stoppedError,
  systemError,
  throwLater,
} from '../core/errors';
import { openSession } from '../core/session';
import { NO_TURN, nextTurn } from '../core/turns';
import { Delivery } from '../delivery/delivery';
import type { Emitter } from '../delivery/listeners';
import type { Key } from '../events/types';
import { Flag, Limit } from '../generated/native';
import { looseBytes, type ReadAhead, wholeEvents } from '../sharing/read-ahead';
import { type Reader, Readers } from '../sharing/readers';
import { Decoder } from '../sources/decoder';
import { DescriptorSource } from '../sources/descriptor';
import type { Settings } from '../sources/settings';
import { NO_SOURCE, type Source } from '../sources/source';
import { StreamSource } from '../sources/stream';
import { Conversation, type Party } from '../terminal/conversation';
import type { Question } from '../terminal/questions';
import { type Output, outputFor } from '../terminal/stream-output';
import { Hold } from './hold';
import type { CheckedOptions } from './options';

/** `lent` is stopped for `whileStopped`, with those who wait still waiting. */
type State = 'started' | 'stopped' | 'lent' | 'destroyed';

// To reach a reply, or to fill a batch, we take up to this many events ahead.
const MAX_UNREAD = 65_536;

export class Reading implements Reader, Party {
  state: State = 'stopped';
  readonly fd: number;
  readonly settings: Settings;
  readonly nativeSession: Session;
  readonly source: Source;
  readonly decoder: Decoder;
  readonly conversation: Conversation;
  readonly delivery: Delivery;
  readonly hold: Hold;
  readonly #emitter: Emitter;
  readonly #output: Output | undefined;
  /** Undefined unless the input is a terminal. */
  readonly #readers: Readers | undefined;
  #restsForStdin = false;
  #turnOfCall = NO_TURN;
  #loans = 0;

  constructor({ origin, settings, modes, stream, output }: CheckedOptions, emitter: Emitter) {
    const open = openSession(origin, settings.dialect, ['smkx', 'rmkx']);
    const { session, fd, terminal } = open;
    const ready = this.#collectAndDeliver.bind(this);
    this.fd = fd;
    this.settings = settings;
    this.nativeSession = session;
    this.#emitter = emitter;
    settings.applyTo(session);
    if (stream) this.source = new StreamSource(stream, session, ready);
    else this.source = fd >= 0 ? new DescriptorSource(session, ready) : NO_SOURCE;
    this.decoder = new Decoder(session, settings, () => process.nextTick(() => this.#continued()));
    this.delivery = new Delivery(
      emitter,
      () => this.demandChanged(),
      () => this.#gather(),
    );
    this.#output = output && outputFor(output, origin.restoreOnExit);
    this.#readers = terminal && Readers.join(terminal, fd, this);
    const conversation = this.#readers?.conversation ?? new Conversation(() => [session]);
    this.conversation = conversation;
    this.hold = new Hold(modes, {
      open,
      output: this.#output,
      settings,
      conversation,
      party: this,
    });
    try {
      if (!(settings.flags & Flag.NOSTART)) this.start();
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** The native session, for a call named `method`. */
  session(method: string): Session {
    if (this.state !== 'destroyed') return this.nativeSession;
    throw stateError(`${method}: this TermKey has been destroyed`);
  }

  startedSession(method: string): Session {
    const session = this.session(method);
    if (this.state !== 'started') throw stoppedError(method);
    return session;
  }

  requireInput(method: string): void {
    this.session(method);
    if (this.source === NO_SOURCE) throw noDescriptorError(method);
  }

  start(): void {
    this.session('start');
    if (this.state === 'started') {
      this.hold.update(true);
      return;
    }
    try {
      this.#enter('started');
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  stop(): void {
    this.session('stop');
    this.#enter('stopped');
    if (this.delivery.someoneWaits) this.delivery.release(stoppedError('waitkey'));
    this.conversation.release(this, () => stoppedError('query'));
  }

  destroy(): void {
    if (this.state === 'destroyed') return;
    try {
      this.#enter('destroyed');
    } finally {
      this.delivery.release();
      this.conversation.release(this);
      this.#readers?.leave(this, this.fd);
      this.delivery.queue.takeAll();
      this.#output?.close();
      this.nativeSession.close();
    }
  }

  async lend<Result>(borrower: () => Result): Promise<Awaited<Result>> {
    if (this.hold.isHeld) this.#emitter.emit('suspend');
    if (this.state === 'started') this.#enter('lent');
    this.#loans++;
    if (this.#readers) addon.countLoan(1);
    try {
      return await borrower();
    } finally {
      if (this.#readers) addon.countLoan(-1);
      if (--this.#loans === 0 && this.state === 'lent') {
        this.start();
        if (this.hold.isHeld) this.#emitter.emit('resume');
        else this.#restsForStdin = true;
      }
    }
  }

  suspend(): void {
    this.session('suspend');
    if (process.platform === 'win32')
      throw systemError('ENOSYS', 'suspend', 'Windows has no job control');
    if (!this.#readers) throw systemError('ENOTTY', 'suspend', 'no terminal is read');
    if (this.hold.isHeld) this.#emitter.emit('suspend');
    addon.suspend();
    // The news that the terminal is set up again comes among the events.
    if (this.hold.isHeld) this.catchUp();
  }

  ask<Answer>(question: Question<Answer>, timeout: number): Promise<Answer | null> {
    this.requireInput('query');
    this.startedSession('query');
    return new Promise((resolve, reject) => {
      const asker = { turn: nextTurn(), timeout, keepsAlive: true, resolve, reject };
      const ask = (): boolean => this.hold.ask(question, asker);
      if (this.delivery.ending || !this.withTurn(asker.turn, ask)) resolve(null);
    });
  }

  /** For a call that reads, or begins to, before it returns. */
  withTurn<Result>(turn: number, call: () => Result): Result {
    this.#turnOfCall = turn;
    try {
      this.demandChanged();
      return call();
    } finally {
      this.#turnOfCall = NO_TURN;
      this.demandChanged();
    }
  }

  // What a conversation needs.

  write(bytes: string): boolean {
    const hasEnded = this.source instanceof StreamSource && this.source.hasEnded;
    return !hasEnded && this.hold.write(bytes);
  }

  catchUp(): void {
    this.#gather();
    this.delivery.schedule();
  }

  demandChanged(): void {
    if (this.#readers?.isUncontested === false) this.#readers.arbitrate();
    else this.proceed();
  }

  // What the terminal's other readers need.

  get wantsTerminal(): boolean {
    return this.state === 'started' && !this.delivery.ending;
  }

  get managesSettings(): boolean {
    return !(this.settings.flags & Flag.NOTERMIOS);
  }

  get turn(): number {
    if (!this.wantsTerminal) return NO_TURN;
    let turn = Math.max(this.delivery.turn, this.#turnOfCall);
    for (const asker of this.conversation.askers(this)) turn = Math.max(turn, asker.turn);
    return turn;
  }

  allow(allowed: boolean): void {
    if (this.state !== 'started' || allowed === this.hold.isHeld) return;
    if (allowed) {
      this.#takeHold();
      if (this.#restsForStdin) process.nextTick(() => this.#announce('resume'));
    } else {
      this.#announce('suspend');
      if (this.hold.isHeld) this.nativeSession.lend();
      this.#letGo();
    }
    this.#restsForStdin = !allowed;
  }

  surrender(wanted: (event: Key) => boolean): ReadAhead[] {
    this.nativeSession.pause();
    this.#collect(this.decoder.takeAll(false));
    // A resize that came as a signal has no bytes, and each instance gets its own.
    const isInput = (event: Key): boolean => event.type !== 'resize' && wanted(event);
    const events = wholeEvents(this.delivery.queue.takeUnseen(isInput));
    if (this.delivery.queue.size > 0) this.delivery.schedule();
    return events.concat(looseBytes(this.decoder.takePending()));
  }

  adopt(input: readonly ReadAhead[]): void {
    for (const { bytes, event } of input) {
      this.#collect(this.decoder.decode(bytes));
      if (event) this.#collect(this.decoder.takeAll(true));
    }
    this.delivery.schedule();
  }

  proceed(): void {
    if (!this.hold.isHeld) return;
    const { delivery } = this;
    if (this.#readers) this.nativeSession.takeTurn(this.turn);
    const askers = this.conversation.askers(this);
    const asks = askers.length > 0 && delivery.queue.size < MAX_UNREAD;
    // Those who wait are served first from what is here, and then say what they still want.
    const isServed = delivery.queue.size > delivery.queue.announcedCount;
    if (delivery.ending || !(asks || delivery.someoneWaits)) this.source.rest();
    else if (asks || !isServed) {
      this.source.request(delivery.someoneWaits || askers.some((asker) => asker.keepsAlive));
    }
  }

  #enter(state: State): void {
    this.state = state;
    this.#restsForStdin = false;
    this.delivery.setRunning(state === 'started' && this.source !== NO_SOURCE);
    if (state !== 'started') this.#letGo();
    else if (!this.#readers) this.#takeHold();
    if (this.#readers) this.#readers.reconsider();
    else this.proceed();
  }

  #takeHold(): void {
    this.source.start();
    this.hold.take();
  }

  #letGo(): void {
    this.source.stop();
    this.hold.letGo();
  }

  #gather(): void {
    this.#collect(this.decoder.takeAll(false, MAX_UNREAD));
  }

  #collectAndDeliver(): void {
    if (this.delivery.wantsAll) this.#gather();
    else this.#collect(this.decoder.take(false, Limit.BATCH));
    this.delivery.deliver();
  }

  #collect(events: Key[]): void {
    const { decoder, delivery, source } = this;
    const { byteCount, errno, finished } = decoder;
    delivery.queue.add(this.conversation.withoutReplies(events), byteCount);
    const failedToStart = source instanceof DescriptorSource && source.error !== undefined;
    if (delivery.ending || !(errno || finished || failedToStart)) return;
    delivery.ending = { error: errno ? systemError(errno, 'read') : source.error };
    this.conversation.release(this);
    // The other end has gone, so there is nothing to restore at exit.
    if (!this.#output?.isLocal) this.#output?.close();
  }

  /** The process was stopped, and the core has set the terminal up again. */
  #continued(): void {
    // From the background, the terminal could not be asked about its keyboard.
    this.hold.update();
    this.#announce('resume');
  }

  /** For where a listener's error has no caller of its own to go to. */
  #announce(event: 'suspend' | 'resume'): void {
    try {
      if (this.hold.isHeld) this.#emitter.emit(event);
    } catch (error) {
      throwLater(error);
    }
  }
}
