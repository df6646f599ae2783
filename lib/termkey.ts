/// <reference lib="esnext.disposable" preserve="true" />
import * as check from './core/checks';
import { abortError, stoppedError } from './core/errors';
import { nextTurn } from './core/turns';
import { BatchIterator, type BatchOptions, KeyIterator } from './delivery/iterator';
import { Emitter, watchKeyListeners } from './delivery/listeners';
import * as notation from './events/notation';
import { checkKey } from './events/to-record';
import type { Key, KeyLike, ModeReportKey, MouseKey, UnknownCsiKey } from './events/types';
import { Dialect, Sym } from './generated/native';
import { CheckedOptions } from './instance/options';
import { Reading } from './instance/reading';
import type { GetkeyResult } from './instance/result';
import * as synchronous from './instance/synchronous';
import type { AbstractOptions, StreamOptions, TermKeyOptions } from './options';
import type { InputStream } from './sources/stream-types';
import { type CurrentModes, changeModes, MODE_OPTIONS, type Modes } from './terminal/modes';
import type { Queries } from './terminal/queries';
import type { Position } from './terminal/questions';

/**
 * Reads keys and other events from a terminal, and puts the terminal back however the program ends.
 *
 * @example
 * const tk = new TermKey({ flags: Flag.CTRLC });
 * for await (const key of tk) if (key.is('ctrl+c')) break;
 * tk.destroy();
 */
export class TermKey extends Emitter {
  readonly #reading: Reading;
  #queries: Queries | undefined;

  static {
    watchKeyListeners(
      TermKey.prototype,
      (tk) => tk.#reading.requireInput('on'),
      (tk) => tk.#reading.delivery.listenersChanged(),
    );
  }

  /** Reads standard input, or `options.fd`, and starts unless `Flag.NOSTART` is set. */
  constructor(options?: TermKeyOptions);
  /** The same with the arguments of `termkey_new`. */
  constructor(fd: number | 'tty', flags?: number);
  constructor(first?: unknown, flags?: unknown) {
    super();
    this.#reading = new Reading(CheckedOptions.forDescriptor(first, flags), this);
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
    const { delivery } = this.#reading;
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
    return delivery.wait<Key>({ turn: nextTurn(), signal });
  }

