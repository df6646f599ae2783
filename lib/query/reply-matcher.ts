// Matches a terminal's replies to the questions that it was asked. It answers in order, and every
// terminal answers DA1, so a DA1 after each request marks where its reply must have come.
import { addon, type Session } from '../addon/addon';
import { MAX_INT } from '../base/checks';
import type { Key } from '../events/types';
import { DA1_REQUEST, LATE_REPLY_MS, Sending } from '../generated/native';
import type { Asker, AskingReader } from './caller';
import { WaitingQueries } from './pending-queries';
import { deviceAttributes, kittyFlags, type Question, secondaryAttributes } from './queries';
import type { Profile } from './terminals';

/** The queue of events, as far as a conversation has to do with it. */
export interface Examinable {
  /** Undefined at the end of the input. */
  look(atEverything: boolean): Key[] | undefined;
  /** When the events of the latest `look` arrived, in microseconds on the native clock. */
  arrival(): number;
  pass(isReply: Uint8Array): void;
}

interface Entry {
  readonly question: Question<unknown>;
  /** Gone once it has given up. The entry stays, so that a late reply is not taken for input. */
  asker: Asker<unknown> | undefined;
  readonly late: Asker<unknown>['late'];
  readonly profile?: Profile;
  timer?: NodeJS.Timeout;
  sentAt?: number;
  abandonedAt?: number;
  /** A spare reply to DA1 was taken for this entry's, so the real one stands in for the spare. */
  isReopened?: true;
  answer?: unknown;
  /** The reply that an abandoned entry took, which is this one's if that request was lost. */
  borrowed?: { readonly answer: unknown };
}

const MAX_OVERTAKEN = 256;
/** Replies that a terminal sends one after the other arrive within this many ms of each other. */
const REPLY_GAP_MS = 30;
/** Every real terminal reports the cursor, so on a link of unknown speed that is worth this wait. */
const SLOW_LINK_MS = 150;

// A test's fake timers must not hold up an answer that is already known.
const { setTimeout: setRealTimeout, setImmediate: setRealImmediate } = globalThis;

const isCutReply = (event: Key): boolean =>
  event.type === 'unknown-csi' && event.truncated && event.initial === '?';

const milliseconds = (): number => addon.now() / 1000;

function abandoned(question: Question<unknown>): Entry {
  return { question, asker: undefined, late: undefined, abandonedAt: milliseconds() };
}

/** A thread has one for each terminal, as any of its readers may come upon a reply. */
export class Conversation {
  readonly #sessions: () => readonly Session[];
  /** Those whose DA1 has yet to come. */
  #entries: Entry[] = [];
  /** Those whose DA1 came first: a multiplexer answers that itself, and passes the rest on. */
  #overtaken: Entry[] = [];
  /**
   * A reply to DA1 that comes in place of an answer may be a spare one, as when a terminal answers
   * twice. Until the order of replies is confirmed, the entries that it closes wait in `closed`.
   */
  #doubt: { readonly closed: Entry[]; last: Entry; timer?: NodeJS.Timeout } | undefined;
  /** The shortest round trip so far, in ms. A longer one may have waited for a dialogue box. */
  #roundTrip = Infinity;

  readonly #waiting = new Map<AskingReader, WaitingQueries<Entry>>();
  /** Those whose reply, which has yet to come, may look like F3. */
  readonly #positions = new Set<Entry>();

  /** While events are examined: the calls that have to wait until replies have left the queue. */
  #afterwards: (() => void)[] | undefined;

  constructor(sessions: () => readonly Session[]) {
    this.#sessions = sessions;
  }

  /** Whether a reply may still come. */
  get isOpen(): boolean {
    return this.#entries.length + this.#overtaken.length > 0 || this.#doubt !== undefined;
  }

  /** Whether this is a call from a program's own test of an event. */
  get isExamining(): boolean {
    return this.#afterwards !== undefined;
  }

  /** Undefined if `reader` waits for no answer. */
  waiting(reader: AskingReader): WaitingQueries<unknown> | undefined {
    return this.#waiting.get(reader);
  }

