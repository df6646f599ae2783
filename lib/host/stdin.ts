// Purpose: tells when `process.stdin` is reading, and stops it while another client has the terminal.
// For that it wraps the stream's methods for listeners and flow, and stops its handle.
// Risk: it depends on `_handle` and `_readableState`. A stream that rests still says that it flows.
import type { ReadStream } from 'node:tty';
import { ListenerTurns } from '../addon/listener-turns';
import { NO_TURN, nextTurn } from '../addon/turns';
import { MAX_INT } from '../base/checks';
import { isKeypressDecoder, wrapMethod } from './wrapping';

/** Node's own code uses these inner parts to keep stdin from reading while it is paused. */
type Stream = ReadStream & {
  _handle?: { reading?: boolean; readStop?(): void; hasRef?(): boolean } | null;
  _readableState: { reading: boolean };
};

const ADDERS = ['on', 'addListener', 'prependListener'];
const CHANGERS = ['off', 'removeListener', 'removeAllListeners', 'resume', 'pause', 'ref', 'unref'];
const INPUT_EVENTS: readonly string[] = ['data', 'readable', 'keypress'];

export class Stdin {
  /** Stdin began to read at this turn. It is `NO_TURN` while nobody listens. */
  turn = NO_TURN;
  readonly #stream: Stream;
  readonly #changed: () => void;
  readonly #listenerTurns = new ListenerTurns();
  /** Stdin last began to read at this turn without getting a new listener, as by `resume()`. */
  #readingSince = NO_TURN;
  #resting = false;
  #owesRead = false;
  #muted = false;
  /** This is true if we have paused the stream, and the program has not. */
  #owesResume = false;
  readonly #pause: () => unknown;
  readonly #resume: () => unknown;
  /** This holds the keys that readline decoded after the last `'keypress'` listener had gone. */
  #unheard = '';
  #keepAlive: NodeJS.Timeout | undefined;

  /** `changed` is called when `turn` has changed. */
  constructor(stream: ReadStream, changed: () => void) {
    this.#stream = stream as Stream;
    this.#changed = changed;
    this.#pause = stream.pause.bind(stream);
    this.#resume = stream.resume.bind(stream);
    this.turn = this.#presentTurn();
    for (const name of [...ADDERS, ...CHANGERS]) {
      wrapMethod(stream, name, (call, [event, listener]) => {
        const result = call();
        if (ADDERS.includes(name) && INPUT_EVENTS.includes(event as string)) {
          this.#listenerTurns.add(listener as object);
        }
        if (name === 'pause') this.#owesResume = false;
        this.#pauseIfResting();
        this.#review();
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

  /** If `input` is this stream and it reads, it counts as beginning now, until the result is called. */
  beginAgain(input: unknown): (() => void) | undefined {
    if (input !== this.#stream || !this.turn) return undefined;
    const [since, borrowed] = [this.#readingSince, nextTurn()];
    this.#readingSince = borrowed;
    this.#review();
    return () => {
      if (this.#readingSince !== borrowed) return;
      this.#readingSince = since;
      this.turn = this.#presentTurn();
      this.#changed();
    };
  }

  /** Takes the bytes that the stream has read and given to no listener. */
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

  /** Adds bytes as if the stream had read them. Its listeners may get them before this returns. */
  give(bytes: Buffer): void {
    this.#stream.push(bytes);
  }

  #emit(call: () => unknown, event: unknown, key: unknown): unknown {
    if (this.#muted && event === 'data') return false;
    if (event === 'data') this.#unheard = '';
    if (event === 'keypress' && this.#stream.listenerCount(event) === 0) {
      this.#unheard += (key as { sequence?: string } | undefined)?.sequence ?? '';
    }
    const result = call();
    if (event === 'end' || event === 'close') this.#review();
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

  #presentTurn(): number {
    const stream = this.#stream;
    const [data = [], readable = [], keypress = []] = INPUT_EVENTS.map((event) =>
      stream.rawListeners(event),
    );
    // The listener that turns data into keypresses stays behind when those are no longer heard.
    const consumers = data.filter(
      (listener) => keypress.length > 0 || !isKeypressDecoder(listener),
    );
    const ofListeners = this.#listenerTurns.keepOnly([...consumers, ...readable, ...keypress]);
    if (!this.#wantsBytes() || consumers.length + readable.length === 0) return NO_TURN;
    if (!this.turn) this.#readingSince = nextTurn();
    return Math.max(this.#readingSince, ofListeners);
  }

  #review(): void {
    this.#keepProcessAlive();
    const before = this.turn;
    this.turn = this.#presentTurn();
    if (this.turn === before) return;
    if (this.turn > before) this.#changed();
    // A prompt that closes removes its listener first and leaves raw mode next, so we wait for that.
    else if (this.turn === NO_TURN) process.nextTick(this.#changed);
    // A loop around `once` listens again within this wait, which saves a hand-over for each chunk.
    else setImmediate(this.#changed);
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
