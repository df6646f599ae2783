// The clients that one terminal has in this thread. C decides their roles, and this tells them.
import { addon, type Identity, type NativeClient, type OrErrno } from '../addon/addon';
import { handOverTerminal } from '../addon/opening';
import { NO_TURN, nextTurn } from '../addon/turns';
import { family, ofFirstCopy } from '../base/copies';
import { whenStdinExists, whenWorkerStarts } from '../host/finding-stdin';
import { watchChildren } from '../host/signals';
import { ReplyMatcher } from '../query/reply-matcher';
import { WaitsInLoan } from './loans';
import { StdinClient } from './stdin-client';

/** Sharing a terminal needs this much of a client. */
export interface SharingClient {
  readonly native: NativeClient;
  readonly terminalId: number | undefined;
  readonly isStarted: boolean;
  /** This adapter is reading through the client. */
  readonly adapter: object | undefined;
  /** The client counts as beginning to read now, until the result is called. */
  beginAgain(): () => void;
  /** This is called when the roles have changed, before the terminal is set to match them. */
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
  readonly matcher: ReplyMatcher = new ReplyMatcher(() => this.#all().map(({ native }) => native));
  readonly #id: number;
  /** The references are weak, as a forgotten instance gives the terminal back when it is collected. */
  readonly #clients = new Set<WeakRef<SharingClient>>();
  #stdin: StdinClient | undefined;
  /** This counts the loans, and is one higher once a Worker, which may have clients, has started. */
  #others = 0;

  private constructor(id: number) {
    this.#id = id;
    if (id !== STDIN) return;
    whenStdinExists((stream) => {
      this.#stdin = new StdinClient(stream, (native) => this.handOver(native));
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
    const clients = [...terminals.values()].flatMap((terminal) => terminal.#all());
    const started = clients.filter((client) => client.isStarted);
    // A signal has one handler, so the other copy could not restore the terminal behind ours.
    if (started.length === 0) addon.leaveSignals();
    return started.some((client) => client.terminalId === id);
  }

  /** A Worker cannot see process.stdin, so from now on this thread keeps a client open for stdin. */
  static watchStdinForWorkers(): void {
    const terminal = SharedTerminal.of({ id: STDIN, isStdin: true });
    terminal.#others++;
    terminal.#stdin?.open();
  }

  /** Tells whether process.stdin wants input, whether or not it has the terminal. */
  get stdinWaits(): boolean {
    return this.#stdin?.waits ?? false;
  }

  join(client: SharingClient): void {
    this.#clients.add(new WeakRef(client));
    this.matcher.introduce();
    this.#stdin?.open();
  }

  leave(client: SharingClient): void {
    for (const each of this.#clients) if (each.deref() === client) this.#clients.delete(each);
  }

  /** Lets go of the terminal if it has no clients left. */
  tidy(): void {
    if (this.#others > 0 || this.#all().length > 0) return;
    // Only our own terminal is remembered. The system may give another's number to a new terminal.
    const isOwn = this.#id === STDIN || this.#id === CONTROLLING;
    if (!isOwn && terminals.get(this.#id) === this) terminals.delete(this.#id);
    this.#stdin?.closeIfIdle();
  }

  lend(lender: NativeClient): Loan {
    const loan = new addon.Client();
    loan.openLoan(lender);
    const unwatch = watchChildren();
    const hasStream = this.stdinWaits || this.#all().some(({ adapter }) => adapter);
    const waits = hasStream ? new WaitsInLoan((input) => this.#beginAgain(input)) : undefined;
    this.#others++;
    loan.want(nextTurn(), NO_TURN, 0);
    this.handOver(loan);
    return {
      run: (borrower) => (waits ? waits.run(borrower) : borrower()),
      end: () => {
        waits?.end();
        loan.want(NO_TURN, NO_TURN, 0);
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
   * Call after anything that may have changed a role. It tells the clients, and between those
   * that are to rest and those that are to wake, it sets the terminal by way of `client`.
   */
  handOver(native: NativeClient, afresh = false): OrErrno<0 | 1> {
    // A listener may destroy any client, so the loops read the set as it changes, and not a copy.
    for (const client of this.#clients) client.deref()?.beforeHandOver();
    this.#stdin?.beforeHandOver();
    const result = native.isOpen() ? handOverTerminal(native, afresh) : 0;
    if (result === 1) this.matcher.expectReplyToRestoring();
    this.#stdin?.afterHandOver();
    for (const client of this.#clients) client.deref()?.afterHandOver();
    this.tidy();
    return result;
  }

  /** Call before taking events: what stdin has read and given to nobody comes first. */
  reclaimFromStdin(): void {
    this.#stdin?.giveBack();
  }

  #all(): SharingClient[] {
    const all: SharingClient[] = [];
    for (const each of this.#clients) {
      const client = each.deref();
      if (client) all.push(client);
      else this.#clients.delete(each);
    }
    return all;
  }
}

/** The first copy of the package keeps the list of terminals for all. */
export const sharedTerminal = ofFirstCopy('sharedTerminal', () => {
  family.hasTerminal = SharedTerminal.isInUse;
  whenWorkerStarts(SharedTerminal.watchStdinForWorkers);
  return SharedTerminal.of;
});
