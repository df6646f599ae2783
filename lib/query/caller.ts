// Whoever puts a question to a terminal, and waits for the answer.
import type { Session } from '../addon/addon';
import type { Sending } from '../generated/native';
import type { Profile } from './terminals';

/** A reader that asks questions. */
export interface AskingReader {
  readonly session: Session;
  /** Sends its postponed questions, and looks for replies in all that has been read so far. */
  examine(): void;
  /** What it waits for has changed. */
  reviewDemand(): void;
}

export interface Asker<Answer> {
  readonly reader: AskingReader;
  readonly turn: number;
  /** `replies` is how many times the request asks for DA1. */
  send(request: string, replies: number): Sending;
  /** In milliseconds; negative for none. */
  readonly timeout: number;
  readonly keepsAlive: boolean;
  /** `heard` is false if the terminal said nothing at all. */
  resolve(answer: Answer | null, heard: boolean): void;
  reject(error: Error): void;
  /** It comes before `resolve` if there was no terminal to ask, so that silence says nothing. */
  readonly unasked?: (() => void) | undefined;
  /** For an answer that comes after `null` was given. It is kept for some time. */
  readonly late?: ((answer: Answer | null) => void) | undefined;
  /** It is told of the replies to DA1 and DA2. */
  readonly profile: Profile;
  /** With this, it goes on waiting when DA1 is answered first, until it calls `giveUp`. */
  readonly overtaken?: ((giveUp: () => void) => void) | undefined;
}
