// One reader of an input, for an instance or a curses screen. It says what its program is waiting
// for, and moves events to it. Whether it is the one that reads is decided in C.
import type { OrErrno, Session, Setup } from '../addon/addon';
import type { OpenSession } from '../addon/opening';
import { LOWEST_TURN, NO_TURN, nextTurn } from '../addon/turns';
import { checkNoStrangerHas } from '../base/copies';
import { succeeded, systemError } from '../base/errors';
import type { Charset } from '../events/charset';
import type { Key } from '../events/types';
import { Demand, Limit, Role, Take } from '../generated/native';
import { watchSignals } from '../host/signals';
import { Decoder } from '../input/batches';
import { Delivery } from '../input/delivery';
import { DescriptorSource } from '../input/descriptor-source';
import { Inbox } from '../input/inbox';
import type { Emitter } from '../input/listeners';
import { NO_SOURCE, type Source } from '../input/source';
import type { InputStream } from '../input/stream-types';
import type { AskingReader } from '../query/caller';
import { newConversation } from '../query/late';
import type { Conversation } from '../query/reply-matcher';
import { noteWait } from './loans';
import { type Member, type SharedTerminal, sharedTerminal } from './shared-terminal';

export interface ReaderOptions {
  readonly readsAhead: boolean;
  /** The most events that are fetched at once. */
  readonly batchSize?: number;
  readonly stream?: InputStream | undefined;
  readonly charset?: Charset | undefined;
  readonly graphemes?: boolean;
  /** It gets `'key'`, `'end'` and `'error'`. */
  readonly emitter?: Emitter;
  /** Another reader is about to get the terminal. */
  willRest?(): void;
  /** Its settings and modes hold again. */
  hasWoken?(): void;
  /** The terminal has been set up again after the process was stopped. It must call no program. */
  wasContinued(): void;
  /** Its modes have been sent again after a resize. It must call no program. */
  wasRefreshed?(): void;
  hasEnded?(): void;
}

const givesModes = (role: Role): boolean => role === Role.ACTIVE || role === Role.HOLDS_MODES;

export class Reader implements AskingReader, Member {
  readonly session: Session;
  readonly source: Source;
  readonly decoder: Decoder;
  readonly inbox: Inbox;
  readonly delivery: Delivery;
  /** Undefined unless the input is a terminal. */
  readonly terminal: SharedTerminal | undefined;
  readonly terminalId: number | undefined;
  role = Role.RESTS;
  isStarted = false;
  adapter: object | undefined;
  readonly #options: ReaderOptions;
  /** For an input that is no terminal. */
  #conversation: Conversation | undefined;
  #keepsAlive = true;
  #turn = NO_TURN;
  #queryTurn = NO_TURN;
  readonly #turnOfCall = { reads: NO_TURN, asks: NO_TURN };
  #keptTurn = NO_TURN;
  /** The turns that `beginAgain` has given it. */
  #turnsInLoans: number[] = [];

  constructor({ session, fd, terminal }: OpenSession<never>, options: ReaderOptions) {
    const ready = this.#receive.bind(this);
    this.session = session;
    this.#options = options;
    if (options.stream) {
      const { StreamSource } =
        require('../input/stream-source') as typeof import('../input/stream-source');
      this.source = new StreamSource(options.stream, session, ready);
    } else {
      this.source = fd >= 0 ? new DescriptorSource(session, ready) : NO_SOURCE;
    }
    this.decoder = new Decoder(session, options.charset, {
      wasContinued: options.wasContinued,
      wasRefreshed() {
        // Under ConPTY, Node learns of a resize only from the record that we have just read.
        if (process.platform === 'win32') process.nextTick(() => process.emit('SIGWINCH'));
        options.wasRefreshed?.();
      },
    });
    this.inbox = new Inbox({
      decoder: this.decoder,
      session,
      claims: terminal?.claims,
      clusterer: options.graphemes
        ? new (require('../events/graphemes') as typeof import('../events/graphemes')).Clusterer()
        : undefined,
      take: (how, limit) => this.#take(how, limit),
    });
    this.delivery = new Delivery(this.inbox, options.emitter, {
      demandChanged: () => this.reviewDemand(),
      isOutranked: (turn) => session.isOutranked(turn),
    });
    this.terminal = terminal && sharedTerminal(terminal);
    this.terminalId = terminal?.id;
    this.terminal?.join(this);
    session.onrole = () => {
      this.terminal?.handOver(session);
      ready();
    };
  }

  get hasModes(): boolean {
    return givesModes(this.role);
  }

  /** Undefined until the input is first asked something. */
  get conversation(): Conversation | undefined {
    return this.terminal?.conversation ?? this.#conversation;
  }

  converse(): Conversation {
    if (this.terminal) return this.terminal.converse();
    this.#conversation ??= newConversation(() => (this.session.isOpen() ? [this.session] : []));
    return this.#conversation;
  }

  /**
   * Starts it, or changes what it asks of the terminal. It counts as having started at the turn
   * `since`. With `afresh`, the terminal is set up again whatever we believe its state to be.
   */
  start(setup: Setup, since: number, afresh = false): void {
    if (!this.isStarted && this.terminalId !== undefined) checkNoStrangerHas(this.terminalId);
    succeeded(this.session.start(setup, since), 'start');
    if (!this.isStarted) {
      this.isStarted = true;
      this.source.start();
      this.delivery.setRunning(this.source !== NO_SOURCE);
      this.#tellTurn();
    }
    if (this.terminal) watchSignals();
    const result = this.#settle(afresh);
    if (result < 0) throw systemError(result, 'tcsetattr');
    this.reviewDemand();
  }

