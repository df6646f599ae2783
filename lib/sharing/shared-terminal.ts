// The readers of one terminal in this thread. The election is in C, and this only tells them of it.
import { addon, type Identity, type OrErrno, type Session } from '../addon/addon';
import { settleTerminal } from '../addon/opening';
import { NO_TURN, nextTurn } from '../addon/turns';
import { family, ofFirstCopy } from '../base/copies';
import { whenStdinExists } from '../host/finding-stdin';
import { watchChildren } from '../host/signals';
import { newConversation } from '../query/late';
import type { Conversation } from '../query/reply-matcher';
import { WaitsInLoan } from './loans';
import type { StdinReader } from './stdin-client';

/** An instance or a curses screen, as the others on its terminal see it. */
export interface Member {
  readonly session: Session;
  readonly terminalId: number | undefined;
  readonly isStarted: boolean;
  /** The adapter that reads through it, while one does. */
  readonly adapter: object | undefined;
  /** It counts as beginning to read now, until the result is called. */
  beginAgain(): () => void;
  /** The roles have changed, and the terminal is about to. */
  beforeHandOver(): void;
  afterHandOver(): void;
}

/** The terminal is lent for `whileStopped`, from when this is made until `end`. */
export interface Loan {
  run<Result>(borrower: () => Result): Result;
  end(): void;
}

const STDIN = -1;
const CONTROLLING = 0;
const terminals = new Map<number, SharedTerminal>();

export class SharedTerminal {
  /** Undefined until the terminal is first asked something. */
  conversation: Conversation | undefined;
  readonly #id: number;
  /** Weak, as a forgotten instance gives the terminal back when it is collected. */
  readonly #members = new Set<WeakRef<Member>>();
  #stdin: StdinReader | undefined;
  /** Loans, and Workers that may have readers of their own. */
  #others = 0;

  private constructor(id: number) {
    this.#id = id;
    if (id !== STDIN) return;
    whenStdinExists((stream) => {
      const { StdinReader } = require('./stdin-client') as typeof import('./stdin-client');
      this.#stdin = new StdinReader(stream, (session) => this.handOver(session));
      this.#stdin.open();
      this.tidy();
    });
  }

  static of({ id, isStdin }: Pick<Identity, 'id' | 'isStdin'>): SharedTerminal {
    const key = isStdin ? STDIN : id;
    const terminal = terminals.get(key) ?? new SharedTerminal(key);
    terminals.set(key, terminal);
    return terminal;
  }

  static isInUse(id: number): boolean {
    const members = [...terminals.values()].flatMap((terminal) => terminal.#all());
    const started = members.filter((member) => member.isStarted);
    // A signal has one handler, so the other copy could not restore the terminal behind ours.
    if (started.length === 0) addon.leaveSignals();
    return started.some((member) => member.terminalId === id);
  }

  /** A Worker cannot see process.stdin, so this thread has to speak for it from now on. */
  static watchStdinForWorkers(): void {
    const terminal = SharedTerminal.of({ id: STDIN, isStdin: true });
    terminal.#others++;
    terminal.#stdin?.open();
  }

  /** Whether process.stdin wants input, whether or not it is the current reader. */
  get stdinWaits(): boolean {
    return this.#stdin?.waits ?? false;
  }

  converse(): Conversation {
    this.conversation ??= newConversation(() => this.#all().map((member) => member.session));
    return this.conversation;
  }

  join(member: Member): void {
    this.#members.add(new WeakRef(member));
    this.conversation?.introduce();
    this.#stdin?.open();
  }

  leave(member: Member): void {
    for (const each of this.#members) if (each.deref() === member) this.#members.delete(each);
  }

  /** Lets go of what only readers need, if there are none. */
  tidy(): void {
    if (this.#others > 0 || this.#all().length > 0) return;
    // The number of any other terminal may pass to a new one, of which we know nothing.
    const isOwn = this.#id === STDIN || this.#id === CONTROLLING;
    if (!isOwn && terminals.get(this.#id) === this) terminals.delete(this.#id);
    this.#stdin?.closeIfIdle();
  }

  lend(lender: Session): Loan {
    const loan = new addon.Session();
    loan.openLoan(lender);
    const unwatch = watchChildren();
    const hasStream = this.stdinWaits || this.#all().some(({ adapter }) => adapter);
    const waits = hasStream ? new WaitsInLoan((input) => this.#beginAgain(input)) : undefined;
    this.#others++;
    loan.takeTurn(nextTurn(), NO_TURN);
    this.handOver(loan);
    return {
      run: (borrower) => (waits ? waits.run(borrower) : borrower()),
      end: () => {
        waits?.end();
        loan.takeTurn(NO_TURN, NO_TURN);
        this.handOver(loan);
        loan.close();
        unwatch();
        this.#others--;
        this.tidy();
      },
    };
  }

  #beginAgain(input: unknown): (() => void) | undefined {
    const adapted = this.#all().find(({ adapter }) => adapter && adapter === input);
    return adapted ? adapted.beginAgain() : this.#stdin?.beginAgain(input);
  }

  /**
   * Call after anything that may have changed a role. It tells the readers, and between those
   * that are to rest and those that are to wake, it sets the terminal by way of `session`.
   */
  handOver(session: Session, afresh = false): OrErrno<0 | 1> {
    // A listener may destroy any member, and so each is looked for when its time comes.
    for (const member of this.#members) member.deref()?.beforeHandOver();
    this.#stdin?.beforeHandOver();
    const result = session.isOpen() ? settleTerminal(session, afresh) : 0;
    if (result === 1) this.converse().expectReplyToRestoring();
    this.#stdin?.afterHandOver();
    for (const member of this.#members) member.deref()?.afterHandOver();
    this.tidy();
    return result;
  }

  /** Call before taking events: what stdin has read and given to nobody comes first. */
  reclaimFromStdin(): void {
    this.#stdin?.giveBack();
  }

  #all(): Member[] {
    const all: Member[] = [];
    for (const each of this.#members) {
      const member = each.deref();
      if (member) all.push(member);
      else this.#members.delete(each);
    }
    return all;
  }
}

/** The first copy of the package keeps the list of terminals for all. */
export const sharedTerminal = ofFirstCopy('sharedTerminal', () => {
  family.hasTerminal = SharedTerminal.isInUse;
  process.once('worker', () => {
    const { isatty } = require('node:tty') as typeof import('node:tty');
    if (isatty(0)) SharedTerminal.watchStdinForWorkers();
  });
  return SharedTerminal.of;
});