  /** Every event until the input ends. Leaving the loop loses no key, and does not destroy. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Key> {
    return new KeyIterator(this.#reading.delivery, this.#checkForLoop('for await'));
  }

  /** Like the iterator, but each step gives all that has arrived, so that a program draws once. */
  batches(options?: BatchOptions): AsyncIterableIterator<Key[]> {
    const { coalesce = false, signal } = check.options('options', options, ['coalesce', 'signal']);
    return new BatchIterator(this.#reading.delivery, this.#checkForLoop('batches'), {
      coalesce: check.boolean('coalesce', coalesce),
      signal: check.abortSignal(signal),
    });
  }

  /** Blocks until the next event. Gives `null` at end of input, and `undefined` on timeout. */
  waitkeySync(): Key | null;
  waitkeySync(options?: { readonly timeout?: number | undefined }): Key | null | undefined;
  waitkeySync(options?: unknown): Key | null | undefined {
    const { timeout = Infinity } = check.options('options', options, ['timeout']);
    return synchronous.waitkeySync(this.#reading, check.milliseconds('timeout', timeout));
  }

  /** Takes one event from the bytes that are already here. It does no I/O. */
  getkey(): GetkeyResult {
    return synchronous.getkey(this.#reading, false);
  }

  /** Like `getkey`, but an unfinished sequence is taken as it stands. */
  getkeyForce(): Exclude<GetkeyResult, { result: 'again' }> {
    return synchronous.getkey(this.#reading, true) as Exclude<GetkeyResult, { result: 'again' }>;
  }

  /** One read that never blocks: `Result.AGAIN` if bytes came, else `Result.NONE`. */
  advisereadable(): 'again' | 'none' {
    return synchronous.advisereadable(this.#reading);
  }

  /** Adds input, and returns how many bytes of it fitted the buffer. A string counts as UTF-8. */
  pushBytes(bytes: Uint8Array | string): number {
    return synchronous.pushBytes(this.#reading, check.bytes('bytes', bytes));
  }

  /** Decodes input of any length. An unfinished sequence is kept for the next call. */
  decode(bytes: Uint8Array | string): Key[] {
    return synchronous.decode(this.#reading, check.bytes('bytes', bytes));
  }

  /** Every event that is left, with an unfinished sequence taken as it stands. */
  flush(): Key[] {
    return synchronous.flush(this.#reading);
  }

  /** Sets the terminal up: termios, the keypad and the modes. If it is started, all of it again. */
  start(): void {
    this.#reading.start();
  }

  /** Puts the terminal back, and returns only when nothing more can be read from it. */
  stop(): void {
    this.#reading.stop();
  }

  /** Stops, and frees everything. It may be called again; other methods then throw. */
  destroy(): void {
    this.#reading.destroy();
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
    this.#reading.session('whileStopped');
    check.callable('borrower', borrower);
    return await this.#reading.lend(borrower);
  }

  /** Ctrl+Z: restores the terminal and stops the job. It returns after `fg` or `bg`. */
  suspend(): void {
    this.#reading.suspend();
  }

  /** Changes the modes that are named, and leaves the others. */
  setModes(modes: Modes): void {
    const { hold } = this.#reading;
    const changes = check.options('modes', check.record('modes', modes), MODE_OPTIONS);
    const changed = changeModes(hold.modes, changes);
    this.#reading.session('setModes');
    hold.modes = changed;
    hold.update();
  }

  /** The modes that have been asked for. */
  get modes(): CurrentModes {
    return this.#reading.hold.modes;
  }

  /** Questions to the terminal, as in `await tk.query.cursorPosition()`. */
  get query(): Queries {
    this.#queries ??= (
      require('./terminal/queries') as typeof import('./terminal/queries')
    ).makeQueries((question, timeout) => this.#reading.ask(question, timeout));
    return this.#queries;
  }

  /** The descriptor that is read, or -1. */
  get fd(): number {
    return this.#reading.fd;
  }

  /** Whether the instance is between `start()` and `stop()`. */
  get isStarted(): boolean {
    return this.#reading.state === 'started';
  }

  /** `Flag` bits. A value with neither `RAW` nor `UTF8` keeps the encoding. */
  get flags(): number {
    return this.#reading.settings.flags;
  }
  set flags(flags: number) {
    this.#configure('flags', () => this.#reading.settings.setFlags(flags));
    this.#reading.hold.update();
  }

  /** `Canon` bits. */
  get canonflags(): number {
    return this.#reading.settings.canonflags;
  }
  set canonflags(flags: number) {
    this.#configure('canonflags', () => this.#reading.settings.setCanonflags(flags));
  }

  /** How long a lone Escape waits for the rest of a sequence, in milliseconds. */
  get waittime(): number {
    const { waittime } = this.#reading.settings;
    return waittime < 0 ? Infinity : waittime;
  }
  set waittime(milliseconds: number) {
    this.#configure('waittime', () => this.#reading.settings.setWaittime(milliseconds));
  }

  /** How many bytes `pushBytes` and `advisereadable` may hold. */
  get bufferSize(): number {
    return this.#reading.settings.bufferSize;
  }
  set bufferSize(size: number) {
    this.#configure('bufferSize', () => this.#reading.settings.setBufferSize(size));
  }

  /** How much of `bufferSize` is free. */
  get bufferRemaining(): number {
    return this.#reading.session('bufferRemaining').remaining();
  }

  /** The key as `canonflags` would have it reported. The argument is not changed. */
  canonicalise(key: KeyLike): Key {
    return notation.canonicalKey(this.#reading.session('canonicalise'), key);
  }

  /** The key as text, such as `<C-Up>`. `format` is `Format` bits. */
  strfkey(key: KeyLike, format = 0): string {
    return notation.formatKey(this.#reading.session('strfkey'), key, format);
  }

  /** Reads the key that `text` starts with, as `strfkey` writes it, or gives `null`. */
  strpkey(text: string, format = 0): { key: Key; rest: string } | null {
    return notation.parseKey(this.#reading.session('strpkey'), text, format);
  }

  /** Negative, 0 or positive, by the keys' canonical forms. It suits `Array.sort`. */
  keycmp(left: KeyLike, right: KeyLike): number {
    const compat = this.#reading.settings.dialect === Dialect.COMPAT;
    return notation.compareKeys(this.#reading.session('keycmp'), left, right, compat);
  }

  /** The name of a symbol, such as `PageUp`, or `UNKNOWN`. */
  getKeyname(sym: number): string {
    return notation.nameOf(this.#reading.session('getKeyname'), sym);
  }

  /** Reads the key name that `text` starts with, or gives `null`. */
  lookupKeyname(text: string): { sym: number; rest: string } | null {
    return notation.lookUpName(this.#reading.session('lookupKeyname'), text);
  }

  /** The symbol with exactly this name, or `Sym.UNKNOWN`. */
  keyname2sym(name: string): number {
    const found = notation.lookUpName(this.#reading.session('keyname2sym'), name);
    return found?.rest === '' ? found.sym : Sym.UNKNOWN;
  }

  /** Names `sym`, or a new symbol if it is 0, for this instance. Returns the symbol. */
  registerKeyname(sym: number, name: string): number {
    return notation.registerName(this.#reading.session('registerKeyname'), sym, name);
  }

  /** The fields of a mouse event, or `null` for any other. */
  interpretMouse(key: Key): Pick<MouseKey, 'event' | 'button' | 'line' | 'col'> | null {
    this.#checkKey('interpretMouse', key);
    if (key.type !== 'mouse') return null;
    return { event: key.event, button: key.button, line: key.line, col: key.col };
  }

  /** The fields of a position report, or `null` for any other event. */
  interpretPosition(key: Key): Position | null {
    this.#checkKey('interpretPosition', key);
    return key.type === 'position' ? { line: key.line, col: key.col } : null;
  }

  /** The fields of a mode report, or `null` for any other event. */
  interpretModereport(key: Key): Pick<ModeReportKey, 'initial' | 'mode' | 'value'> | null {
    this.#checkKey('interpretModereport', key);
    if (key.type !== 'modereport') return null;
    return { initial: key.initial, mode: key.mode, value: key.value };
  }

  /** The body of a DCS, OSC or APC, or `null` for any other event. */
  interpretString(key: Key): string | null {
    this.#checkKey('interpretString', key);
    return key.type === 'dcs' || key.type === 'osc' || key.type === 'apc' ? key.body : null;
  }

  /** The fields of an unknown CSI, or `null` for any other event. */
  interpretCsi(
    key: Key,
  ): Pick<UnknownCsiKey, 'initial' | 'args' | 'subargs' | 'intermediate' | 'final'> | null {
    this.#checkKey('interpretCsi', key);
    if (key.type !== 'unknown-csi') return null;
    const { initial, args, subargs, intermediate, final } = key;
    return { initial, args, subargs, intermediate, final };
  }

  #checkKey(method: string, key: unknown): void {
    this.#reading.session(method);
    checkKey('key', key);
  }

  #checkForLoop(method: string): () => boolean {
    const reading = this.#reading;
    reading.requireInput(method);
    return () => {
      if (reading.state !== 'destroyed') this.#checkReadable();
      return reading.state !== 'destroyed';
    };
  }

  #checkReadable(): void {
    this.#reading.requireInput('waitkey');
    if (this.#reading.state === 'stopped') throw stoppedError('waitkey');
  }

  #configure(property: string, change: () => void): void {
    const session = this.#reading.session(property);
    change();
    this.#reading.settings.applyTo(session);
  }
}
