/** Feeds a session's decoder, and says when there are events to take from it. */
export interface Source {
  /** Why the input ended, if that was a failure that the decoder knows nothing of. */
  readonly error?: unknown;
  start(): void;
  /** Nothing more is read. */
  stop(): void;
  /** Asks for one call of the source's `ready` function, which never comes inside this one. */
  request(keepAlive: boolean): void;
  /** Takes the request back. */
  rest(): void;
  /** The program has added bytes, or taken events, by itself. */
  disturbed(): void;
}

/** For an instance that decodes only the bytes that the program pushes. */
export const NO_SOURCE: Source = { start() {}, stop() {}, request() {}, rest() {}, disturbed() {} };
