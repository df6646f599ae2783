// A client that began before `whileStopped` rests, until the function begins a wait on it. A wait
// that other code begins meanwhile, such as an earlier loop's next step, must not take a child's keys.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { builtins } from '../base/builtins';
import { ofFirstCopy } from '../base/copies';
import { watchReadline } from '../host/readline-waits';

/** Lets the client behind `input` read, and returns what undoes that; or undefined if it has none. */
type Waker = (input: unknown) => (() => void) | undefined;

/** A stream that passes on the input of another has that other under this key. */
export const WRAPPED: unique symbol = Symbol.for('termkey.wrapped');
type Wrapper = { readonly [WRAPPED]?: unknown };

const loans = ofFirstCopy('loans', () => new Set<WaitsInLoan>());

/** Call when a wait begins on a stream that may have been reading already, such as `process.stdin`. */
export function noteWait(stream: unknown): void {
  for (const loan of loans) loan.noteWait(stream);
}

export class WaitsInLoan {
  readonly #wake: Waker;
  /** For each input that has been woken, this holds the function that makes it rest again. */
  readonly #woken = new Map<unknown, () => void>();
  readonly #isInside: AsyncLocalStorage<true>;
  readonly #unwatchReadline: () => void;

  constructor(wake: Waker) {
    this.#wake = wake;
    this.#isInside = new (builtins.asyncHooks().AsyncLocalStorage)();
    // A prompt on `process.stdin` reads wherever it comes from, as released programs rely on that.
    this.#unwatchReadline = watchReadline((input, isPrompt) =>
      this.noteWait(input, isPrompt && !(WRAPPED in Object(input))),
    );
    loans.add(this);
  }

  run<Result>(borrower: () => Result): Result {
    return this.#isInside.run(true, borrower);
  }

  noteWait(stream: unknown, countsFromOutside = false): void {
    const input = (stream as Wrapper | undefined)?.[WRAPPED] ?? stream;
    if (this.#woken.has(input) || !(countsFromOutside || this.#isInside.getStore())) return;
    const rest = this.#wake(input);
    if (rest) this.#woken.set(input, rest);
  }

  end(): void {
    loans.delete(this);
    // Until it is disabled, the storage slows every promise of the process down.
    this.#isInside.disable();
    this.#unwatchReadline();
    for (const rest of this.#woken.values()) rest();
  }
}
