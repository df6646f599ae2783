// What termkey/readline and termkey/ink share: a stream that stands in for a terminal's stdin.
import { Readable } from 'node:stream';
import type { ReadStream } from 'node:tty';
import { throwLater } from '../base/errors';
import { ModeBit } from '../generated/native';
import { type ModeHolder, requests } from '../host/stdout';
import { isKeypressDecoder, wrapMethod } from '../host/wrapping';
import { Flag, type Key, type TermKey } from '../index';
import type { Instance } from '../instance/instance';
import { INSTANCE } from '../key-notation';
import { noteWait, WRAPPED } from '../sharing/loans';
import { plainStream } from './adapt';
import { Bursts, textOf } from './bursts';

const KEYBOARD = ModeBit.KITTY | ModeBit.OTHER_KEYS | ModeBit.WIN32_INPUT;
const MOUSE = ModeBit.MOUSE_CLICK | ModeBit.MOUSE_DRAG | ModeBit.MOUSE_MOVE | ModeBit.MOUSE_SGR;
const INPUT_MODES = KEYBOARD | MOUSE | ModeBit.PASTE | ModeBit.FOCUS;

const FLOW_METHODS = ['pause', 'resume', 'on', 'addListener', 'prependListener'];
const INPUT_EVENTS: readonly unknown[] = ['data', 'readable', 'keypress'];
const REMOVERS = ['off', 'removeListener', 'removeAllListeners'];

/** It reads while it is raw and someone listens, which is when process.stdin would. */
export abstract class Adapter extends Readable {
  readonly isTTY = true;
  isRaw = false;
  readonly termkey: TermKey;
  readonly #instance: Instance;
  readonly #isOwn: boolean;
  readonly #bursts: Bursts;
  #events: AsyncIterator<Key> | undefined;
  #addedFlags = 0;
  /** It has been resumed with no listener, which is how a program throws keys away. */
  #discards = false;
  #keepsAlive = true;
  /** Where lines come from out of raw mode, while they are passed on. */
  #lines: Readable | undefined;
  #plain: Readable | undefined;

  constructor(termkey: TermKey, isOwn: boolean, runsSpanLines: boolean) {
    super();
    this.termkey = termkey;
    this.#instance = termkey[INSTANCE];
    this.#isOwn = isOwn;
    const { delivery, terminal } = this.#instance.client;
    this.#bursts = new Bursts((index) => delivery.peek(index), runsSpanLines);
    if (terminal) requests.watch();
    for (const name of [...FLOW_METHODS, ...REMOVERS]) {
      wrapMethod(this, name, (call, [event]) => {
        const result = call();
        if (name === 'resume' || REMOVERS.includes(name)) this.#noteFlow(name, event);
        this.#review();
        if (!REMOVERS.includes(name) && INPUT_EVENTS.includes(event)) noteWait(this);
        return result;
      });
    }
  }

  /** For these two, the next event waits for the promise, if there is one. */
  protected abstract give(event: Key): Promise<void> | undefined;
  protected abstract giveRun(text: string): Promise<void> | undefined;

  /** Whether the library reads, given that it has not paused the stream. */
  protected get hasListener(): boolean {
    return this.listenerCount('data') > 0;
  }

  /** So that it can be a child's `stdio`. */
  get fd(): number {
    return this.termkey.fd;
  }

  get [WRAPPED](): Readable | undefined {
    return this.#lines;
  }

