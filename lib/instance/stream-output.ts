// Keeps the terminal behind an output stream in the modes that were asked for.
import { addon, type ByteString, type Setup } from '../addon/addon';
import { handOverTerminal, type OpenClient, openClient } from '../addon/opening';
import { LOWEST_TURN, NO_TURN, nextTurn } from '../addon/turns';
import { checkNoStrangerHas } from '../base/copies';
import { succeeded } from '../base/errors';
import { Dialect, Outcome } from '../generated/native';
import { watchSignals } from '../host/signals';
import type { OutputStream } from '../input/stream-types';

export interface Output {
  /** This is true if the terminal is the process's own stdout or stderr. */
  readonly isLocal: boolean;
  /** Returns false if there is no terminal to write to. */
  write(bytes: ByteString): boolean;
  /** The stream has yet to bring this many replies to DA1, which restoring must read first. */
  noteRepliesDue?(count: number): void;
  setUp(setup: Setup, afresh: boolean): void;
  /** Turns the modes off. Returns the input that it read while it waited for the last reports. */
  restore(): ByteString;
  /** After this, nothing is restored at exit. */
  close(): void;
}

const NOTHING: Setup = { style: 0, modes: 0, keypadOn: '', keypadOff: '' };
const toRestore = new Set<Output>();

function restoreAll(): void {
  for (const output of toRestore) output.restore();
}

class RemoteOutput implements Output {
  readonly isLocal = false;
  readonly #stream: OutputStream & { writable?: boolean; destroyed?: boolean };
  readonly #restoreOnExit: boolean;
  #sent = NOTHING;

  constructor(stream: OutputStream, restoreOnExit: boolean) {
    this.#stream = stream;
    this.#restoreOnExit = restoreOnExit;
  }

  /** A write to a stream that has ended would raise an error on it. */
  write(bytes: ByteString): boolean {
    if (this.#stream.writable === false || this.#stream.destroyed) return false;
    if (bytes) this.#stream.write(Buffer.from(bytes, 'latin1').toString());
    return true;
  }

  setUp(setup: Setup, afresh: boolean): void {
    if (afresh) this.#switchTo(NOTHING);
    if (this.#restoreOnExit) {
      if (toRestore.size === 0) process.on('exit', restoreAll);
      toRestore.add(this);
    }
    this.#switchTo(this.#stream.isTTY ? setup : { ...setup, keypadOn: '', keypadOff: '' });
  }

  restore(): ByteString {
    this.close();
    this.#switchTo(NOTHING);
    return '';
  }

  close(): void {
    if (toRestore.delete(this) && toRestore.size === 0) process.removeListener('exit', restoreAll);
  }

  #switchTo(setup: Setup): void {
    const before = this.#sent;
    this.#sent = setup;
    this.write(addon.transition(before, setup));
  }
}

/** The modes go by way of C, which can undo them on a signal. The termios settings stay the program's. */
class LocalOutput implements Output {
  readonly isLocal = true;
  #open: OpenClient<never> | undefined;
  #repliesDue = 0;

  constructor(open: OpenClient<never>) {
    this.#open = open;
  }

  write(bytes: ByteString): boolean {
    return this.#open?.native.write(bytes) ?? false;
  }

  noteRepliesDue(count: number): void {
    if (count !== this.#repliesDue) this.#open?.native.expectReplies(count - this.#repliesDue);
    this.#repliesDue = count;
  }

  setUp(setup: Setup, afresh: boolean): void {
    const native = this.#open?.native;
    if (!native) return;
    checkNoStrangerHas(this.#open!.terminal!.id);
    succeeded(native.start({ ...setup, style: 0 }, nextTurn()), 'start');
    // The program reads, by way of its stream, so the terminal is not left to a pager.
    native.want(LOWEST_TURN, NO_TURN, 0);
    handOverTerminal(native, afresh);
    if (native.want(NO_TURN, NO_TURN, 0) === Outcome.HAND_OVER) handOverTerminal(native);
    watchSignals();
  }

  restore(): ByteString {
    const native = this.#open?.native;
    if (!native) return '';
    native.stop();
    handOverTerminal(native);
    return native.takeBytes(true);
  }

  close(): void {
    this.#open?.native.close();
    this.#open = undefined;
  }
}

export function outputFor(stream: OutputStream & { fd?: unknown }, restoreOnExit: boolean): Output {
  const { fd } = stream;
  if (stream.isTTY && (fd === 1 || fd === 2)) {
    const open = openClient({ fd, term: '', terminfo: [], restoreOnExit }, Dialect.DEFAULT, []);
    if (open.terminal) return new LocalOutput(open);
    open.native.close();
  }
  return new RemoteOutput(stream, restoreOnExit);
}
