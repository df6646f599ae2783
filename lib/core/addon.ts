// Loads the native addon, and describes it. It trusts its arguments: check them first.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Dialect } from '../generated/native';

/** A string with one character, U+0000 to U+00FF, for each byte. */
export type ByteString = string;

export const utf8Bytes = (text: string): ByteString => Buffer.from(text).toString('latin1');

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
}

/** The texts of some of its pastes are ready, under the index of their record. */
export interface LargeBatch {
  readonly bytes: ByteString;
  readonly [index: number]: string | undefined;
}

/** One native instance: a decoder, its input, and the reader thread. */
export interface Session {
  /** Called once after each `request` that returned 0, when there is something to take. */
  onready: () => void;
  /** Returns 0 or an errno. With `ownsFd`, the session closes the descriptor in any case. */
  open(fd: number, ownsFd: boolean, dialect: Dialect, restoreOnExit: boolean): number;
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
  /** A `Lead` for each byte from 0x80 on; '' for no charset. */
  setCharset(leads: ByteString): void;
  close(): void;

  /** Undefined unless the input is a terminal. */
  identify(): Identity | undefined;
  /** Sets the terminal up, or changes its set-up; with `afresh`, all of it. Returns 0 or an errno. */
  start(setup: Setup, afresh: boolean): number;
  /** Returns whether restoring asked the terminal something whose reply has yet to come. */
  stop(): boolean;
  /** Before stopping: the settings that are found at the next start will not be the user's. */
  lend(): void;
  /** The session with the latest turn reads the terminal; 0 is none. This also undoes `pause`. */
  takeTurn(turn: number): void;
  /** False unless the input is a terminal that is ours to write to. */
  write(bytes: ByteString): boolean;
  /** Changes how many replies to DA1 the terminal owes, to whichever of its sessions. */
  expectReplies(change: number): void;
  /**
   * Tells the decoder how many position reports are due, and how many ms the query that may wait
   * longest has left: negative for ever, and 0 if none waits.
   */
  expectAnswers(positions: number, patience: number): void;
  size(): Size | undefined;
  /** The user's erase character, or -1. */
  eraseByte(): number;
  /** Drops what the terminal holds unread. */
  dropInput(): void;

  /** Returns how many bytes were added. */
  append(bytes: Uint8Array, onlyWhatFits: boolean): OrErrno<number>;
  remaining(): number;
  /** Fills the header and the records, and returns the bytes of those events. */
  take(force: boolean, limit: number): ByteString | LargeBatch;
  /** Makes the first record what forcing would give. Returns the pending bytes from `known` on. */
  peek(known: number): ByteString;
  /** Removes the bytes that make no event yet. All events must have been taken. */
  takePending(): ByteString;
  /**
   * Does the thread's work where there is none: queues events, and if `timedOut` what is overdue.
   * Returns how many ms what is pending may yet wait, or an `Advance`. The header's count tells
   * whether there is anything to take.
   */
  advance(timedOut: boolean, ended: boolean): number;
  /** Ends the thread and reads once without blocking. Returns 1 if bytes came. */
  read(): OrErrno<0 | 1>;
  /** Ends the thread and blocks until there is something to take; for ever if `ms` is negative. */
  wait(ms: number): void;
  /** Ends the thread, and forgets all input that has been read and that it had ended. */
  discard(): void;

  /** Starts the thread. Returns 1 if there is already something to take, and no call will come. */
  request(keepAlive: boolean): OrErrno<0 | 1>;
  /** Lets the process end. */
  rest(): void;
  /** Ends the thread. */
  pause(): void;
  /** Makes the events that the thread queued bytes again. */
  rewind(): void;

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

interface Addon {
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
  catchUp(): 0 | 1;

  updateSignals(): void;
  claimSignal(signal: number): void;
  yieldSignal(signal: number): void;
  countLoan(change: 1 | -1): void;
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

/** What node-gyp-build would choose in the usual cases, which saves the 3 ms that it takes. */
function usualPath(root: string): string | undefined {
  const { env, platform, arch } = process;
  if (env.TERMKEY_PREBUILD || env.PREBUILDS_ONLY || env.LIBC) return undefined;
  const built = `${root}/build/Release/termkey.node`;
  if (existsSync(built)) return built;
  if (existsSync(`${root}/build/Debug`)) return undefined;
  const libc = platform !== 'linux' ? '' : existsSync('/etc/alpine-release') ? '.musl' : '.glibc';
  const prebuilt = `${root}/prebuilds/${platform}-${arch}/termkey${libc}.node`;
  return existsSync(prebuilt) ? prebuilt : undefined;
}

function load(): Addon {
  try {
    const path = usualPath(dirname(__dirname));
    return path ? require(path) : require('node-gyp-build')(join(__dirname, '..'));
  } catch (cause) {
    const message = [
      `termkey could not load its native addon for ${process.platform}-${process.arch}.`,
      `Reason: ${(cause instanceof Error ? cause.message : String(cause)).trim()}`,
      'To build it, install Python 3 and a C++ compiler (with make, or Visual Studio), and run:',
      '  npm rebuild termkey',
      'If this program is bundled, leave termkey out of the bundle (esbuild: --external:termkey).',
    ];
    throw Object.assign(new Error(message.join('\n'), { cause }), { code: 'ERR_TERMKEY_LOAD' });
  }
}

export const addon: Addon = load();
