// The types of what the native addon provides. The addon trusts its arguments, so check them first.
import type { Dialect, Kind, Outcome, Role, Sending } from '../generated/native';

/** A string with one character, U+0000 to U+00FF, for each byte. */
export type ByteString = string;

/** A result, or the negative of an errno. */
export type OrErrno<Result> = Result | number;

type Variable = string | undefined;

/** What a terminal is to be set to. */
export interface Setup {
  readonly style: number;
  readonly modes: number;
  /** Restoring sets these kitty flags if popping ours does not work. */
  readonly kittyFlagsBefore?: number;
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
  /** The id is the same by whatever name the terminal was opened, and is 0 for the controlling one. */
  readonly id: number;
  readonly isStdin: boolean;
  /** These are the two words of `tk_claims`, which C and JavaScript share. */
  readonly claims: Int32Array;
}

/** A batch with a long paste, whose text is already a string, under the index of its record. */
export interface LargeBatch {
  readonly bytes: ByteString;
  readonly [index: number]: string | undefined;
}

/** The C side of one client. All the clients of a terminal share its descriptor, thread and queue. */
export interface NativeClient {
  /** The input's thread calls this once after `want` has given `WAIT`, when the wait is over. */
  onready: () => void;
  /** It calls this instead when another thread, or the garbage collector, has changed `role()`. */
  onrole: () => void;
  /** Returns 0 or an errno. With `ownsFd`, the client closes the descriptor in any case. */
  open(fd: number, ownsFd: boolean, dialect: Dialect, restoreOnExit: boolean, kind: Kind): number;
  /** Opens the client as a loan of the terminal that `lender` reads. The loan begins with its turn. */
  openLoan(lender: NativeClient): void;
  /**
   * `overrides` alternates names and values. Returns the `wanted` capabilities, with '' for one that
   * is absent, and for curses the capability behind each key code.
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
  /** `leads` has a `Lead` for each byte from 0x80 on, or is ''. It applies from `configure` on. */
  setCharset(leads: ByteString): void;
  close(): void;
  /** Once the client is closed, every other method throws. */
  isOpen(): boolean;

  /** Returns undefined unless the input is a terminal. Call it once, before the first `take`. */
  identify(): Identity | undefined;
  /** Starts the client, or changes its set-up. `since` is a turn. `handOver` must follow. */
  start(setup: Setup, since: number): OrErrno<0>;
  /** Gives up the client's turns and its demand too. `handOver` must follow. */
  stop(): void;
  /**
   * Says all that the client wants: the turns at which it began to read and to query, with 0 for
   * none, and the `Demand` bits that it waits for.
   */
  want(turn: number, queryTurn: number, demand: number): OrErrno<Outcome>;
  /** Returns whether another client would come first if this one had `turn`. */
  isOutranked(turn: number): boolean;
  /** Returns the role that the policy has given the client, which then counts as told. */
  role(): Role;
  /** Returns whether no other client has the same input open. */
  isAlone(): boolean;
  /**
   * Sets the terminal to match its clients' roles; with `afresh`, whatever we believe its state to
   * be. Returns 1 if restoring has asked the terminal something whose reply has yet to come.
   */
  handOver(afresh: boolean): OrErrno<0 | 1>;
  /** Says that stdin has stopped reading. Leaving raw mode may have undone an instance's settings. */
  noteRest(leftRawMode: boolean): void;
  /** Returns false unless the input is a terminal that is ours to write to. */
  write(bytes: ByteString): boolean;
  /** Writes a request that asks for DA1 `replies` times. Call `noteQueries` first. */
  sendQuery(request: ByteString, replies: number): Sending;
  /** Blocks until the replies that are due are in the queue. */
  collectReplies(): void;
  /** Says that this thread expects `change` more replies to DA1 than it has asked for, or fewer. */
  expectReplies(change: number): void;
  /** Says that `change` more OSC replies may come after the replies to DA1, or fewer. */
  expectStrings(change: number): void;
  /** Remembers the termios settings, which `close` and every ending of the process then put back. */
  overrideSettings(): OrErrno<0>;
  /**
   * While `isOpen`, events have to be examined before they can be taken. With `hasPostponed`, the
   * client is notified when it can send. `positions` is how many position reports are due.
   * `timeLeft` is how many ms its most patient query will wait: negative for ever, and 0 for none.
   */
  noteQueries(isOpen: boolean, hasPostponed: boolean, positions: number, timeLeft: number): void;
  size(): Size | undefined;
  /** Returns the user's erase character, or -1. */
  eraseByte(): number;

  /** Returns how many bytes were added. */
  append(bytes: Uint8Array, onlyWhatFits: boolean): OrErrno<number>;
  /** Puts bytes that stdin has read back at the front of the queue. */
  giveBack(bytes: Uint8Array): void;
  remaining(): number;
  isEmpty(): boolean;
  /** Returns whether `read` or `take` would get anything new. Call it after a `want` of events. */
  hasInput(): boolean;
  /** Fills the header and the records, and returns those events' bytes. `how` is `Take` bits. */
  take(how: number, limit: number): ByteString | LargeBatch;
  /** Returns whether the latest claim of an event came before another client began. */
  confirmClaim(): boolean;
  /**
   * Takes all the input as bytes, unless an instance has the terminal. Without `withEvents`, it takes
   * nothing while events are queued, so it gives at most an unfinished sequence.
   */
  takeBytes(withEvents: boolean): ByteString;
  /** Puts what forcing would give in the first record. Returns the pending bytes from `known` on. */
  peek(known: number): ByteString;
  /** Works like `take` for the next events that may be replies. `removeReplies` must follow. */
  examine(everything: boolean): ByteString;
  /** Removes each of the examined events whose byte in `isReply` is not 0. */
  removeReplies(isReply: Uint8Array): void;
  /**
   * Does the thread's work for a stream: it queues events, and with `timedOut` also an unfinished
   * sequence. Returns how many ms an unfinished sequence may yet wait, or an `Advance`.
   */
  advance(timedOut: boolean, ended: boolean): number;
  /** Reads once without blocking. Returns 1 if input has come since the last call. */
  read(): OrErrno<0 | 1>;
  /** Blocks until there is something to take or to examine; for ever if `ms` is negative. */
  block(ms: number): void;
  /** Forgets that the input had ended, and with `dropsInput` all that has been typed. */
  discard(dropsInput: boolean): void;

  // These take their keys from the first records, and leave their results in the first.
  format(format: number): string;
  /** Returns how many UTF-8 bytes of `text` were read, or 0 if it starts with no key. */
  parse(text: string, format: number): number;
  matchName(text: string): number;
  canonicalise(): void;
  compare(): number;
  nameOf(sym: number): string | undefined;
  registerName(sym: number, name: string): number;
}

export interface Addon {
  readonly Client: new () => NativeClient;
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
  /** Removes our handlers until a client next starts, unless a terminal is set up. */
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
  getSpeed(fd: number): OrErrno<number>;
  setSpeed(fd: number, rate: number): OrErrno<0>;
  /** From the lowest, the bits of `lines` are DTR, RTS, CTS, DSR, DCD and RI. */
  getLines(fd: number): OrErrno<number>;
  setLines(fd: number, lines: number, raises: boolean): OrErrno<0>;
  setBreak(fd: number, isOn: boolean): OrErrno<0>;
  tcgetpgrp(fd: number): OrErrno<number>;
  isatty(fd: number): boolean;
  constants(): Record<string, number>;
}
