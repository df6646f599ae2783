// biome-ignore lint/suspicious/noExplicitAny: what Node's own emitters are declared with
type Listener = (...args: any[]) => void;

/** The part of a Node stream that is read from. A node-pty process and an EventEmitter fit too. */
export interface InputStream {
  on(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
  pause?(): unknown;
  resume?(): unknown;
}

/** Where modes and queries are written. */
export interface OutputStream {
  write(text: string): unknown;
  /** If true, it also gets terminfo's `smkx` and `rmkx`. */
  readonly isTTY?: boolean;
}
