/// <reference lib="esnext.disposable" preserve="true" />

import { nextTurn } from './addon/turns';
import * as check from './base/checks';
import { abortError, stoppedError } from './base/errors';
import { letAssign } from './events/methods';
import type { Key } from './events/types';
import { BatchIterator, type BatchOptions, KeyIterator } from './input/iterator';
import { watchKeyListeners } from './input/listeners';
import type { InputStream } from './input/stream-types';
import { CheckedOptions } from './instance/checked-options';
import type { HeldNames } from './instance/held-names';
import { Instance } from './instance/instance';
import { type CurrentModes, changeModes, MODE_OPTIONS, type Modes } from './instance/modes';
import type { AbstractOptions, StreamOptions, TermKeyOptions } from './instance/options';
import { poll } from './instance/polling';
import type { GetkeyResult } from './instance/result';
import * as synchronous from './instance/synchronous';
import { INSTANCE, KeyNotation } from './key-notation';
import { makeQueries, type Queries } from './query/methods';

// A subclass may override the member of an interface with a field or with a getter. That of a class
// would allow only one of the two.
export interface TermKey {
  /**
   * Holds the `name`s of the keys that are down, in the order pressed, as of the last event
   * delivered. It needs `releases: true`, and stays empty where the terminal sends no releases.
   */
  readonly held: HeldNames;
}

