// The two sides of a query: the caller that waits for the answer, and the client that sends it.
import type { NativeClient } from '../addon/addon';
import type { Sending } from '../generated/native';

/** This says how a caller waits. A query that has several steps uses it for each. */
export interface Wait {
  /** Once this returns true, no further request is sent for this wait. */
  readonly isOver?: (() => boolean) | undefined;
  readonly turn: number;
  /** The caller gives up after this many ms, or never if it is negative. */
  readonly timeout: number;
  readonly keepsAlive: boolean;
  reject(error: Error): void;
  /** This is called if there was no terminal to ask, so that the silence is not taken for its reply. */
  readonly unsent?: (() => void) | undefined;
}

export interface Caller<Answer> extends Wait {
  /** `heard` is false if the terminal said nothing at all. */
  resolve(answer: Answer | null, heard: boolean): void;
  /** This gets an answer that comes after `resolve` was given null. It is kept for ten seconds. */
  readonly late?: ((answer: Answer | null) => void) | undefined;
}

/** Writes a request that asks for DA1 `replies` times. */
export type WriteRequest = (request: string, replies: number) => Sending;

/** Queries need this much of the client that sends them. */
export interface QueryClient {
  readonly native: NativeClient;
  /** Sends the client's postponed queries, and looks for replies in all that has been read so far. */
  examine(): void;
  /** Call when what the client waits for has changed. */
  update(): void;
}
