// process.stdin as one of a terminal's readers: tells when it reads, and makes it rest.
import type { ReadStream } from 'node:tty';
import { addon } from '../core/addon';
import { MAX_INT } from '../core/checks';
import { NO_TURN, nextTurn } from '../core/turns';

/** With the parts that Node's own code uses to keep stdin from reading while it is paused. */
type Stream = ReadStream & {
  _handle?: { reading?: boolean; readStop?(): void; hasRef?(): boolean } | null;
  _readableState: { reading: boolean };
};
type Method = (...args: unknown[]) => unknown;

const ADDERS = ['on', 'addListener', 'prependListener'];
const CHANGERS = ['off', 'removeListener', 'removeAllListeners', 'resume', 'pause', 'ref', 'unref'];
const INPUT_EVENTS: readonly unknown[] = ['data', 'readable', 'keypress'];

function exists(): boolean {
  const handles = (process as { _getActiveHandles?(): { fd?: number }[] })._getActiveHandles?.();
  return addon.stdinMayBeOpen() === 1 || (handles?.some((handle) => handle?.fd === 0) ?? false);
}

/** Calls `found` once the program has made its stdin, which we must not be the ones to do. */
export function whenStdinExists(found: (stream: ReadStream) => void): void {
  const own = Object.getOwnPropertyDescriptor(process, 'stdin');
  const report = (stream: ReadStream): ReadStream => {
    if (stream?.isTTY && typeof stream.setRawMode === 'function') found(stream);
    return stream;
  };
  if (!own?.get || !own.configurable || exists()) {
    report(process.stdin);
    return;
  }
  const get = (): ReadStream => {
    Object.defineProperty(process, 'stdin', own);
    return report(process.stdin);
  };
  Object.defineProperty(process, 'stdin', { ...own, get });
}

export class Stdin {
  turn = NO_TURN;
  readonly #stream: Stream;
  readonly #changed: () => void;
  readonly #setRawMode: Method;
  #resting = false;
  /** While instances manage termios, `isRaw` is only what the program has asked for. */
  #rawModeWaits = false;
  #owesRead = false;
  #muted = false;
  /** Keys that readline decoded after its last listener had gone. */
  #unheard = '';
  #keepAlive: NodeJS.Timeout | undefined;

  /** `changed` is called when `turn` has. */
  constructor(stream: ReadStream, changed: () => void) {
    this.#stream = stream as Stream;
    this.#changed = changed;
    this.#setRawMode = stream.setRawMode as Method;
    if (this.#isReading()) this.turn = nextTurn();
    for (const name of [...ADDERS, ...CHANGERS]) {
      this.#wrap(name, (call, [event]) => {
        const result = call();
        this.#review(ADDERS.includes(name) && INPUT_EVENTS.includes(event));
        return result;
      });
    }
    this.#wrap('emit', (call, [event, , key]) => this.#emit(call, event, key));
    this.#wrap('_read', (call) => {
      this.#owesRead = this.#resting;
      return this.#resting ? undefined : call();
    });
    this.#wrap('setRawMode', (call, [raw]) => {
      // An instance that was forgotten may have been collected since.
      if (this.#rawModeWaits) changed();
      return this.#rawModeWaits ? Object.assign(stream, { isRaw: Boolean(raw) }) : call();
    });
  }

  /** Reads nothing, unknown to its listeners. With `leavesSettings` it touches no termios either. */
  rest(leavesSettings: boolean): void {
    this.#makeRawModeWait(leavesSettings);
    if (this.#resting) return;
    this.#resting = true;
    const handle = this.#stream._handle;
    if (handle?.reading && handle.readStop) {
      handle.reading = false;
      handle.readStop();
      this.#owesRead = true;
    }
    this.#keepProcessAlive();
  }

  wake(): void {
    const stream = this.#stream;
    this.#makeRawModeWait(false);
    if (!this.#resting) return;
    this.#resting = false;
    this.#keepProcessAlive();
    if (!this.#owesRead) return;
    this.#owesRead = stream._readableState.reading = false;
    if (this.#wantsBytes()) stream.read(0);
  }

  /** What it has read and given to nobody. */
  takeReadAhead(): Buffer {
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
  adopt(bytes: Buffer): void {
    const { readableEncoding } = this.#stream;
    if (readableEncoding) this.#stream.unshift(bytes.toString(readableEncoding), readableEncoding);
    else this.#stream.unshift(bytes);
  }

  #wrap(name: string, around: (call: () => unknown, args: unknown[]) => unknown): void {
    const stream = this.#stream;
    const own = Object.hasOwn(stream, name) ? Reflect.get(stream, name) : undefined;
    const inner = (): Method => own ?? Object.getPrototypeOf(stream)[name];
    if (typeof inner() !== 'function') return;
    const value = (...args: unknown[]): unknown =>
      around(() => Reflect.apply(inner(), stream, args), args);
    Object.defineProperty(stream, name, { value, writable: true, configurable: true });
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

  #wantsBytes(): boolean {
    const stream = this.#stream;
    if (stream.readableEnded || stream.destroyed) return false;
    return stream.readableFlowing === true || stream.listenerCount('readable') > 0;
  }

  #isReading(): boolean {
    const stream = this.#stream;
    // The listener that turns data into keypresses stays behind when those are no longer heard.
    const decodes = Object.getOwnPropertySymbols(stream).some((symbol) =>
      String(symbol).includes('keypress-decoder'),
    );
    const isLeftOver = (listener: { name: string }): boolean =>
      decodes && listener.name === 'onData' && stream.listenerCount('keypress') === 0;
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

  #makeRawModeWait(waits: boolean): void {
    const stream = this.#stream;
    if (waits === this.#rawModeWaits) return;
    this.#rawModeWaits = waits;
    if (!stream.isRaw || stream.destroyed) return;
    // On a terminal that has hung up this is an 'error' event, which the program did not cause.
    const ignore = (): void => {};
    const { on, off } = Object.getPrototypeOf(stream) as NodeJS.EventEmitter;
    on.call(stream, 'error', ignore);
    this.#setRawMode.call(stream, !waits);
    off.call(stream, 'error', ignore);
    stream.isRaw = true;
  }

  /** As reading would have. */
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