/**
 * Reads keys and other events from a terminal, and puts the terminal back however the program ends.
 *
 * @example
 * const tk = new TermKey({ flags: Flag.CTRLC });
 * for await (const key of tk) if (key.is('ctrl+c')) break;
 * tk.destroy();
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the static block defines `held`
export class TermKey extends KeyNotation {
  readonly #instance: Instance;
  #queries: Queries | undefined;

  static {
    function get(this: TermKey): ReadonlySet<string> {
      return this.#instance.setup.heldNames;
    }
    Object.defineProperty(TermKey.prototype, 'held', { get, configurable: true });
    letAssign(TermKey.prototype, ['held']);
    watchKeyListeners(
      TermKey.prototype,
      (tk) => tk.#instance.requireInput('on'),
      (tk, added) => tk.#instance.client.delivery.listenersChanged(added),
    );
  }

  /**
   * Reads standard input, or `options.fd`. It sets the terminal up at once, unless `Flag.NOSTART`
   * is set.
   */
  constructor(options?: TermKeyOptions);
  /** Reads `fd`. This form takes the same arguments as libtermkey's `termkey_new`. */
  constructor(fd: number | 'tty', flags?: number);
  constructor(first?: unknown, flags?: unknown) {
    super();
    this.#instance = new Instance(CheckedOptions.forDescriptor(first, flags), this);
  }

  /**
   * Makes an instance with no descriptor, which decodes only what you give to `decode` and
   * `pushBytes`. `term` names a terminfo entry, or is `null` for none.
   */
  static abstract(term: string | null, flagsOrOptions?: number | AbstractOptions): TermKey {
    return new TermKey(CheckedOptions.abstract(term, flagsOrOptions) as TermKeyOptions);
  }

  /**
   * Reads a stream, such as an SSH channel, with timeouts and back-pressure. Modes and queries go
   * to `options.output`. Neither stream is ever closed, and Ctrl+C is always a key.
   */
  static fromStream(
    stream: InputStream | AsyncIterable<Uint8Array | string>,
    options?: StreamOptions,
  ): TermKey {
    return new TermKey(CheckedOptions.forStream(stream, options) as TermKeyOptions);
  }

  /**
   * Resolves to the next event, or to `null` at end of input and after `destroy()`. Concurrent
   * calls resolve in order. An abort rejects the promise and loses no key. `stop()` rejects it with
   * `EINVAL`.
   */
  waitkey(options?: { readonly signal?: AbortSignal | undefined }): Promise<Key | null> {
    const { delivery } = this.#instance.client;
    let signal: AbortSignal | undefined;
    try {
      if (options !== undefined) {
        signal = check.signalOption(options);
        if (signal?.aborted) throw abortError(signal.reason);
      }
      const key = delivery.takeAtOnce();
      if (key !== undefined) return Promise.resolve(key);
      this.#checkReadable();
    } catch (error) {
      return Promise.reject(error);
    }
    return delivery.wait({ turn: nextTurn(), signal });
  }

  /**
   * Yields every event until the input ends. Leaving the loop loses no key, and does not destroy
   * the instance.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<Key> {
    return new KeyIterator(this.#instance.client.delivery, this.#checkForLoop('for await'));
  }

  /**
   * Yields arrays of all the events that have arrived so far, so that a program can draw once for
   * each array. An array is never empty.
   */
  batches(options?: BatchOptions): AsyncIterableIterator<Key[]> {
    const { coalesce = false, signal } = check.options('options', options, ['coalesce', 'signal']);
    return new BatchIterator(this.#instance.client.delivery, this.#checkForLoop('batches'), {
      coalesce: check.boolean('coalesce', coalesce),
      signal: check.abortSignal(signal),
    });
  }

  /** Blocks until the next event. Returns `null` at end of input, and `undefined` on timeout. */
  waitkeySync(): Key | null;
  waitkeySync(options?: { readonly timeout?: number | undefined }): Key | null | undefined;
  waitkeySync(options?: unknown): Key | null | undefined {
    const { timeout = Infinity } = check.options('options', options, ['timeout']);
    return synchronous.waitkeySync(this.#instance, check.milliseconds('timeout', timeout));
  }

  /**
   * Takes one event from the buffer, with no I/O. If the buffer holds only the start of a sequence,
   * `result` is `Result.AGAIN`, and `key` is a preview of what `getkeyForce` would return.
   */
  getkey(): GetkeyResult {
    return synchronous.getkey(this.#instance, false);
  }

  /** Works like `getkey`, but decodes an unfinished sequence as it stands. */
  getkeyForce(): Exclude<GetkeyResult, { result: 'again' }> {
    return synchronous.getkey(this.#instance, true) as Exclude<GetkeyResult, { result: 'again' }>;
  }

  /**
   * Resolves to `true` once `advisereadable` or `getkey` has something to get, or the input has ended,
   * and to `false` after `timeout`. It takes no key. An unfinished sequence that is already in the
   * buffer does not count.
   */
  async poll(options?: {
    readonly timeout?: number | undefined;
    readonly signal?: AbortSignal | undefined;
  }): Promise<boolean> {
    const given = check.options('options', options, ['timeout', 'signal']);
    const timeout = check.milliseconds('timeout', given.timeout ?? Infinity);
    const signal = check.abortSignal(given.signal);
    if (signal?.aborted) throw abortError(signal.reason);
    this.#checkReadable('poll');
    return poll(this.#instance.client, timeout, signal);
  }

  /**
   * Reads once into the buffer, and never blocks. Returns `Result.AGAIN` if it read any bytes, and
   * `Result.NONE` if not.
   */
  advisereadable(): 'again' | 'none' {
    return synchronous.advisereadable(this.#instance);
  }

  /**
   * Adds bytes to the buffer for `getkey`, and returns how many fitted. A string is encoded as
   * UTF-8.
   */
  pushBytes(bytes: Uint8Array | string): number {
    return synchronous.pushBytes(this.#instance, check.bytes('bytes', bytes));
  }

  /** Decodes input of any length. An unfinished sequence is kept for the next call. */
  decode(bytes: Uint8Array | string): Key[] {
    return synchronous.decode(this.#instance, check.bytes('bytes', bytes));
  }

  /**
   * Returns the remaining events. An unfinished sequence is decoded as it stands, so a lone ESC
   * becomes Escape.
   */
  flush(): Key[] {
    return synchronous.flush(this.#instance);
  }

  /**
   * Sets up the terminal's termios settings, keypad and modes. If the instance is already started,
   * it sets them all again, which helps after a child has reset the terminal.
   */
  start(): void {
    this.#instance.start();
  }

  /** Restores the terminal. Once this returns, the instance takes no more input from it. */
  stop(): void {
    this.#instance.stop();
  }

  /**
   * Restores the terminal and frees everything. Calling it again is safe, but other methods throw
   * afterwards.
   */
  destroy(): void {
    this.#instance.destroy();
  }

  /** Calls `destroy()` at the end of a `using` declaration's scope. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /**
   * Restores the terminal, awaits `borrower`, and then takes the terminal back, even if `borrower`
   * throws. Use it to run an editor or a pager. Pending reads, loops and listeners are paused
   * meanwhile.
   */
  async whileStopped<Result>(borrower: () => Result): Promise<Awaited<Result>> {
    this.#instance.native('whileStopped');
    check.callable('borrower', borrower);
    return await this.#instance.lend(borrower);
  }

  /**
   * Does what Ctrl+Z usually does: it restores the terminal and stops the job. It returns after
   * `fg` or `bg`.
   */
  suspend(): void {
    this.#instance.suspend();
  }

  /** Changes the modes that you name, and leaves the others as they are. */
  setModes(modes: Modes): void {
    const { setup } = this.#instance;
    const changes = check.options('modes', check.record('modes', modes), MODE_OPTIONS);
    const changed = changeModes(setup.modes, changes);
    this.#instance.native('setModes');
    setup.modes = changed;
    setup.update();
  }

  /** Returns the modes that have been asked for. */
  get modes(): CurrentModes {
    return this.#instance.setup.modes;
  }

  /** Asks the terminal questions, as in `await tk.query.cursorPosition()`. */
  get query(): Queries {
    this.#queries ??= makeQueries(this.#instance);
    return this.#queries;
  }

  /** Returns the descriptor that is read, or -1 if there is none. */
  get fd(): number {
    return this.#instance.fd;
  }

  /** Tells whether the instance is between `start()` and `stop()`. */
  get isStarted(): boolean {
    return this.#instance.state === 'started';
  }

  /** Holds the `Flag` bits. Setting a value with neither `RAW` nor `UTF8` keeps the encoding. */
  get flags(): number {
    return this.#instance.settings.flags;
  }
  set flags(flags: number) {
    this.#configure('flags', () => this.#instance.settings.setFlags(flags));
    this.#instance.setup.update();
  }

  /** Holds the `Canon` bits. */
  get canonflags(): number {
    return this.#instance.settings.canonflags;
  }
  set canonflags(flags: number) {
    this.#configure('canonflags', () => this.#instance.settings.setCanonflags(flags));
  }

  /** A lone Escape waits this many milliseconds for the rest of a sequence. */
  get waittime(): number {
    const waittime = this.#instance.settings.waittimeInForce;
    return waittime < 0 ? Infinity : waittime;
  }
  set waittime(milliseconds: number) {
    this.#configure('waittime', () => this.#instance.settings.setWaittime(milliseconds));
  }

  /** `pushBytes` and `advisereadable` may buffer this many bytes. */
  get bufferSize(): number {
    return this.#instance.settings.bufferSize;
  }
  set bufferSize(size: number) {
    this.#configure('bufferSize', () => this.#instance.settings.setBufferSize(size));
  }

  /** Returns how many bytes of `bufferSize` are free. */
  get bufferRemaining(): number {
    return this.#instance.native('bufferRemaining').remaining();
  }

  /** @internal */
  get [INSTANCE](): Instance {
    return this.#instance;
  }

  #checkForLoop(method: string): () => boolean {
    const instance = this.#instance;
    instance.requireInput(method);
    return () => {
      if (instance.state !== 'destroyed') this.#checkReadable();
      return instance.state !== 'destroyed';
    };
  }

  #checkReadable(method = 'waitkey'): void {
    this.#instance.requireInput(method);
    if (this.#instance.state === 'stopped') throw stoppedError(method);
  }

  #configure(property: string, change: () => void): void {
    const native = this.#instance.native(property);
    change();
    this.#instance.settings.applyTo(native);
  }
}
