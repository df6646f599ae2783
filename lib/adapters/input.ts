// What termkey/readline and termkey/ink share: a stream that stands in for process.stdin.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { isatty, ReadStream } from 'node:tty';
import * as check from '../core/checks';
import { throwLater } from '../core/errors';
import { Flag, type Key, TermKey, type TermKeyOptions } from '../index';

/** It fits wherever `process.stdin` does. */
export interface TermKeyInput extends ReadStream {
  /** Where to get the mouse, the focus and queries. `setRawMode` starts and stops it. */
  readonly termkey: TermKey;
}

/** A terminal's events go to `give`, one at a time, while it is raw and `isWanted`. */
export abstract class Adapter extends Readable {
  readonly isTTY = true;
  isRaw = false;
  readonly termkey: TermKey;
  readonly #isOwn: boolean;
  #events: AsyncIterator<Key> | undefined;
  #addedFlags = 0;

  constructor(termkey: TermKey, isOwn: boolean) {
    super();
    this.termkey = termkey;
    this.#isOwn = isOwn;
  }

  protected abstract get isWanted(): boolean;

  /** The next event waits for the promise, if there is one. */
  protected abstract give(event: Key): Promise<void> | undefined;

  setRawMode(mode: boolean): this {
    const [raw, tk] = [Boolean(mode), this.termkey];
    if (raw === this.isRaw) return this;
    if (raw) {
      // In raw mode Ctrl+C is a key, which these libraries deal with themselves.
      this.#addedFlags = this.#isOwn ? 0 : Flag.CTRLC & ~tk.flags;
      tk.flags |= this.#addedFlags;
      if (!tk.isStarted) tk.start();
    }
    this.isRaw = raw;
    this.review();
    if (!raw && tk.isStarted) {
      tk.stop();
      tk.flags &= ~this.#addedFlags;
    }
    return this;
  }

  /** The process lives for as long as events are wanted, so these have nothing to do. */
  ref(): this {
    return this;
  }
  unref(): this {
    return this;
  }

  override _read(): void {
    // Events are pushed as they come.
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.setRawMode(false);
    if (this.#isOwn) this.termkey.destroy();
    done(error);
  }

  /** Call when `isWanted` may have changed. What is not read goes to the terminal's next reader. */
  protected review(): void {
    const wanted = this.isRaw && this.isWanted && !this.readableEnded;
    if (wanted === (this.#events !== undefined)) return;
    this.#events?.return?.();
    this.#events = wanted ? this.termkey[Symbol.asyncIterator]() : undefined;
    if (this.#events) this.#pump(this.#events).catch((error) => this.#fail(error));
  }

  async #pump(events: AsyncIterator<Key>): Promise<void> {
    for (let next = await events.next(); !next.done; next = await events.next()) {
      try {
        await this.give(next.value);
      } catch (error) {
        throwLater(error);
      }
    }
    if (this.#events === events) this.push(null);
  }

  #fail(error: NodeJS.ErrnoException): void {
    this.#events = undefined;
    // The program has stopped the instance itself, and `setRawMode` may start it again.
    if (error.code === 'EINVAL') this.isRaw = false;
    else this.destroy(error);
  }
}

/** The bytes of a descriptor, as Node reads them without us. */
export function plainStream(fd: number): Readable {
  if (fd === 0) return process.stdin;
  return isatty(fd) ? new ReadStream(fd) : createReadStream('', { fd, autoClose: false });
}

/** The stream itself, so that what one prompt leaves unread is there for the next. */
function withTermkey(stream: Readable, termkey: TermKey): unknown {
  const view: Readable = new Proxy(stream, {
    has: (_, name) => name === 'termkey' || name in stream,
    get(_, name) {
      const value: unknown = name === 'termkey' ? termkey : Reflect.get(stream, name);
      if (typeof value !== 'function' || name === 'constructor') return value;
      return (...args: unknown[]): unknown => {
        const result: unknown = Reflect.apply(value, stream, args);
        return result === stream ? view : result;
      };
    },
  });
  return view;
}

function instanceFor(given: unknown): TermKey {
  const options = (given === undefined ? {} : check.record('options', given)) as TermKeyOptions;
  const { keyboard = 'auto', paste = true, ctrlC = 'key', flags = 0 } = options;
  const unstarted = check.integer('flags', flags) | Flag.NOSTART;
  return new TermKey({ ...options, keyboard, paste, ctrlC, flags: unstarted });
}

export function adapt(
  given: unknown,
  Kind: new (termkey: TermKey, isOwn: boolean) => Adapter,
): TermKeyInput {
  const termkey = given instanceof TermKey ? given : instanceFor(given);
  const isPlain = termkey.fd >= 0 && !isatty(termkey.fd);
  const stream = isPlain
    ? withTermkey(plainStream(termkey.fd), termkey)
    : new Kind(termkey, termkey !== given);
  return stream as TermKeyInput;
}
