// biome-ignore lint/suspicious/noExplicitAny: what Node's own emitters are declared with
type Listener = (...args: any[]) => void;

/**
 * `fromStream` needs these methods of its input. A Node stream, a node-pty process and an
 * EventEmitter all fit.
 */
export interface InputStream {
  on(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
  pause?(): unknown;
  resume?(): unknown;
}

/** Modes and queries are written to a stream of this type. */
export interface OutputStream {
  write(text: string): unknown;
  /** If this is true, termkey also writes terminfo's keypad codes, `smkx` and `rmkx`. */
  readonly isTTY?: boolean;
}
