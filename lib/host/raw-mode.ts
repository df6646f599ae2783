// Purpose: while an instance or a child has the termios settings, the raw mode of `process.stdin` has
// to be off. This turns it off and on again, and wraps `setRawMode` and `isRaw` to hide that.
// Risk: meanwhile, `isRaw` says what the program has asked for, and not how the terminal is.
import type { ReadStream } from 'node:tty';
import { rearmSoon } from './signals';
import { wrapMethod } from './wrapping';

export class RawMode {
  readonly #stream: ReadStream;
  readonly #setRawMode: (raw: boolean) => unknown;
  /** While raw mode is suspended, this holds what the program wants, and the real `isRaw` property. */
  #suspended: { wanted: boolean; readonly hidden: PropertyDescriptor | undefined } | undefined;
  #defersCalls = false;

  /** `beforeCall` runs before each of the program's calls of `setRawMode`, and may call `resume`. */
  constructor(stream: ReadStream, beforeCall: () => void) {
    this.#stream = stream;
    this.#setRawMode = stream.setRawMode;
    wrapMethod(stream, 'setRawMode', (call, [raw]) => {
      rearmSoon();
      beforeCall();
      if (!this.#suspended || !this.#defersCalls) {
        this.#reveal();
        return call();
      }
      this.#suspended.wanted = Boolean(raw);
      return stream;
    });
  }

  get isWanted(): boolean {
    return Boolean(this.#stream.isRaw);
  }

  /**
   * With `defersCalls`, what the program asks for from now on waits for `resume`. Returns whether
   * the settings were changed.
   */
  suspend(defersCalls: boolean): boolean {
    this.#defersCalls = defersCalls;
    if (this.#suspended) return false;
    const stream = this.#stream;
    const wanted = this.isWanted;
    if (wanted) this.#set(false);
    const suspended = { wanted, hidden: Object.getOwnPropertyDescriptor(stream, 'isRaw') };
    this.#suspended = suspended;
    // Under Deno `isRaw` has only a getter, so it cannot simply be assigned.
    Object.defineProperty(stream, 'isRaw', {
      get: () => suspended.wanted,
      set: (raw) => Object.assign(suspended, { wanted: Boolean(raw) }),
      configurable: true,
      enumerable: true,
    });
    return wanted;
  }

  resume(): void {
    const wanted = this.#suspended?.wanted;
    this.#reveal();
    if (wanted) this.#set(true);
  }

  #reveal(): void {
    if (!this.#suspended) return;
    const { hidden } = this.#suspended;
    this.#suspended = undefined;
    if (hidden) Object.defineProperty(this.#stream, 'isRaw', hidden);
    else Reflect.deleteProperty(this.#stream, 'isRaw');
  }

  #set(raw: boolean): void {
    const stream = this.#stream;
    if (stream.destroyed) return;
    // On a terminal that has hung up this is an 'error' event, which the program did not cause.
    const ignore = (): void => {};
    const { on, off } = Object.getPrototypeOf(stream) as NodeJS.EventEmitter;
    on.call(stream, 'error', ignore);
    this.#setRawMode.call(stream, raw);
    off.call(stream, 'error', ignore);
  }
}
