// What the native addon provides. It trusts its arguments: check them first.
import type { Dialect, Kind, Role, Sending } from '../generated/native';

/** A string with one character, U+0000 to U+00FF, for each byte. */
export type ByteString = string;

/** A result, or the negative of an errno. */
export type OrErrno<Result> = Result | number;

type Variable = string | undefined;

/** What a terminal is to be set to. */
export interface Setup {
  readonly style: number;
  readonly modes: number;
  readonly keypadOn: ByteString;
  readonly keypadOff: ByteString;
  readonly customOn?: ByteString;
  readonly customOff?: ByteString;
}

export interface Size {
  rows: number;
  cols: number;
  width: number;
  height: number;
}

export interface Identity {
  /** The same by whatever name the terminal was opened; 0 for the controlling one. */
  readonly id: number;
  readonly isStdin: boolean;
  /** How many offered events the session has received, and whether that has to be confirmed. */
  readonly claims: Int32Array;
}

/** The texts of some of its pastes are ready, under the index of their record. */
export interface LargeBatch {
  readonly bytes: ByteString;
  readonly [index: number]: string | undefined;
}

/** One reader of an input. All sessions on a terminal share its descriptor, thread and queue. */
export interface Session {
  /** Called once after each `request` that returned 0, when there is something for its demand. */
  onready: () => void;
  /** Called, in place of `onready` too, when another thread or the collector has changed `role`. */
  onrole: () => void;
  /** Returns 0 or an errno. With `ownsFd`, the session closes the descriptor in any case. */
  open(fd: number, ownsFd: boolean, dialect: Dialect, restoreOnExit: boolean, kind: Kind): number;
  /** Opens it as a loan of the terminal that `lender` reads. The loan begins with its turn. */
  openLoan(lender: Session): void;
  /**
   * `overrides` alternates names and values. Returns the `wanted` capabilities, '' if absent, and
   * for curses the capability behind each key code.
   */
  loadTerminfo(
    term: Variable,
    terminfo: Variable,
    home: Variable,
    terminfoDirs: Variable,
    overrides: readonly (ByteString | null)[],
    wanted: readonly string[],
  ): { values: ByteString[]; keyNames: Record<number, string> };
  configure(
    flags: number,
    canonflags: number,
    bufferSize: number,
    maxPayload: number,
    waittime: number,
    sequenceTimeout: number,
    pasteTimeout: number,
  ): void;
  /** A `Lead` for each byte from 0x80 on; '' for no charset. It applies from `configure` on. */
  setCharset(leads: ByteString): void;
  close(): void;
  /** Once it is closed, every other method throws. */
  isOpen(): boolean;

  /** Undefined unless the input is a terminal. Call it once, before the first `take`. */
  identify(): Identity | undefined;
  /** Starts it, or changes what it asks of the terminal. `since` is a turn. `settle` must follow. */
  start(setup: Setup, since: number): OrErrno<0>;
  /** Gives up its turn and its request too. `settle` must follow. */
  stop(): void;
  /**
   * The session with the latest `turn` reads; 0 is none. One with a later `queryTurn` may borrow
   * the terminal. If it returns true, `settle` must follow.
   */
  takeTurn(turn: number, queryTurn: number): boolean;
  /** Whether another session would come first if this one had `turn`. */
  isOutranked(turn: number): boolean;
  /** What the election has made of it. */
  role(): Role;
  /** Whether no other session has its input open. */
  isAlone(): boolean;
  /**
   * Sets the terminal to what all its sessions ask for; with `afresh`, whatever we believe it to
   * be. Returns 1 if restoring asked the terminal something whose reply has yet to come.
   */
  settle(afresh: boolean): OrErrno<0 | 1>;
  /** Stdin has stopped reading. If it `leftRawMode`, it may have undone an instance's settings. */
  noteRest(leftRawMode: boolean): void;
  /** False unless the input is a terminal that is ours to write to. */
  write(bytes: ByteString): boolean;
  /** Like `write`, for a request that asks for DA1 `replies` times. Call `expectAnswers` first. */
  ask(request: ByteString, replies: number): Sending;
  /** Blocks until the replies that are due are in the queue. */
  collectReplies(): void;
  /** This thread expects that many fewer replies to DA1, or more if `count` is negative. */
  forgetReplies(count: number): void;
  /**
   * While `isOpen`, events have to be looked at before they can be taken. With `hasPostponed`, it
   * is notified when it can ask. `positions` is how many position reports are due. `patience` is
   * how many ms its query that may wait longest has left: negative for ever, and 0 if none waits.
   */
  expectAnswers(isOpen: boolean, hasPostponed: boolean, positions: number, patience: number): void;
  size(): Size | undefined;
  /** The user's erase character, or -1. */
  eraseByte(): number;

