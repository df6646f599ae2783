/** Feeds a session's queue, and says when there is something in it. */
export interface Source {
  /** Why the input ended, if that was a failure that the session knows nothing of. */
  readonly error?: unknown;
  /** Nothing can be read at all, so the session will never come to an end by itself. */
  readonly hasFailed?: boolean;
  /** Nothing more will arrive, though the queue may still hold events. */
  readonly hasEnded?: boolean;
  start(): void;
  /** Nothing more is read. */
  stop(): void;
  /**
   * Asks for one call of the source's `ready` function, which never comes inside this one.
   * `demand` is `Demand` bits, and 0 takes the request back.
   */
  request(demand: number): void;
  /** The program has added bytes, or taken events, by itself. */
  disturbed(): void;
}

/** Input goes in by slices of this size, which bounds what an endless sequence can occupy. */
export const SLICE = 64 * 1024;

/** For an instance that decodes only the bytes that the program pushes. */
export const NO_SOURCE: Source = { start() {}, stop() {}, request() {}, disturbed() {} };
