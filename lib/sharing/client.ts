// One client of an input, for an instance or a curses screen. It tells C what its program is waiting
// for, and moves events to the program. C decides whether it is the client that reads.
import type { NativeClient, OrErrno, Setup } from '../addon/addon';
import type { OpenClient } from '../addon/opening';
import { LOWEST_TURN, NO_TURN, nextTurn } from '../addon/turns';
import { checkNoStrangerHas } from '../base/copies';
import { succeeded, systemError } from '../base/errors';
import type { Charset } from '../events/charset';
import { Clusterer } from '../events/graphemes';
import type { Key } from '../events/types';
import { Demand, Limit, Outcome, Role, Take } from '../generated/native';
import { announceConsoleResize, watchSignals } from '../host/signals';
import { Batches } from '../input/batches';
import { Delivery } from '../input/delivery';
import { Inbox } from '../input/inbox';
import type { Emitter } from '../input/listeners';
import { DescriptorSource, type Source } from '../input/source';
import { StreamSource } from '../input/stream-source';
import type { InputStream } from '../input/stream-types';
import { ReplyMatcher } from '../query/reply-matcher';
import type { SendingClient } from '../query/sender';
import { noteWait } from './loans';
import { type SharedTerminal, type SharingClient, sharedTerminal } from './shared-terminal';

export interface ClientOptions {
  readonly readsAhead: boolean;
  /** At most this many events are fetched at once. */
  readonly batchSize?: number;
  readonly stream?: InputStream | undefined;
  readonly charset?: Charset | undefined;
  readonly graphemes?: boolean;
  /** The emitter gets `'key'`, `'end'` and `'error'`. */
  readonly emitter?: Emitter;
  /** This is called just before another client gets the terminal. */
  willRest?(): void;
  /** This is called when the client's settings and modes are on again. */
  hasWoken?(): void;
  /** This is called when the job has been continued. It must not call into the program. */
  wasContinued(): void;
  /** This is called when the modes have been repeated after a resize, with the same limit. */
  wasRefreshed?(): void;
  hasEnded?(): void;
}

const hasModes = (role: Role): boolean => role === Role.ACTIVE || role === Role.HOLDS_MODES;

export class Client implements SendingClient, SharingClient {
  readonly native: NativeClient;
  /** This is undefined for an instance that decodes only the bytes that the program pushes. */
  readonly source: Source | undefined;
  readonly batches: Batches;
  readonly inbox: Inbox;
  readonly delivery: Delivery;
  readonly matcher: ReplyMatcher;
  /** These two are undefined unless the input is a terminal. */
  readonly terminal: SharedTerminal | undefined;
  readonly terminalId: number | undefined;
  isStarted = false;
  adapter: object | undefined;
  readonly #options: ClientOptions;
  /** The program was last told of this role. Between two hand-overs, C may already have another. */
  #toldRole = Role.RESTS;
  #keepsAlive = true;
  /** These turns belong to synchronous calls that are under way. */
  readonly #turnOfCall = { reads: NO_TURN, asks: NO_TURN };
  #keptTurn = NO_TURN;
  /** These turns come from `beginAgain`. */
  #turnsInLoans: number[] = [];
  /** The latest wait on a stream began at this turn. */
  #turnOnStream = NO_TURN;

  constructor({ native, fd, terminal }: OpenClient<never>, options: ClientOptions) {
    const ready = this.#receive.bind(this);
    this.native = native;
    this.#options = options;
    if (options.stream) this.source = new StreamSource(options.stream, native, ready);
    else if (fd >= 0) this.source = new DescriptorSource(native, ready);
    this.batches = new Batches(native, options.charset, {
      wasContinued: options.wasContinued,
      wasRefreshed() {
        announceConsoleResize();
        options.wasRefreshed?.();
      },
    });
    this.inbox = new Inbox({
      batches: this.batches,
      native,
      claims: terminal?.claims,
      clusterer: options.graphemes ? new Clusterer() : undefined,
      take: (how, limit) => this.#take(how, limit),
    });
    this.delivery = new Delivery(this.inbox, options.emitter, this);
    this.terminal = terminal && sharedTerminal(terminal);
    this.terminalId = terminal?.id;
    this.matcher =
      this.terminal?.matcher ?? new ReplyMatcher(() => (native.isOpen() ? [native] : []));
    this.terminal?.join(this);
    native.onrole = () => {
      this.terminal?.handOver(native);
      ready();
    };
  }