  /** Returns how many bytes were added. */
  append(bytes: Uint8Array, onlyWhatFits: boolean): OrErrno<number>;
  /** Puts bytes back at the front of the queue. */
  unread(bytes: Uint8Array): void;
  remaining(): number;
  isEmpty(): boolean;
  /** Fills the header and the records, and returns the bytes of those events. `how` is `Take` bits. */
  take(how: number, limit: number): ByteString | LargeBatch;
  /** Whether the latest claim came before another reader began. */
  confirmClaim(): boolean;
  /**
   * Takes all the input as bytes, unless an instance leads. Without `withEvents`, it takes nothing
   * while events are queued, so it gives at most an unfinished sequence.
   */
  takeBytes(withEvents: boolean): ByteString;
  /** Makes the first record what forcing would give. Returns the pending bytes from `known` on. */
  peek(known: number): ByteString;
  /** Like `take`, for the next events that may be replies. They stay, and `pass` must follow. */
  look(atEverything: boolean): ByteString;
  /** Removes the events that were looked at and whose byte is not 0. */
  pass(isReply: Uint8Array): void;
  /**
   * Does the thread's work where there is none: queues events, and if `timedOut` what is overdue.
   * Returns how many ms what is pending may yet wait, or an `Advance`.
   */
  advance(timedOut: boolean, ended: boolean): number;
  /** Reads once without blocking. Returns 1 if input has come since the last call. */
  read(): OrErrno<0 | 1>;
  /** Blocks until there is something to take or to look at; for ever if `ms` is negative. */
  wait(ms: number): void;
  /** Forgets that the input had ended, and with `dropsInput` all that has been typed. */
  discard(dropsInput: boolean): void;
  /** `demand` is `Demand` bits. Returns 1 if there is already something, and no call will come. */
  request(demand: number): OrErrno<0 | 1>;

  /** These take their keys from the first records, and leave results in the first. */
  format(format: number): string;
  /** Returns how many UTF-8 bytes of `text` were read; 0 if it starts with no key. */
  parse(text: string, format: number): number;
  matchName(text: string): number;
  canonicalise(): void;
  compare(): number;
  nameOf(sym: number): string | undefined;
  registerName(sym: number, name: string): number;
}

export interface Addon {
  readonly Session: new () => Session;
  /** A header and then the records of the latest batch. The next native call may overwrite it. */
  readonly records: Int32Array;
  /** Each parameter of a CSI's body, followed by its sub-parameters. */
  csiFields(body: ByteString): [number, ...number[]][];
  /** The bytes with the characters that came as keys put back. */
  unwrap(bytes: ByteString, isPasted: boolean): ByteString;
  transition(from: Setup, to: Setup): ByteString;
  localeEncoding(
    dialect: Dialect,
    all: Variable,
    ctype: Variable,
    messages: Variable,
    lang: Variable,
  ): number;
  styleForFlags(flags: number): number;
  /** What a US keyboard has where a non-Latin letter usually is, or 0. */
  baseKey(code: number): number;
  /** Microseconds on a monotonic clock. */
  now(): number;
  /** With no path, the process's own. */
  openTerminal(path: string | undefined): OrErrno<number>;
  stdinMayBeOpen(): 0 | 1;
  /** Sends what terminals have yet to take, and returns 1 if any is still behind. */
  flushOutput(): 0 | 1;

  updateSignals(): void;
  /** Removes our handlers until a session next starts, unless a terminal is set up. */
  leaveSignals(): void;
  claimSignal(signal: number): void;
  yieldSignal(signal: number): void;
  /** Returns 0 or an errno. */
  suspend(): number;
  restoreForExit(): void;

  /** Undefined on Windows. */
  termios(): TermiosCalls | undefined;
}

/** Attributes cross as words, in the order of `TermiosWord`. */
export interface TermiosCalls {
  tcgetattr(fd: number): OrErrno<number[]>;
  tcsetattr(fd: number, when: number, words: number[]): OrErrno<0>;
  cfmakeraw(words: number[]): OrErrno<number[]>;
  tcflush(fd: number, queue: number): OrErrno<0>;
  tcflow(fd: number, action: number): OrErrno<0>;
  unsentBytes(fd: number): OrErrno<number>;
  tcdrain(fd: number, done: (result: OrErrno<0>) => void): void;
  tcgetwinsize(fd: number): OrErrno<Size>;
  tcsetwinsize(fd: number, rows: number, cols: number, width: number, height: number): OrErrno<0>;
  isatty(fd: number): boolean;
  constants(): Record<string, number>;
}