  /** Those who wait go on waiting. */
  stop(): void {
    if (!this.isStarted) return;
    this.isStarted = false;
    this.role = Role.RESTS;
    this.#turn = this.#queryTurn = NO_TURN;
    this.delivery.setRunning(false);
    this.source.stop();
    this.session.stop();
    this.#settle(false);
  }

  close(): void {
    this.delivery.release();
    this.conversation?.release(this);
    this.delivery.clear();
    this.terminal?.leave(this);
    this.session.close();
    this.terminal?.tidy();
  }

  /** Whether the process is to live on while someone waits for events. */
  keepProcessAlive(keeps: boolean): void {
    this.#keepsAlive = keeps;
    this.reviewDemand();
  }

  /** For a call that reads or asks before it returns. One that asks gives the reader no keys. */
  withTurn<Result>(turn: number, call: () => Result, purpose: 'reads' | 'asks' = 'reads'): Result {
    const before = this.#turnOfCall[purpose];
    this.#turnOfCall[purpose] = Math.max(before, turn);
    try {
      this.#reviewTurn();
      return call();
    } finally {
      this.#turnOfCall[purpose] = before;
      this.reviewDemand();
    }
  }

  /**
   * Call within `withTurn`. Stdin cannot read before the event loop goes on, so until then the
   * terminal need not be given back to it between two blocking calls.
   */
  keepTurnFromStdin(): void {
    if (!this.terminal?.stdinWaits) return;
    if (!this.#keptTurn) {
      setImmediate(() => {
        this.#keptTurn = NO_TURN;
        this.reviewDemand();
      });
    }
    this.#keptTurn = this.#turnOfCall.reads;
  }

  beginAgain(): () => void {
    const turn = nextTurn();
    this.#turnsInLoans.push(turn);
    this.reviewDemand();
    return () => {
      this.#turnsInLoans = this.#turnsInLoans.filter((each) => each !== turn);
      this.reviewDemand();
    };
  }

  examine(): void {
    const { conversation } = this;
    if (!conversation) return;
    conversation.sendPostponed(this);
    if (!conversation.isOpen) return;
    conversation.examine({
      // A program's test of a reply may destroy the instance.
      look: (atEverything) => (this.session.isOpen() ? this.decoder.look(atEverything) : []),
      arrival: () => this.decoder.lookedArrival,
      pass: (isReply) => this.session.isOpen() && this.session.pass(isReply),
    });
  }

  reviewDemand(): void {
    this.#reviewTurn();
    if (!this.isStarted) return;
    const { delivery } = this;
    const queries = this.conversation?.waiting(this);
    // Those who wait are served first from what is here, and then say what they still want.
    const wantsEvents = delivery.someoneWaits && !delivery.ending && this.inbox.size === 0;
    let demand = queries ? Demand.REPLIES : 0;
    if (wantsEvents) {
      this.terminal?.reclaimFromStdin();
      demand |= this.#options.readsAhead ? Demand.EVENTS | Demand.READ_AHEAD : Demand.EVENTS;
    }
    const waits = this.#keepsAlive && delivery.someoneWaits && !delivery.ending;
    if (waits || queries?.keepingAlive) {
      demand |= Demand.KEEP_ALIVE;
    }
    this.source.request(demand);
  }

  beforeHandOver(): void {
    if (!this.hasModes || givesModes(this.session.role())) return;
    this.role = Role.RESTS;
    this.#options.willRest?.();
  }

  afterHandOver(): void {
    const before = this.role;
    if (this.isStarted) this.role = this.session.role();
    // Restoring has read the replies that were on their way.
    if (this.role !== Role.ACTIVE) this.examine();
    if (this.hasModes && this.role !== before) this.#options.hasWoken?.();
  }

  #settle(afresh: boolean): OrErrno<0 | 1> {
    if (this.terminal) return this.terminal.handOver(this.session, afresh);
    if (this.isStarted) this.role = Role.ACTIVE;
    return this.session.settle(afresh);
  }

  #reviewTurn(): void {
    if (this.#tellTurn()) this.terminal?.handOver(this.session);
  }

  /** Returns whether that has changed anyone's role. */
  #tellTurn(): boolean {
    if (!this.isStarted) return false;
    if (!this.terminal) {
      const turn = Math.max(this.delivery.turn, this.#turnOfCall.asks);
      if (turn > this.#turn) noteWait(this.#options.stream);
      this.#turn = Math.max(turn, this.#turn);
      return false;
    }
    const queries = this.conversation?.waiting(this);
    // Another reader has begun between the steps of a query that the program is waiting for.
    if (this.role !== Role.ACTIVE && queries?.postponed.size && queries.turn > LOWEST_TURN) {
      queries.renew(nextTurn());
    }
    let turn = Math.max(this.delivery.turn, this.#turnOfCall.reads, this.#keptTurn);
    if (turn) turn = Math.max(turn, this.#turnsInLoans.at(-1) ?? NO_TURN);
    let queryTurn = Math.max(this.#turnOfCall.asks, queries?.turn ?? NO_TURN);
    if (this.delivery.ending) turn = queryTurn = NO_TURN;
    if (turn === this.#turn && queryTurn === this.#queryTurn) return false;
    this.#turn = turn;
    this.#queryTurn = queryTurn;
    return this.session.takeTurn(turn, queryTurn);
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
    this.delivery.deliver();
  }

  #take(how: number, limit: number): Key[] {
    const { decoder, delivery, source } = this;
    this.examine();
    // A program's test of a reply may have stopped us.
    if (!this.isStarted) return decoder.takeNothing();
    const events = decoder.take(how, limit);
    if (delivery.ending || !(decoder.errno || decoder.finished || source.hasFailed)) return events;
    delivery.ending = { error: decoder.errno ? systemError(decoder.errno, 'read') : source.error };
    this.conversation?.release(this);
    this.#options.hasEnded?.();
    return events;
  }
}
