// Tells when process.stdin reads, and makes it rest, unknown to its listeners.
import type { ReadStream } from 'node:tty';
import { MAX_INT } from '../core/checks';
import { NO_TURN, nextTurn } from '../core/turns';
import { isKeypressDecoder, wrapMethod } from './wrapping';

/** With the parts that Node's own code uses to keep stdin from reading while it is paused. */
type Stream = ReadStream & {
  _handle?: { reading?: boolean; readStop?(): void; hasRef?(): boolean } | null;
  _readableState: { reading: boolean };
};

const ADDERS = ['on', 'addListener', 'prependListener'];
const CHANGERS = ['off', 'removeListener', 'removeAllListeners', 'resume', 'pause', 'ref', 'unref'];
const INPUT_EVENTS: readonly unknown[] = ['data', 'readable', 'keypress'];

export class Stdin {
  turn = NO_TURN;
  readonly #stream: Stream;
  readonly #changed: () => void;
  #resting = false;
  #owesRead = false;
  #muted = false;
  /** We have paused it, and the program has not. */
  #owesResume = false;
  readonly #pause: () => unknown;
  readonly #resume: () => unknown;
  /** Keys that readline decoded after its last listener had gone. */
  #unheard = '';
  #keepAlive: NodeJS.Timeout | undefined;

  /** `changed` is called when `turn` has. */
  constructor(stream: ReadStream, changed: () => void) {
    this.#stream = stream as Stream;
    this.#changed = changed;
    this.#pause = stream.pause.bind(stream);
    this.#resume = stream.resume.bind(stream);
    if (this.#isReading()) this.turn = nextTurn();
    for (const name of [...ADDERS, ...CHANGERS]) {
      wrapMethod(stream, name, (call, [event]) => {
        const result = call();
        if (name === 'pause') this.#owesResume = false;
        this.#pauseIfResting();
        this.#review(ADDERS.includes(name) && INPUT_EVENTS.includes(event));
        return result;
      });
    }
    wrapMethod(stream, 'emit', (call, [event, , key]) => this.#emit(call, event, key));
    wrapMethod(stream, '_read', (call) => {
      this.#owesRead = this.#resting;
      return this.#resting ? undefined : call();
    });
  }

  rest(): void {
    if (this.#resting) return;
    this.#resting = true;
    const handle = this.#stream._handle;
    if (handle?.reading && handle.readStop) {
      handle.reading = false;
      handle.readStop();
      this.#owesRead = true;
    }
    this.#pauseIfResting();
    this.#keepProcessAlive();
  }

  wake(): void {
    const stream = this.#stream;
    if (!this.#resting) return;
    this.#resting = false;
    this.#keepProcessAlive();
    if (this.#owesResume) this.#resume();
    this.#owesResume = false;
    if (!this.#owesRead) return;
    this.#owesRead = stream._readableState.reading = false;
    if (this.#wantsBytes()) stream.read(0);
  }

  /**
   * A readline interface that is already open asks a question with no sign to its input. Until the
   * result is called, that counts as beginning to read.
   */
  beginWithEachPrompt(): () => void {
    const turn = this.turn;
    if (!turn) return () => {};
    const { Interface } = require('node:readline') as typeof import('node:readline');
    // The interfaces with callbacks and with promises share this prototype.
    const prototype = Object.getPrototypeOf(Interface.prototype);
    const { prompt } = prototype;
    const [stream, begin] = [this.#stream, (): void => this.#review(true)];
    let [isOver, borrowed] = [false, NO_TURN];
    const stdin = this;
    function wrapper(this: { input?: unknown }, ...args: unknown[]): unknown {
      if (!isOver && this.input === stream && stdin.turn === turn) {
        begin();
        borrowed = stdin.turn;
      }
      return Reflect.apply(prompt, this, args);
    }
    if (typeof prompt === 'function') prototype.prompt = wrapper;
    return () => {
      isOver = true;
      if (prototype.prompt === wrapper) prototype.prompt = prompt;
      if (!borrowed || this.turn !== borrowed) return;
      this.turn = turn;
      this.#changed();
    };
  }

  /** What it has read and given to nobody. */
  takeUnheard(): Buffer {
    const stream = this.#stream;
    const chunks = [Buffer.from(this.#unheard)];
    this.#unheard = '';
    this.#muted = true;
    while (stream.readableLength > 0) {
      const chunk = stream.read(stream.readableLength) as Buffer | string | null;
      if (chunk === null) break;
      chunks.push(Buffer.from(chunk as string, stream.readableEncoding ?? undefined));
    }
    this.#muted = false;
    return Buffer.concat(chunks);
  }

  /** Listeners may get the bytes at once. */
  give(bytes: Buffer): void {
    // After what it holds already, and through its decoder, as if it had read them itself.
    this.#stream.push(bytes);
  }

  #emit(call: () => unknown, event: unknown, key: unknown): unknown {
    if (this.#muted && event === 'data') return false;
    if (event === 'data') this.#unheard = '';
    if (event === 'keypress' && this.#stream.listenerCount(event) === 0) {
      this.#unheard += (key as { sequence?: string } | undefined)?.sequence ?? '';
    }
    const result = call();
    if (event === 'end' || event === 'close') this.#review(false);
    return result;
  }

  /** Bun's stdin has no handle whose read could be stopped. */
  #pauseIfResting(): void {
    const stream = this.#stream;
    if (!this.#resting || stream._handle?.readStop || stream.readableFlowing !== true) return;
    this.#owesResume = true;
    this.#pause();
  }

  #wantsBytes(): boolean {
    const stream = this.#stream;
    if (stream.readableEnded || stream.destroyed) return false;
    return (
      this.#owesResume || stream.readableFlowing === true || stream.listenerCount('readable') > 0
    );
  }

  #isReading(): boolean {
    const stream = this.#stream;
    // The listener that turns data into keypresses stays behind when those are no longer heard.
    const isLeftOver = (listener: { name: string }): boolean =>
      stream.listenerCount('keypress') === 0 && isKeypressDecoder(listener);
    return (
      this.#wantsBytes() &&
      (stream.listenerCount('readable') > 0 || !stream.listeners('data').every(isLeftOver))
    );
  }

  #review(beginsAnew: boolean): void {
    this.#keepProcessAlive();
    if (this.#isReading()) {
      if (this.turn && !beginsAnew) return;
      this.turn = nextTurn();
      this.#changed();
    } else if (this.turn) {
      this.turn = NO_TURN;
      // The reader that is leaving has yet to reset the raw mode.
      process.nextTick(this.#changed);
    }
  }

  /** A stream that reads keeps the process alive, and one that rests must do the same. */
  #keepProcessAlive(): void {
    const wanted = this.#resting && this.#wantsBytes() && this.#stream._handle?.hasRef?.();
    if (wanted) {
      this.#keepAlive ??= setInterval(() => {}, MAX_INT);
    } else {
      clearInterval(this.#keepAlive);
      this.#keepAlive = undefined;
    }
  }
}
