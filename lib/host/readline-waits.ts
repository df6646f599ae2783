// Purpose: a readline interface that is already open begins to wait for a line with no sign to its
// input stream. During `whileStopped` we have to know of that, so two of its methods are wrapped.
// Risk: while they are, `prompt` and `on` of every interface are not Node's own functions.
import { builtins } from '../base/builtins';

type Method = (this: { input?: unknown }, ...args: unknown[]) => unknown;

/** Tells `begins` of each `prompt()` and each new `'line'` listener, until the result is called. */
export function watchReadline(begins: (input: unknown, isPrompt: boolean) => void): () => void {
  const { Interface } = builtins.readline();
  // The interfaces with callbacks and with promises share this prototype.
  const prototype: Record<string, Method> = Object.getPrototypeOf(Interface.prototype);
  const unwraps = ['prompt', 'on'].map((name) => {
    const [inner, wasOwn] = [prototype[name]!, Object.hasOwn(prototype, name)];
    const wrapper: Method = function (...args) {
      if (name === 'prompt' || args[0] === 'line') begins(this.input, name === 'prompt');
      return Reflect.apply(inner, this, args);
    };
    if (typeof inner === 'function') prototype[name] = wrapper;
    return (): void => {
      if (prototype[name] !== wrapper) return;
      if (wasOwn) prototype[name] = inner;
      else delete prototype[name];
    };
  });
  return () => {
    for (const unwrap of unwraps) unwrap();
  };
}
