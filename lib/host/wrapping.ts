// The tools with which the files of this folder, and the adapters, wrap and inspect Node's streams.

type Method = (...args: unknown[]) => unknown;

/**
 * Puts `around` in the place of a method of this one object. `call` runs what was there, which is
 * looked up each time, as the program may patch the prototype later.
 */
export function wrapMethod(
  target: object,
  name: string,
  around: (call: () => unknown, args: unknown[]) => unknown,
): void {
  const own = Object.hasOwn(target, name) ? Reflect.get(target, name) : undefined;
  const inner = (): Method => own ?? Object.getPrototypeOf(target)[name];
  if (typeof inner() !== 'function') return;
  const value = (...args: unknown[]): unknown =>
    around(() => Reflect.apply(inner(), target, args), args);
  Object.defineProperty(target, name, { value, writable: true, configurable: true });
}

/** Returns whether this is the listener with which readline turns data into keypresses. */
export const isKeypressDecoder = (listener: { readonly name: string }): boolean =>
  listener.name === 'onData' && /KEYPRESS_DECODER|\[native code\]/.test(String(listener));
