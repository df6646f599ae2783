/// <reference lib="esnext.disposable" preserve="true" />
import * as check from './core/checks';
import { abortError, stoppedError } from './core/errors';
import { nextTurn } from './core/turns';
import { BatchIterator, type BatchOptions, KeyIterator } from './delivery/iterator';
import { watchKeyListeners } from './delivery/listeners';
import type { Key } from './events/types';
import { Instance } from './instance/instance';
import { CheckedOptions } from './instance/options';
import type { GetkeyResult } from './instance/result';
import * as synchronous from './instance/synchronous';
import { INSTANCE, KeyNotation } from './key-notation';
import type { AbstractOptions, StreamOptions, TermKeyOptions } from './options';
import type { InputStream } from './sources/stream-types';
import { type CurrentModes, changeModes, MODE_OPTIONS, type Modes } from './terminal/modes';
import type { Queries } from './terminal/queries';

/**
 * Reads keys and other events from a terminal, and puts the terminal back however the program ends.
 *
 * @example
 * const tk = new TermKey({ flags: Flag.CTRLC });
 * for await (const key of tk) if (key.is('ctrl+c')) break;
 * tk.destroy();
 */
export class TermKey extends KeyNotation {
  readonly #instance: Instance;
  #queries: Queries | undefined;

  static {
    watchKeyListeners(
      TermKey.prototype,
      (tk) => tk.#instance.requireInput('on'),
      (tk) => tk.#instance.reader.delivery.listenersChanged(),
    );
  }

  /** Reads standard input, or `options.fd`, and starts unless `Flag.NOSTART` is set. */
  constructor(options?: TermKeyOptions);
  /** The same with the arguments of `termkey_new`. */
  constructor(fd: number | 'tty', flags?: number);
  constructor(first?: unknown, flags?: unknown) {
    super();
    this.#instance = new Instance(CheckedOptions.forDescriptor(first, flags), this);
  }

  /** An instance with no descriptor, for `decode` and `pushBytes`. `null` is no terminfo entry. */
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
   * The next event, or `null` at end of input and after `destroy()`. Concurrent calls resolve in
   * order. An abort rejects and loses no key, and `stop()` rejects with `EINVAL`.
   */
  waitkey(options?: { readonly signal?: AbortSignal | undefined }): Promise<Key | null> {
    const { delivery } = this.#instance.reader;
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

  /** Every event until the input ends. Leaving the loop loses no key, and does not destroy. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Key> {
    return new KeyIterator(this.#instance.reader.delivery, this.#checkForLoop('for await'));
  }

  /** Like the iterator, but each step gives all that has arrived, so that a program draws once. */
  batches(options?: BatchOptions): AsyncIterableIterator<Key[]> {
    const { coalesce = false, signal } = check.options('options', options, ['coalesce', 'signal']);
    return new BatchIterator(this.#instance.reader.delivery, this.#checkForLoop('batches'), {
      coalesce: check.boolean('coalesce', coalesce),
      signal: check.abortSignal(signal),
    });
  }

