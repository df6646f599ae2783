// Matches a terminal's replies to the questions that it was asked. It answers in order, and every
// terminal answers DA1, so a DA1 after each request marks where its reply must have come.
import type { Session } from '../core/addon';
import { MAX_INT } from '../core/checks';
import type { Key } from '../events/types';
import { DA1_REQUEST } from '../generated/native';
import { cursorPosition, deviceAttributes, type Question } from './questions';

export interface Asker<Answer> {
  /** In milliseconds; negative for none. */
  readonly timeout: number;
  readonly keepsAlive: boolean;
  resolve(answer: Answer | null): void;
  reject(error: Error): void;
}

interface Entry {
  readonly question: Question<unknown>;
  /** Gone once it has given up. The entry stays, so that a late reply is not taken for input. */
  asker: Asker<unknown> | undefined;
  timer?: NodeJS.Timeout;
  abandonedAt?: number;
  answer?: unknown;
  /** The reply that an abandoned entry took, which is this one's if that request was lost. */
  borrowed?: { readonly answer: unknown };
}

export const QUERY_TIMEOUT = 1000;
const LATE_REPLY_MS = 10_000;

export class Conversation {
  readonly #session: Session;
  readonly #write: (bytes: string) => boolean;
  readonly #changed: () => void;
  #entries: Entry[] = [];
  #waiting = 0;

  /** `changed` is called when `isWaiting` may have. */
  constructor(session: Session, write: (bytes: string) => boolean, changed: () => void) {
    this.#session = session;
    this.#write = write;
    this.#changed = changed;
  }

  get isWaiting(): boolean {
    return this.#waiting > 0;
  }

  /** Returns false, and never settles `asker`, if there is no terminal to ask. */
  ask<Answer>(question: Question<Answer>, asker: Asker<Answer>): boolean {
    this.#forgetStale();
    const entry: Entry = { question, asker };
    this.#entries.push(entry);
    // Before the write, as the reply can be decoded before that returns. Late replies to earlier
    // requests would come first, so they count too.
    const alike = this.#entries.filter((other) => other.question === question && !other.asker);
    this.#session.expect(question === cursorPosition ? 1 + alike.length : 0, 1);
    this.#waiting++;
    let written = false;
    try {
      written = this.#write(question.request + DA1_REQUEST);
    } finally {
      if (!written) this.#drop(entry);
    }
    if (entry.asker && asker.timeout >= 0) {
      // After a busy spell timers fire before I/O, so the reply gets one more turn of the loop.
      entry.timer = setTimeout(() => setImmediate(() => this.#giveUp(entry)), asker.timeout);
      if (!asker.keepsAlive) entry.timer.unref();
    }
    this.#changed();
    return written;
  }

  withoutReplies(events: Key[]): Key[] {
    if (this.#entries.length === 0) return events;
    this.#forgetStale();
    return events.filter((event) => !this.#takeReply(event));
  }

  /** Ends every wait: with `error`, or else with what is known so far. */
  release(error?: Error): void {
    for (const entry of [...this.#entries]) {
      const asker = this.#detach(entry);
      if (error) asker?.reject(error);
      else asker?.resolve(entry.answer ?? null);
    }
  }

  #takeReply(event: Key): boolean {
    if (this.#entries.length > 0 && deviceAttributes.answerIn(event)) {
      const entry = this.#entries.shift() as Entry;
      const answer = entry.answer ?? entry.question.answerIn(event) ?? null;
      const next = entry.asker ? undefined : this.#entries.find((later) => later.asker);
      if (next) next.borrowed = { answer: next.borrowed?.answer ?? next.question.answerIn(event) };
      this.#detach(entry)?.resolve(answer);
      return true;
    }
    const candidates = this.#entries.filter(
      (entry) => entry.answer === undefined && entry.question.answerIn(event) !== undefined,
    );
    const [entry] = candidates;
    if (!entry) return false;
    entry.answer = entry.question.answerIn(event);
    // Requests before this one that were given up on have been lost.
    while (this.#entries[0] !== entry && !this.#entries[0]?.asker) this.#drop(this.#entries[0]!);
    const next = entry.asker ? undefined : candidates.find((later) => later.asker);
    if (next) next.borrowed = { answer: entry.answer };
    return true;
  }

  #giveUp(entry: Entry): void {
    const asker = entry.asker;
    if (!asker) return;
    if (entry.borrowed) this.#drop(entry);
    else this.#detach(entry);
    asker.resolve(entry.answer ?? entry.borrowed?.answer ?? null);
  }

  #detach(entry: Entry): Asker<unknown> | undefined {
    const { asker } = entry;
    if (!asker) return undefined;
    clearTimeout(entry.timer);
    entry.asker = undefined;
    entry.abandonedAt = performance.now();
    this.#waiting--;
    const isPosition = (other: Entry): boolean => other.question === cursorPosition;
    if (isPosition(entry) && !this.#entries.some((other) => other.asker && isPosition(other))) {
      this.#session.expect(-MAX_INT, 0);
    }
    this.#changed();
    return asker;
  }

  /** For an entry whose DA1 will not come. */
  #drop(entry: Entry): void {
    this.#detach(entry);
    this.#entries = this.#entries.filter((other) => other !== entry);
    this.#session.expect(0, -1);
  }

  #forgetStale(): void {
    const isStale = (entry?: Entry): boolean =>
      entry?.abandonedAt !== undefined && performance.now() - entry.abandonedAt > LATE_REPLY_MS;
    while (isStale(this.#entries[0])) this.#drop(this.#entries[0]!);
  }
}
