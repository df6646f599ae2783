// A reader that began before `whileStopped` rests, until the function begins a wait on it.
import { ofFirstCopy } from '../base/copies';

/** Lets the reader behind `input` read, and returns what undoes that; or undefined if it has none. */
type Waker = (input: unknown) => (() => void) | undefined;

interface Loan {
  readonly wake: Waker;
  /** For each input that has been woken, the function that makes it rest again. */
  readonly woken: Map<unknown, () => void>;
}

/** A stream that passes on the input of another has that other under this key. */
export const WRAPPED: unique symbol = Symbol.for('termkey.wrapped');
type Wrapper = { readonly [WRAPPED]?: unknown };

const loans = ofFirstCopy('loans', () => new Set<Loan>());

/** Call when a wait begins on a stream that may have been reading already, such as `process.stdin`. */
export function noteWait(stream: unknown): void {
  const input = (stream as Wrapper | undefined)?.[WRAPPED] ?? stream;
  for (const { wake, woken } of loans) {
    const rest = woken.has(input) ? undefined : wake(input);
    if (rest) woken.set(input, rest);
  }
}

/**
 * A readline interface that is already open asks a question with no sign to its input, so its
 * `prompt` method is wrapped until the result is called.
 */
function watchPrompts(): () => void {
  const { Interface } = require('node:readline') as typeof import('node:readline');
  // The interfaces with callbacks and with promises share this prototype.
  const prototype = Object.getPrototypeOf(Interface.prototype);
  const { prompt } = prototype;
  function wrapper(this: { input?: unknown }, ...args: unknown[]): unknown {
    noteWait(this.input);
    return Reflect.apply(prompt, this, args);
  }
  if (typeof prompt === 'function') prototype.prompt = wrapper;
  return () => {
    if (prototype.prompt === wrapper) prototype.prompt = prompt;
  };
}

/** Gives each wait to `wake` until the result is called. `mayPrompt` says that a stream is reading. */
export function watchWaits(wake: Waker, mayPrompt: boolean): () => void {
  const loan: Loan = { wake, woken: new Map() };
  const unwatchPrompts = mayPrompt ? watchPrompts() : undefined;
  loans.add(loan);
  return () => {
    loans.delete(loan);
    unwatchPrompts?.();
    for (const rest of loan.woken.values()) rest();
  };
}
