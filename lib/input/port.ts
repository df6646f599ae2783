import type { ByteString } from '../core/addon';

/** Where an instance's input comes from and its requests go to: a descriptor or a stream. */
export interface Port {
  /** Starts, or changes the termios style and the modes. */
  setUp(style: number, modes: number): void;
  /** Undoes the set-up. Nothing more is read. */
  stop(): void;
  /** False if there is no terminal to write to. */
  write(bytes: ByteString): boolean;
  /** Someone is interested: fill the inbox when there is input. */
  want(keepAlive: boolean): void;
  /** Nobody is. */
  rest(): void;
  /** The program has added bytes of its own. */
  pushed(): void;
}

/** What a port fills. */
export interface Inbox {
  hasRoom(): boolean;
  /** Takes one batch from the decoder; if `force`, just the event that has timed out. */
  collect(force: boolean): void;
  /** No more will come, because of `error` if there is one. */
  finish(error?: unknown): void;
  /** Hands out what has been collected. */
  deliver(): void;
}