  setRawMode(mode: boolean): this {
    const [raw, tk] = [Boolean(mode), this.termkey];
    if (raw === this.isRaw) return this;
    this.isRaw = raw;
    if (raw && this.#isOwn) this.#instance.setDormant(this.isPaused() && !this.#isWanted);
    if (raw) this.#start();
    this.#review();
    if (raw) return this;
    requests.holders.delete(this.#holder);
    if (tk.isStarted) {
      tk.stop();
      tk.flags &= ~this.#addedFlags;
    }
    this.#instance.setup.withhold(0);
    this.#instance.setDormant(false);
    return this;
  }

  ref(): this {
    return this.#keepProcessAlive(true);
  }

  unref(): this {
    return this.#keepProcessAlive(false);
  }

  override _read(): void {
    // Events are pushed as they come.
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.setRawMode(false);
    this.#review();
    if (this.#isOwn) this.termkey.destroy();
    done(error);
  }

  readonly #holder: ModeHolder = {
    withhold: (withholds) =>
      this.#instance.setup.withhold(
        withholds ? INPUT_MODES : requests.hasKeyboard ? KEYBOARD : 0,
        requests.hasUtf8Mouse ? ModeBit.MOUSE_UTF8 : 0,
      ),
  };

  #start(): void {
    const tk = this.termkey;
    try {
      // In raw mode Ctrl+C is a key, which these libraries deal with themselves.
      this.#addedFlags = this.#isOwn ? 0 : Flag.CTRLC & ~tk.flags;
      tk.flags |= this.#addedFlags;
      if (this.#instance.client.terminal) {
        requests.holders.add(this.#holder);
        this.#holder.withhold(false);
      }
      if (!tk.isStarted) tk.start();
    } catch (error) {
      this.setRawMode(false);
      throw error;
    }
  }

  #keepProcessAlive(keeps: boolean): this {
    this.#keepsAlive = keeps;
    if (this.#isOwn) this.#instance.client.keepProcessAlive(keeps);
    (this.#lines as Partial<ReadStream> | undefined)?.[keeps ? 'ref' : 'unref']?.();
    return this;
  }

  #noteFlow(method: string, event: unknown): void {
    if (method === 'resume') this.#discards = !this.hasListener;
    else if (event === undefined || INPUT_EVENTS.includes(event)) this.#discards = false;
  }

  get #isWanted(): boolean {
    if (this.readableEnded || this.destroyed) return false;
    return (
      this.listenerCount('readable') > 0 ||
      (!this.isPaused() && (this.hasListener || this.#discards))
    );
  }

  /** What is not read stays in the terminal, for its next reader or for a child. */
  #review(): void {
    const wanted = this.#isWanted;
    if (this.#lines) this.#reviewLines();
    // Readline lets its input flow before it makes it raw.
    else if (wanted && !this.isRaw) process.nextTick(() => this.#reviewLines());
    const reads = wanted && this.isRaw;
    if (reads === (this.#events !== undefined)) return;
    this.#events?.return?.();
    const events = reads ? this.termkey[Symbol.asyncIterator]() : undefined;
    this.#events = events;
    this.#instance.client.adapter = events && this;
    if (this.#isOwn && this.isRaw) this.#instance.setDormant(!reads);
    if (events) this.#pump(events).catch((error) => this.#fail(events, error));
  }

  /** Out of raw mode the driver edits, and its lines are passed on, as process.stdin's would be. */
  #reviewLines(): void {
    const { fd } = this.termkey;
    const wanted = this.#isWanted && !this.isRaw && fd >= 0;
    if (wanted === (this.#lines !== undefined)) return;
    this.#plain ??= plainStream(fd);
    this.#lines = wanted ? this.#plain : undefined;
    const plain = this.#plain;
    if (wanted) {
      plain.on('data', this.#onLine).on('end', this.#onLine).resume();
      this.#keepProcessAlive(this.#keepsAlive);
    } else {
      plain.off('data', this.#onLine).off('end', this.#onLine);
      const isShared =
        plain.listenerCount('keypress') > 0 || !plain.listeners('data').every(isKeypressDecoder);
      if (!isShared) plain.pause();
      if (!this.#keepsAlive) (plain as Partial<ReadStream>).ref?.();
    }
  }

  readonly #onLine = (line?: Buffer | string): void => {
    this.push(line ?? null);
  };

  async #pump(events: AsyncIterator<Key>): Promise<void> {
    for (let next = await events.next(); !next.done; next = await events.next()) {
      const following = requests.hasKeyboard ? 0 : this.#bursts.following(next.value);
      let run = following > 0 ? textOf(next.value) : '';
      for (let left = following; left > 0; left--) {
        run += textOf(this.#instance.client.delivery.takeNext());
      }
      try {
        await (run ? this.giveRun(run) : this.give(next.value));
      } catch (error) {
        throwLater(error);
      }
    }
    if (this.#events === events) this.push(null);
  }

  #fail(events: AsyncIterator<Key>, error: NodeJS.ErrnoException): void {
    if (this.#events !== events) return;
    this.#events = undefined;
    // The program has stopped the instance itself, and `setRawMode` may start it again.
    if (error.code === 'EINVAL') this.setRawMode(false);
    else this.destroy(error);
  }
}