  get hasModes(): boolean {
    return hasModes(this.#toldRole);
  }

  get isActive(): boolean {
    return this.#toldRole === Role.ACTIVE;
  }

  get hasEnded(): boolean {
    return this.source?.hasEnded === true || this.delivery.ending !== undefined;
  }

  /** Tells whether a read that does not wait would get anything, or would find the end. */
  get hasInput(): boolean {
    const { delivery, source } = this;
    if (!this.isStarted) return false;
    if (delivery.ending || source?.hasFailed) return true;
    return !delivery.someoneWaits && (delivery.peek(0) !== undefined || this.native.hasInput());
  }

  /**
   * Starts the client, or changes what it asks of the terminal. It counts as having started at the
   * turn `since`. With `afresh`, the terminal is set up again, whatever we believe its state to be.
   */
  start(setup: Setup, since: number, afresh = false): void {
    if (!this.isStarted && this.terminalId !== undefined) checkNoStrangerHas(this.terminalId);
    succeeded(this.native.start(setup, since), 'start');
    if (!this.isStarted) {
      this.isStarted = true;
      this.source?.start?.();
      this.delivery.setRunning(this.source !== undefined);
      // A wait that has outlasted `whileStopped` counts in the hand-over that follows.
      this.#want(0, this.matcher.pendingOf(this)?.turn);
    }
    if (this.terminal) watchSignals();
    const result = this.#handOver(afresh);
    if (result < 0) throw systemError(result, 'tcsetattr');
    this.update();
  }

  /** Pending waits stay pending. */
  stop(): void {
    if (!this.isStarted) return;
    this.isStarted = false;
    this.#toldRole = Role.RESTS;
    this.delivery.setRunning(false);
    this.source?.stop?.();
    this.native.stop();
    this.#handOver(false);
  }

  close(): void {
    this.delivery.release();
    this.matcher.release(this);
    this.delivery.clear();
    this.terminal?.leave(this);
    this.native.close();
    this.terminal?.tidy();
  }

  /** Says whether the process is to stay alive while someone waits for events. */
  keepProcessAlive(keeps: boolean): void {
    this.#keepsAlive = keeps;
    this.update();
  }

  /** Runs a synchronous call that reads, or that only queries and so gets no keys. */
  withTurn<Result>(turn: number, call: () => Result, purpose: 'reads' | 'asks' = 'reads'): Result {
    const before = this.#turnOfCall[purpose];
    this.#turnOfCall[purpose] = Math.max(before, turn);
    try {
      this.update();
      return call();
    } finally {
      this.#turnOfCall[purpose] = before;
      this.update();
    }
  }

  /**
   * Call within `withTurn`. Stdin cannot read before the event loop goes on, so until then the
   * terminal need not be given back to it between two blocking calls.
   */
  keepTurnFromStdin(): void {
    if (this.terminal?.stdinWaits) this.keepTurn(this.#turnOfCall.reads);
  }

  /** The client goes on reading with `turn` until the event loop goes on. */
  keepTurn(turn: number): void {
    if (!this.#keptTurn) {
      setImmediate(() => {
        this.#keptTurn = NO_TURN;
        this.update();
      });
    }
    this.#keptTurn = turn;
  }

  beginAgain(): () => void {
    const turn = nextTurn();
    this.#turnsInLoans.push(turn);
    this.update();
    return () => {
      this.#turnsInLoans = this.#turnsInLoans.filter((each) => each !== turn);
      this.update();
    };
  }

  isOutranked(turn: number): boolean {
    return this.native.isOutranked(turn);
  }

  examine(): void {
    this.matcher.sendPostponed(this);
    this.matcher.examine(this.batches);
  }

  /** Tells C what the program waits for now, and hands the terminal over if that has changed roles. */
  update(isRepeat = false): void {
    const { delivery, source } = this;
    if (!this.isStarted || !source) return;
    const queries = this.matcher.pendingOf(this);
    // A prompt has begun between two steps of a query, which has to borrow the terminal again.
    if (queries?.postponed.size && queries.turn > LOWEST_TURN && !this.isActive && !isRepeat) {
      queries.renew(nextTurn());
    }
    const waits = delivery.someoneWaits && !delivery.ending;
    let demand = queries ? Demand.REPLIES : 0;
    const polls = delivery.polls.first !== undefined;
    if (((waits || polls) && this.#keepsAlive) || queries?.keepingAlive)
      demand |= Demand.KEEP_ALIVE;
    // The events that are here are delivered first, and then the program says what it still wants.
    if (waits && this.inbox.size === 0) {
      this.terminal?.reclaimFromStdin();
      demand |= this.#options.readsAhead ? Demand.EVENTS | Demand.READ_AHEAD : Demand.EVENTS;
    } else if (polls && !waits) {
      this.terminal?.reclaimFromStdin();
      demand |= Demand.EVENTS | Demand.UNTIMED;
    }
    const outcome = this.#want(demand, queries?.turn);
    if (outcome === Outcome.HAND_OVER) {
      this.#handOver(false);
      this.update(true);
    } else {
      source.noteDemand(demand, outcome);
    }
  }

  beforeHandOver(): void {
    if (!this.hasModes || hasModes(this.native.role())) return;
    this.#toldRole = Role.RESTS;
    this.#options.willRest?.();
  }

  afterHandOver(): void {
    const before = this.#toldRole;
    if (this.isStarted) this.#toldRole = this.native.role();
    // Restoring has read the replies that were on their way.
    if (!this.isActive) this.examine();
    if (!this.hasModes || this.#toldRole === before) return;
    // A prompt that has just closed may have read keys that were typed after its Enter.
    if (this.delivery.someoneWaits) this.terminal?.reclaimFromStdin();
    this.#options.hasWoken?.();
  }

  #handOver(afresh: boolean): OrErrno<0 | 1> {
    if (this.terminal) return this.terminal.handOver(this.native, afresh);
    if (this.isStarted) this.#toldRole = Role.ACTIVE;
    return this.native.handOver(afresh);
  }

  #want(demand: number, ofQueries = NO_TURN): OrErrno<Outcome> {
    if (this.delivery.ending) return this.native.want(NO_TURN, NO_TURN, demand);
    let turn = Math.max(this.delivery.turn, this.#turnOfCall.reads, this.#keptTurn);
    const queryTurn = Math.max(this.#turnOfCall.asks, ofQueries);
    if (turn && this.#turnsInLoans.length > 0) turn = Math.max(turn, ...this.#turnsInLoans);
    if (this.#options.stream && Math.max(turn, queryTurn) > this.#turnOnStream) {
      this.#turnOnStream = Math.max(turn, queryTurn);
      noteWait(this.#options.stream);
    }
    return this.native.want(turn, queryTurn, demand);
  }

  #receive(): void {
    if (!this.isStarted) return;
    if (this.delivery.someoneWaits && this.inbox.size === 0) {
      // Stdin may have stopped reading since we asked, and what it holds is older than the queue.
      this.terminal?.reclaimFromStdin();
      this.inbox.fill(Take.OFFER | Take.REQUESTED, this.#options.batchSize ?? Limit.BATCH);
    } else {
      this.examine();
    }
    if (this.delivery.polls.first && this.hasInput) this.delivery.polls.release();
    this.delivery.deliver();
  }

  #take(how: number, limit: number): Key[] {
    const { batches, delivery, source } = this;
    this.examine();
    // A program's own test of a reply may have stopped the client.
    if (!this.isStarted) return batches.takeNothing();
    const events = batches.take(how, limit);
    if (delivery.ending || !(batches.errno || batches.finished || source?.hasFailed)) return events;
    delivery.ending = { error: batches.errno ? systemError(batches.errno, 'read') : source?.error };
    this.matcher.release(this);
    this.#options.hasEnded?.();
    return events;
  }
}
