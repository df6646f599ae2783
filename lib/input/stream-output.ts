// Keeps the terminal behind an output stream in the modes that were asked for.
import { addon, type ByteString } from '../core/addon';
import type { OutputStream } from './stream-types';

const toRestore = new Set<StreamOutput>();

function restoreAll(): void {
  for (const output of toRestore) output.restore();
}

export class StreamOutput {
  readonly #stream: OutputStream & { writable?: boolean; destroyed?: boolean };
  readonly #keypad: { readonly smkx: ByteString; readonly rmkx: ByteString };
  readonly #restoreOnExit: boolean;
  #modes: number | undefined;

  constructor(
    stream: OutputStream,
    keypad: { readonly smkx: ByteString; readonly rmkx: ByteString },
    restoreOnExit: boolean,
  ) {
    this.#stream = stream;
    this.#keypad = stream.isTTY ? keypad : { smkx: '', rmkx: '' };
    this.#restoreOnExit = restoreOnExit;
  }

  /** A write to a stream that has ended would raise an error on it. */
  write(bytes: ByteString): boolean {
    if (this.#stream.writable === false || this.#stream.destroyed) return false;
    if (bytes) this.#stream.write(bytes);
    return true;
  }

  setUp(modes: number): void {
    const before = this.#modes;
    this.#modes = modes;
    if (before === undefined && this.#restoreOnExit) {
      if (toRestore.size === 0) process.on('exit', restoreAll);
      toRestore.add(this);
    }
    const keypad = before === undefined ? this.#keypad.smkx : '';
    this.write(addon.modeTransition(before ?? 0, modes) + keypad);
  }

  restore(): void {
    const before = this.#modes;
    this.#modes = undefined;
    this.forget();
    if (before !== undefined) this.write(addon.modeTransition(before, 0) + this.#keypad.rmkx);
  }

  /** The other end has gone, so there is nothing to restore at exit. */
  forget(): void {
    if (toRestore.delete(this) && toRestore.size === 0) process.removeListener('exit', restoreAll);
  }
}