  /** It always settles `asker`, which is at once if there is no terminal to write to. */
  ask<Answer>(question: Question<Answer>, asker: Asker<Answer>): void {
    if (this.isOpen) this.#forgetStale();
    const { late, profile, reader, timeout } = asker;
    const entry = { question, asker, late, profile } as Entry;
    const waiting = this.#waiting.get(reader) ?? new WaitingQueries<Entry>();
    waiting.add(asker, timeout < 0 ? Infinity : milliseconds() + timeout);
    this.#waiting.set(reader, waiting);
    if (waiting.postponed.size > 0 || !this.#send(entry)) {
      waiting.postponed.add(entry);
      this.#tellSessions();
    }
    if (entry.asker && timeout >= 0) {
      // After a busy spell timers fire before I/O, so the reply gets one more turn of the loop.
      entry.timer = setTimeout(() => setImmediate(() => this.#giveUp(entry)), timeout);
      if (!asker.keepsAlive) entry.timer.unref();
    }
    reader.reviewDemand();
  }

  /** Sends the questions of `reader` that had to wait, as far as that is now possible. */
  sendPostponed(reader: AskingReader): void {
    const postponed = this.#waiting.get(reader)?.postponed;
    if (!postponed) return;
    for (const entry of postponed) {
      if (!this.#send(entry)) return;
      if (postponed.delete(entry)) this.#tellSessions();
    }
  }

  /** Returns false if it has to be postponed. */
  #send(entry: Entry): boolean {
    const { question } = entry;
    const asker = entry.asker as Asker<unknown>;
    const ownAttributes = Array.from({ length: question.ownAttributes ?? 0 }, () =>
      abandoned(deviceAttributes),
    );
    // They are listed before the write, as the reply can be decoded before that returns.
    const added = [entry, ...ownAttributes];
    for (const each of added) this.#entries.push(each);
    if (question.asksPosition) this.#positions.add(entry);
    this.#tellSessions();
    entry.sentAt = milliseconds();
    let sending = Sending.REFUSED;
    try {
      sending = asker.send(question.request + DA1_REQUEST, added.length);
    } finally {
      if (sending !== Sending.DONE) {
        this.#entries = this.#entries.filter((each) => !added.includes(each));
        this.#positions.delete(entry);
        if (sending === Sending.REFUSED) this.#detach(entry);
        else this.#tellSessions();
      }
    }
    if (sending === Sending.REFUSED) {
      asker.unasked?.();
      this.#callBack(() => asker.resolve(null, false));
    }
    return sending !== Sending.POSTPONED;
  }

  /** Restoring has asked for the kitty flags and DA1, and has given up waiting. */
  expectReplyToRestoring(): void {
    this.#entries.push(abandoned(kittyFlags));
    this.#tellSessions();
  }

  /** Takes the replies out of `queue`, and only then settles their queries. */
  examine(queue: Examinable): void {
    if (!this.isOpen || this.#afterwards) return;
    const afterwards: (() => void)[] = [];
    this.#afterwards = afterwards;
    try {
      this.#forgetStale();
      while (this.isOpen && this.#examineBatch(queue));
    } finally {
      this.#afterwards = undefined;
    }
    for (const call of afterwards) call();
  }

  /** Ends the waits of `reader`: with `error`, or else with what is known so far. */
  release(reader: AskingReader, error?: () => Error): void {
    if (this.#doubt?.closed.some(({ asker }) => asker?.reader === reader)) this.#endDoubt();
    const sent = this.#all().filter(({ asker }) => asker?.reader === reader);
    for (const entry of [...sent, ...(this.#waiting.get(reader)?.postponed ?? [])]) {
      const asker = this.#detach(entry);
      this.#callBack(() =>
        error ? asker?.reject(error()) : asker?.resolve(entry.answer ?? null, false),
      );
    }
  }

  #all(): Entry[] {
    return [...this.#entries, ...this.#overtaken];
  }

  /** Returns false if there was nothing to examine. */
  #examineBatch(queue: Examinable): boolean {
    const events = queue.look(this.#entries.some(({ question }) => question.isVague));
    if (!events?.length) {
      for (const { asker } of events ? [] : this.#all()) {
        if (asker) this.release(asker.reader);
      }
      return false;
    }
    const isReply = new Uint8Array(events.length);
    try {
      for (const [index, event] of events.entries())
        isReply[index] = Number(this.#takeReply(event, queue.arrival() / 1000));
    } finally {
      queue.pass(isReply);
    }
    return true;
  }

  #callBack(call: () => void): void {
    if (this.#afterwards) this.#afterwards.push(call);
    else call();
  }

  #takeReply(event: Key, arrivedAt: number): boolean {
    if (deviceAttributes.answerIn(event)) {
      const [first] = this.#entries;
      const isOlder = first?.answer === undefined && arrivedAt < (first?.sentAt ?? 0);
      if (first && !isOlder) return this.#closeFirst(event, arrivedAt);
      if (!first) this.#endDoubt();
    }
    if (isCutReply(event) && this.#entries.length > 0) return true;
    const fits = (entry: Entry): boolean =>
      entry.answer === undefined &&
      // Once nobody waits, a key is a key, whatever a program's own test would say of it.
      (entry.asker !== undefined || !('text' in event)) &&
      entry.question.answerIn(event) !== undefined;
    const doubted = this.#doubt?.last;
    if (doubted && !('text' in event) && fits(doubted)) this.#reopen(doubted);
    const inOrder = deviceAttributes.answerIn(event) ? undefined : this.#entries.find(fits);
    const entry = inOrder ?? this.#overtaken.find(fits);
    if (!entry) return false;
    // Its tail may yet come, and make it whole.
    if ('truncated' in event && event.truncated) return true;
    entry.answer = entry.question.answerIn(event);
    this.#positions.delete(entry);
    if (inOrder && !entry.isReopened) this.#endDoubt();
    // Requests before this one that were given up on have been lost.
    while (inOrder && this.#entries[0] !== entry && !this.#entries[0]?.asker) {
      this.#drop(this.#entries[0]!);
    }
    if (entry.asker && !inOrder) this.#settle(entry);
    if (entry.asker) return true;
    const next = this.#entries.find((later) => later.asker && fits(later));
    if (next) next.borrowed = { answer: entry.answer };
    this.#callBack(() => entry.late?.(entry.answer));
    return true;
  }

  /** Returns false if `attributes` is to stay in the queue, as the program may have asked for it. */
  #closeFirst(attributes: Key, arrivedAt: number): boolean {
    const entry = this.#entries.shift() as Entry;
    const { question, asker } = entry;
    this.#positions.delete(entry);
    entry.profile?.noteAttributes(deviceAttributes.answerIn(attributes) ?? []);
    // Its asker has given up, and learns only now that the terminal speaks.
    if (!asker && entry.answer === undefined && !question.request) {
      this.#callBack(() => entry.late?.(question.answerIn(attributes)));
    }
    entry.answer ??= question.answerIn(attributes);
    const next = asker ? undefined : this.#entries.find((later) => later.asker);
    if (next) {
      next.borrowed = { answer: next.borrowed?.answer ?? next.question.answerIn(attributes) };
    }
    // The core counts replies by their bytes, and cannot see one that came wrapped.
    if (this.#entries.length === 0) this.#sessions()[0]?.forgetReplies(MAX_INT);
    const isOvertaken = entry.answer === undefined;
    if (isOvertaken && !question.isVague) this.#overtaken.push(entry);
    if (question === secondaryAttributes) {
      entry.profile?.noteSecondary((entry.answer as number[] | undefined) ?? []);
      // A terminal that ignores the prefix of this request takes it for DA1, and so answers twice.
      if (isOvertaken) this.#overtaken.push(abandoned(deviceAttributes));
    }
    if (entry.isReopened) this.#endDoubt();
    const roundTrip = arrivedAt - (entry.sentAt ?? 0);
    if (isOvertaken || this.#doubt) {
      const unknown = question.asksPosition ? SLOW_LINK_MS : 0;
      const usual = this.#roundTrip === Infinity ? unknown : this.#roundTrip;
      this.#holdInDoubt(entry, usual - roundTrip);
    } else {
      if (asker && !question.needsUser) this.#roundTrip = Math.min(this.#roundTrip, roundTrip);
      this.#settle(entry);
    }
    return !entry.isReopened;
  }

  /** `earlyBy` is how many ms sooner than usual the entry was closed. */
  #holdInDoubt(entry: Entry, earlyBy: number): void {
    const doubt = this.#doubt ?? { closed: [], last: entry };
    this.#doubt = doubt;
    doubt.last = entry;
    // The search for a keyboard protocol can use a late answer, so it need not wait for one.
    if (entry.late && entry.question.risk) this.#settle(entry);
    else doubt.closed.push(entry);
    this.#endDoubtAfter(Math.max(0, earlyBy) + REPLY_GAP_MS);
    this.#tellSessions();
  }

  /** The answer to `entry` has come after all, so its own reply to DA1 is about to follow. */
  #reopen(entry: Entry): void {
    // A multiplexer sends nothing after an answer that it passes on.
    if (entry.question.isPassedOn && this.#entries.length > 0) return;
    this.#overtaken = this.#overtaken.filter((each) => each !== entry);
    entry.isReopened = true;
    this.#entries.unshift(entry);
    this.#sessions()[0]?.forgetReplies(-1);
    this.#endDoubtAfter(REPLY_GAP_MS);
  }

  #endDoubtAfter(delay: number): void {
    const doubt = this.#doubt!;
    doubt.timer?.close();
    const expire = (): void => {
      doubt.closed.find(({ asker }) => asker)?.asker?.reader.examine();
      if (this.#doubt === doubt && doubt.timer === own) this.#endDoubt();
    };
    // After a busy spell timers fire before I/O, so the reply gets one more turn of the loop.
    const own = setRealTimeout(() => setRealImmediate(expire), delay);
    doubt.timer = doubt.closed.some(({ asker }) => asker?.keepsAlive) ? own : own.unref();
  }

  #endDoubt(): void {
    const doubt = this.#doubt;
    if (!doubt) return;
    this.#doubt = undefined;
    doubt.timer?.close();
    if (this.#entries[0]?.isReopened) {
      this.#entries.shift();
      this.#sessions()[0]?.forgetReplies(1);
    }
    for (const entry of doubt.closed) {
      const waitsOn = entry.answer === undefined && entry.asker?.overtaken;
      if (waitsOn) this.#callBack(() => waitsOn(() => this.#settle(entry)));
      else this.#settle(entry);
    }
    this.#tellSessions();
  }

  #settle(entry: Entry): void {
    const asker = this.#detach(entry);
    if (!asker) this.#tellSessions();
    this.#callBack(() => asker?.resolve(entry.answer ?? null, true));
  }

  #giveUp(entry: Entry): void {
    entry.asker?.reader.examine();
    const { asker } = entry;
    if (!asker) return;
    this.#detach(entry);
    // One that takes a late answer need not guess, and what it asks next would then be out of step.
    if (entry.late) delete entry.borrowed;
    if (entry.borrowed) {
      this.#drop(entry);
      // If the link is only slow, its own replies are still to come.
      this.#overtaken.push({ ...entry }, { ...entry, question: deviceAttributes, late: undefined });
      this.#tellSessions();
    }
    const heard = entry.borrowed !== undefined || this.#doubt?.closed.includes(entry) === true;
    asker.resolve(entry.answer ?? entry.borrowed?.answer ?? null, heard);
  }

  #detach(entry: Entry): Asker<unknown> | undefined {
    const { asker } = entry;
    if (!asker) return undefined;
    clearTimeout(entry.timer);
    entry.asker = undefined;
    const waiting = this.#waiting.get(asker.reader);
    waiting?.remove(asker);
    waiting?.postponed.delete(entry);
    if (waiting?.count === 0) this.#waiting.delete(asker.reader);
    entry.abandonedAt = milliseconds();
    this.#tellSessions();
    this.#callBack(() => asker.reader.reviewDemand());
    return asker;
  }

  /** For an entry whose DA1 will not come. */
  #drop(entry: Entry): void {
    const at = this.#entries.indexOf(entry);
    if (at >= 0) this.#entries.splice(at, 1);
    this.#positions.delete(entry);
    this.#sessions()[0]?.forgetReplies(1);
    if (!this.#detach(entry)) this.#tellSessions();
  }

  /** For a session that has just joined. */
  introduce(): void {
    if (this.isOpen) this.#tellSessions();
  }

  #tellSessions(): void {
    // Late replies to earlier requests would come first, so they count too.
    let positions = 0;
    for (const { asker } of this.#positions) {
      if (!asker) continue;
      positions = this.#positions.size;
      break;
    }
    const bySession = new Map(
      [...this.#waiting].map(([{ session }, waiting]) => [session, waiting]),
    );
    for (const session of this.#sessions()) {
      const waiting = bySession.get(session);
      const left = Math.max(0, (waiting?.until ?? 0) - milliseconds());
      const patience = left === Infinity ? -1 : Math.ceil(left);
      session.expectAnswers(this.isOpen, Boolean(waiting?.postponed.size), positions, patience);
    }
  }

  #forgetStale(): void {
    const oldest = milliseconds() - LATE_REPLY_MS;
    const isStale = (entry?: Entry): boolean => (entry?.abandonedAt ?? Infinity) < oldest;
    while (isStale(this.#entries[0])) this.#drop(this.#entries[0]!);
    const isOneTooMany = (): boolean =>
      this.#overtaken.length > MAX_OVERTAKEN && !this.#overtaken[0]?.asker;
    while (isStale(this.#overtaken[0]) || isOneTooMany()) this.#overtaken.shift();
    if (!this.isOpen) this.#tellSessions();
  }
}