  /** Blocks until the next event. Gives `null` at end of input, and `undefined` on timeout. */
  waitkeySync(): Key | null;
  waitkeySync(options?: { readonly timeout?: number | undefined }): Key | null | undefined;
  waitkeySync(options?: unknown): Key | null | undefined {
    const { timeout = Infinity } = check.options('options', options, ['timeout']);
    return synchronous.waitkeySync(this.#instance, check.milliseconds('timeout', timeout));
  }

  /** Takes one event from the bytes that are already here. It does no I/O. */
  getkey(): GetkeyResult {
    return synchronous.getkey(this.#instance, false);
  }

  /** Like `getkey`, but an unfinished sequence is taken as it stands. */
  getkeyForce(): Exclude<GetkeyResult, { result: 'again' }> {
    return synchronous.getkey(this.#instance, true) as Exclude<GetkeyResult, { result: 'again' }>;
  }

  /** One read that never blocks: `Result.AGAIN` if bytes came, else `Result.NONE`. */
  advisereadable(): 'again' | 'none' {
    return synchronous.advisereadable(this.#instance);
  }

  /** Adds input, and returns how many bytes of it fitted the buffer. A string counts as UTF-8. */
  pushBytes(bytes: Uint8Array | string): number {
    return synchronous.pushBytes(this.#instance, check.bytes('bytes', bytes));
  }

  /** Decodes input of any length. An unfinished sequence is kept for the next call. */
  decode(bytes: Uint8Array | string): Key[] {
    return synchronous.decode(this.#instance, check.bytes('bytes', bytes));
  }

  /** Every event that is left, with an unfinished sequence taken as it stands. */
  flush(): Key[] {
    return synchronous.flush(this.#instance);
  }

  /** Sets the terminal up: termios, the keypad and the modes. If it is started, all of it again. */
  start(): void {
    this.#instance.start();
  }

  /** Puts the terminal back, and returns only when nothing more can be read from it. */
  stop(): void {
    this.#instance.stop();
  }

  /** Stops, and frees everything. It may be called again; other methods then throw. */
  destroy(): void {
    this.#instance.destroy();
  }

  /** `destroy()`, for `using`. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /**
   * Gives the terminal to `borrower`, which may run an editor or a pager, and takes it back when
   * that settles. Waits, iterators and listeners rest meanwhile.
   */
  async whileStopped<Result>(borrower: () => Result): Promise<Awaited<Result>> {
    this.#instance.session('whileStopped');
    check.callable('borrower', borrower);
    return await this.#instance.lend(borrower);
  }

  /** Ctrl+Z: restores the terminal and stops the job. It returns after `fg` or `bg`. */
  suspend(): void {
    this.#instance.suspend();
  }

  /** Changes the modes that are named, and leaves the others. */
  setModes(modes: Modes): void {
    const { setup } = this.#instance;
    const changes = check.options('modes', check.record('modes', modes), MODE_OPTIONS);
    const changed = changeModes(setup.modes, changes);
    this.#instance.session('setModes');
    setup.modes = changed;
    setup.update();
  }

  /** The modes that have been asked for. */
  get modes(): CurrentModes {
    return this.#instance.setup.modes;
  }

  /** Questions to the terminal, as in `await tk.query.cursorPosition()`. */
  get query(): Queries {
    this.#queries ??= (
      require('./terminal/queries') as typeof import('./terminal/queries')
    ).makeQueries((question, timeout) => this.#instance.ask(question, timeout));
    return this.#queries;
  }

  /** The descriptor that is read, or -1. */
  get fd(): number {
    return this.#instance.fd;
  }

  /** Whether the instance is between `start()` and `stop()`. */
  get isStarted(): boolean {
    return this.#instance.state === 'started';
  }

  /** `Flag` bits. A value with neither `RAW` nor `UTF8` keeps the encoding. */
  get flags(): number {
    return this.#instance.settings.flags;
  }
  set flags(flags: number) {
    this.#configure('flags', () => this.#instance.settings.setFlags(flags));
    this.#instance.setup.update();
  }

  /** `Canon` bits. */
  get canonflags(): number {
    return this.#instance.settings.canonflags;
  }
  set canonflags(flags: number) {
    this.#configure('canonflags', () => this.#instance.settings.setCanonflags(flags));
  }

  /** How long a lone Escape waits for the rest of a sequence, in milliseconds. */
  get waittime(): number {
    const { waittime } = this.#instance.settings;
    return waittime < 0 ? Infinity : waittime;
  }
  set waittime(milliseconds: number) {
    this.#configure('waittime', () => this.#instance.settings.setWaittime(milliseconds));
  }

  /** How many bytes `pushBytes` and `advisereadable` may hold. */
  get bufferSize(): number {
    return this.#instance.settings.bufferSize;
  }
  set bufferSize(size: number) {
    this.#configure('bufferSize', () => this.#instance.settings.setBufferSize(size));
  }

  /** How much of `bufferSize` is free. */
  get bufferRemaining(): number {
    return this.#instance.session('bufferRemaining').remaining();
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

  #checkReadable(): void {
    this.#instance.requireInput('waitkey');
    if (this.#instance.state === 'stopped') throw stoppedError('waitkey');
  }

  #configure(property: string, change: () => void): void {
    const session = this.#instance.session(property);
    change();
    this.#instance.settings.applyTo(session);
  }
}
