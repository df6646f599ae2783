// Matches a terminal's replies to its queries. A reply is recognised by what it says. A terminal
// answers in order and always answers DA1, so the DA1 after each request shows that no answer is coming.
import { addon, type NativeClient } from '../addon/addon';
import { MAX_INT } from '../base/checks';
import type { Key } from '../events/types';
import { DA1_REQUEST, LATE_REPLY_MS, Sending } from '../generated/native';
import type { Caller, QueryClient, WriteRequest } from './caller';
import { PendingQueries } from './pending-queries';
import { deviceAttributes, kittyFlags, type Query, secondaryAttributes } from './queries';
import type { Profile } from './terminals';

/** The matcher sees this much of the queue of events. */
export interface ReplyQueue {
  /** Returns the next events that may be replies, or undefined at the end of the input. */
  examine(everything: boolean): Key[] | undefined;
  /** Those events arrived at this time, in microseconds on the native clock. */
  readonly examinedArrival: number;
  removeReplies(isReply: Uint8Array): void;
}

/** A call is a caller together with the way by which its query is sent. */
export interface Call<Answer> extends Caller<Answer> {
  readonly client: QueryClient;
  readonly write: WriteRequest;
  /** The profile is told of the replies to DA1 and DA2. */
  readonly profile: Profile;
  /**
   * With this, the call goes on waiting when DA1 is answered first, until it calls `giveUp`. It calls
   * `insist` once it knows that a multiplexer has passed the request on.
   */
  readonly overtaken?: ((giveUp: () => void, insist: () => void) => void) | undefined;
  /** That is known already, so a program that exits has to wait for the answer. */
  readonly isPassedOn?: boolean;
}

interface Entry {
  readonly query: Query<unknown>;
  /** The call goes when it gives up. The entry stays, so that a late reply is not taken for input. */
  call: Call<unknown> | undefined;
  readonly late: Call<unknown>['late'];
  readonly profile?: Profile;
  timer?: NodeJS.Timeout;
  sentAt?: number;
  abandonedAt?: number;
  /** A spare reply to DA1 was taken for this entry's, so the real one stands in for the spare. */
  isReopened?: true;
  /** C knows that the answer comes after the reply to DA1. */
  isAwaitedByRestoring?: boolean;
  answer?: unknown;
  /** An earlier entry with no call took this answer, which is ours if that entry's request was lost. */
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

function abandoned(query: Query<unknown>): Entry {
  return { query, call: undefined, late: undefined, abandonedAt: milliseconds() };
}

/** A thread has one matcher for each terminal, as any of its clients may come upon a reply. */
export class ReplyMatcher {
  /** This is told how many replies to DA1 are due, whenever that may have changed. */
  onRepliesDue: ((count: number) => void) | undefined;
  readonly #natives: () => readonly NativeClient[];
  /** These queries have been sent, in this order, and their replies to DA1 have yet to come. */
  #entries: Entry[] = [];
  /** These got their replies to DA1 and no answer. Behind a multiplexer, the answer may still come. */
  #overtaken: Entry[] = [];
  /**
   * A reply to DA1 that comes in place of an answer may be a spare one, as when a terminal answers
   * twice. Until the order of replies is confirmed, the entries that it closes wait in `closed`.
   */
  #doubt: { readonly closed: Entry[]; last: Entry; timer?: NodeJS.Timeout } | undefined;
  /** The shortest round trip so far, in ms. A longer one may have waited for a dialogue box. */
  #roundTrip = Infinity;

  readonly #pending = new Map<QueryClient, PendingQueries<Entry>>();
  /** These still expect a position report, which may have the same bytes as F3. */
  readonly #positions = new Set<Entry>();

  /** While events are examined, this holds the calls that must wait until the replies are removed. */
  #afterwards: (() => void)[] | undefined;

  constructor(natives: () => readonly NativeClient[]) {
    this.#natives = natives;
  }

  /** Tells whether a reply may still come. */
  get isOpen(): boolean {
    return this.#entries.length + this.#overtaken.length > 0 || this.#doubt !== undefined;
  }

  /** Tells whether we are examining events, and so may be inside a program's own test of a reply. */
  get isExamining(): boolean {
    return this.#afterwards !== undefined;
  }

  /** Returns undefined if `client` waits for no answer. */
  pendingOf(client: QueryClient): PendingQueries<unknown> | undefined {
    return this.#pending.get(client);
  }

  /** The call is always resolved or rejected: at once, if there is no terminal to write to. */
  send<Answer>(query: Query<Answer>, call: Call<Answer>): void {
    if (this.isOpen) this.#forgetStale();
    const { late, profile, client, timeout } = call;
    const entry = { query, call, late, profile } as Entry;
    const pending = this.#pending.get(client) ?? new PendingQueries<Entry>();
    pending.add(call, timeout < 0 ? Infinity : milliseconds() + timeout);
    this.#pending.set(client, pending);
    if (pending.postponed.size > 0 || !this.#write(entry)) {
      pending.postponed.add(entry);
      this.#tellNatives();
    }
    if (entry.call && timeout >= 0) {
      // After a busy spell timers fire before I/O, so the reply gets one more turn of the loop.
      entry.timer = setTimeout(() => setImmediate(() => this.#giveUp(entry)), timeout);
      if (!call.keepsAlive) entry.timer.unref();
    }
    client.update();
  }

  /** Sends the queries of `client` that had to wait, as far as that is now possible. */
  sendPostponed(client: QueryClient): void {
    const postponed = this.#pending.get(client)?.postponed;
    if (!postponed) return;
    for (const entry of postponed) {
      if (!this.#write(entry)) return;
      if (postponed.delete(entry)) this.#tellNatives();
    }
  }

  /** Returns false if the query has to be postponed. */
  #write(entry: Entry): boolean {
    const { query } = entry;
    const call = entry.call as Call<unknown>;
    const ownAttributes = Array.from({ length: query.ownAttributes ?? 0 }, () =>
      abandoned(deviceAttributes),
    );
    // The entries are listed before the write, as the reply can be decoded before that returns.
    const added = [entry, ...ownAttributes];
    for (const each of added) this.#entries.push(each);
    if (query.asksPosition) this.#positions.add(entry);
    this.#tellNatives();
    entry.sentAt = milliseconds();
    if (call.isPassedOn) this.#awaitInRestoring(entry, true);
    let sending = Sending.REFUSED;
    try {
      sending = call.write(query.request + DA1_REQUEST, added.length);
    } finally {
      if (sending !== Sending.DONE) {
        this.#entries = this.#entries.filter((each) => !added.includes(each));
        this.#positions.delete(entry);
        delete entry.sentAt;
        this.#awaitInRestoring(entry, false);
        if (sending === Sending.REFUSED) this.#detach(entry);
        else this.#tellNatives();
      }
    }
    if (sending === Sending.REFUSED) {
      call.unsent?.();
      this.#afterExamining(() => call.resolve(null, false));
    }
    return sending !== Sending.POSTPONED;
  }

  /** Call when restoring has asked for the kitty flags and DA1, and has given up waiting for them. */
  expectReplyToRestoring(): void {
    this.#entries.push(abandoned(kittyFlags));
    this.#tellNatives();
  }

  /** Takes the replies out of `queue`, and only then resolves their queries. */
  examine(queue: ReplyQueue): void {
    if (!this.isOpen || this.#afterwards) return;
    const afterwards: (() => void)[] = [];
    this.#afterwards = afterwards;
    try {
      this.#forgetStale();
      while (this.isOpen && this.#examineBatch(queue));
    } finally {
      this.#afterwards = undefined;
    }
    for (const action of afterwards) action();
  }

  /** Ends the waits of `client`: with `error`, or else with what is known so far. */
  release(client: QueryClient, error?: () => Error): void {
    if (this.#doubt?.closed.some(({ call }) => call?.client === client)) this.#endDoubt();
    const sent = this.#all().filter(({ call }) => call?.client === client);
    for (const entry of [...sent, ...(this.#pending.get(client)?.postponed ?? [])]) {
      const call = this.#detach(entry);
      this.#afterExamining(() =>
        error ? call?.reject(error()) : call?.resolve(entry.answer ?? null, false),
      );
    }
  }

  #all(): Entry[] {
    return [...this.#entries, ...this.#overtaken];
  }

  /** Returns false if there was nothing to examine. */
  #examineBatch(queue: ReplyQueue): boolean {
    const events = queue.examine(this.#entries.some(({ query }) => query.isCustom));
    if (!events?.length) {
      for (const { call } of events ? [] : this.#all()) {
        if (call) this.release(call.client);
      }
      return false;
    }
    const isReply = new Uint8Array(events.length);
    try {
      for (const [index, event] of events.entries())
        isReply[index] = Number(this.#takeReply(event, queue.examinedArrival / 1000));
    } finally {
      queue.removeReplies(isReply);
    }
    return true;
  }

  #afterExamining(action: () => void): void {
    if (this.#afterwards) this.#afterwards.push(action);
    else action();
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
      (entry.call !== undefined || !('text' in event)) &&
      entry.query.answerIn(event) !== undefined;
    const doubted = this.#doubt?.last;
    if (doubted && !('text' in event) && fits(doubted)) this.#reopen(doubted);
    const inOrder = deviceAttributes.answerIn(event) ? undefined : this.#entries.find(fits);
    const entry = inOrder ?? this.#overtaken.find(fits);
    if (!entry) return false;
    // The rest of a truncated reply may yet come, and then the whole reply is decoded.
    if ('truncated' in event && event.truncated) return true;
    entry.answer = entry.query.answerIn(event);
    this.#positions.delete(entry);
    if (inOrder && !entry.isReopened) this.#endDoubt();
    // Requests before this one that were given up on have been lost.
    while (inOrder && this.#entries[0] !== entry && !this.#entries[0]?.call) {
      this.#drop(this.#entries[0]!);
    }
    if (entry.call && !inOrder) this.#resolve(entry);
    if (entry.call) return true;
    const next = this.#entries.find((later) => later.call && fits(later));
    if (next) next.borrowed = { answer: entry.answer };
    this.#afterExamining(() => entry.late?.(entry.answer));
    return true;
  }

  /** Returns false if `attributes` is to stay in the queue, as the program may have asked for it. */
  #closeFirst(attributes: Key, arrivedAt: number): boolean {
    const entry = this.#entries.shift() as Entry;
    const { query, call } = entry;
    this.#positions.delete(entry);
    entry.profile?.noteAttributes(deviceAttributes.answerIn(attributes) ?? []);
    // The caller of a bare DA1 has given up, and learns only now that the terminal answers.
    if (!call && entry.answer === undefined && !query.request) {
      this.#afterExamining(() => entry.late?.(query.answerIn(attributes)));
    }
    entry.answer ??= query.answerIn(attributes);
    const next = call ? undefined : this.#entries.find((later) => later.call);
    if (next) {
      next.borrowed = { answer: next.borrowed?.answer ?? next.query.answerIn(attributes) };
    }
    // C counts replies by their bytes, and so misses one that came as win32-input-mode records.
    if (this.#entries.length === 0) this.#natives()[0]?.expectReplies(-MAX_INT);
    const isOvertaken = entry.answer === undefined;
    if (isOvertaken && !query.isCustom) this.#overtaken.push(entry);
    if (query === secondaryAttributes) {
      entry.profile?.noteSecondary((entry.answer as number[] | undefined) ?? []);
      // A terminal that ignores the prefix of this request takes it for DA1, and so answers twice.
      if (isOvertaken) this.#overtaken.push(abandoned(deviceAttributes));
    }
    if (entry.isReopened) this.#endDoubt();
    const roundTrip = arrivedAt - (entry.sentAt ?? 0);
    if (isOvertaken || this.#doubt) {
      const unknown = query.asksPosition ? SLOW_LINK_MS : 0;
      const usual = this.#roundTrip === Infinity ? unknown : this.#roundTrip;
      this.#holdInDoubt(entry, usual - roundTrip);
    } else {
      if (call && !query.needsUser) this.#roundTrip = Math.min(this.#roundTrip, roundTrip);
      this.#resolve(entry);
    }
    return !entry.isReopened;
  }

  /** `earlyBy` is how many ms sooner than usual the entry was closed. */
  #holdInDoubt(entry: Entry, earlyBy: number): void {
    const doubt = this.#doubt ?? { closed: [], last: entry };
    this.#doubt = doubt;
    doubt.last = entry;
    // The search for a keyboard protocol can use a late answer, so it need not wait for one.
    const isOfSearch = entry.query.risk || entry.query === secondaryAttributes;
    if (entry.late && isOfSearch) this.#resolve(entry);
    else doubt.closed.push(entry);
    this.#endDoubtAfter(Math.max(0, earlyBy) + REPLY_GAP_MS);
    this.#tellNatives();
  }

  /** The answer to `entry` has come after all, so its own reply to DA1 is about to follow. */
  #reopen(entry: Entry): void {
    // A multiplexer sends nothing after an answer that it passes on.
    if (entry.query.passedOn && this.#entries.length > 0) return;
    this.#overtaken = this.#overtaken.filter((each) => each !== entry);
    entry.isReopened = true;
    this.#entries.unshift(entry);
    this.#natives()[0]?.expectReplies(1);
    this.#endDoubtAfter(REPLY_GAP_MS);
  }

  #endDoubtAfter(delay: number): void {
    const doubt = this.#doubt!;
    doubt.timer?.close();
    const expire = (): void => {
      doubt.closed.find(({ call }) => call)?.call?.client.examine();
      if (this.#doubt === doubt && doubt.timer === own) this.#endDoubt();
    };
    // After a busy spell timers fire before I/O, so the reply gets one more turn of the loop.
    const own = setRealTimeout(() => setRealImmediate(expire), delay);
    doubt.timer = doubt.closed.some(({ call }) => call?.keepsAlive) ? own : own.unref();
  }

  #endDoubt(): void {
    const doubt = this.#doubt;
    if (!doubt) return;
    this.#doubt = undefined;
    doubt.timer?.close();
    if (this.#entries[0]?.isReopened) {
      this.#entries.shift();
      this.#natives()[0]?.expectReplies(-1);
    }
    for (const entry of doubt.closed) {
      const waitsOn = entry.answer === undefined && entry.call?.overtaken;
      const insist = (): void => this.#awaitInRestoring(entry, entry.call !== undefined);
      if (waitsOn) this.#afterExamining(() => waitsOn(() => this.#resolve(entry), insist));
      else this.#resolve(entry);
    }
    this.#tellNatives();
  }

  #resolve(entry: Entry): void {
    const call = this.#detach(entry);
    if (!call) this.#tellNatives();
    this.#afterExamining(() => call?.resolve(entry.answer ?? null, true));
  }

  #giveUp(entry: Entry): void {
    entry.call?.client.examine();
    const { call } = entry;
    if (!call) return;
    this.#detach(entry);
    // A caller that can take a late answer has no need to guess that the borrowed one was its own.
    if (entry.late) delete entry.borrowed;
    if (entry.borrowed) {
      this.#drop(entry);
      // If the link is only slow, its own replies are still to come.
      this.#overtaken.push({ ...entry }, { ...entry, query: deviceAttributes, late: undefined });
      this.#tellNatives();
    }
    const heard = entry.borrowed !== undefined || this.#doubt?.closed.includes(entry) === true;
    call.resolve(entry.answer ?? entry.borrowed?.answer ?? null, heard);
  }

  #detach(entry: Entry): Call<unknown> | undefined {
    const { call } = entry;
    if (!call) return undefined;
    clearTimeout(entry.timer);
    entry.call = undefined;
    this.#awaitInRestoring(entry, false);
    const pending = this.#pending.get(call.client);
    pending?.remove(call);
    pending?.postponed.delete(entry);
    if (pending?.count === 0) this.#pending.delete(call.client);
    entry.abandonedAt = milliseconds();
    this.#tellNatives();
    this.#afterExamining(() => call.client.update());
    return call;
  }

  /** C counts an OSC reply when it reads it, so it is told only of one that has not come. */
  #awaitInRestoring(entry: Entry, awaits: boolean): void {
    if (entry.answer !== undefined || awaits === Boolean(entry.isAwaitedByRestoring)) return;
    entry.isAwaitedByRestoring = awaits;
    this.#natives()[0]?.expectStrings(awaits ? 1 : -1);
  }

  /** Forgets an entry whose reply to DA1 will not come. */
  #drop(entry: Entry): void {
    const at = this.#entries.indexOf(entry);
    if (at >= 0) this.#entries.splice(at, 1);
    this.#positions.delete(entry);
    this.#natives()[0]?.expectReplies(-1);
    if (!this.#detach(entry)) this.#tellNatives();
  }

  /** Call when a client has joined, which has to know of the replies that are due. */
  introduce(): void {
    if (this.isOpen) this.#tellNatives();
  }

  #tellNatives(): void {
    this.onRepliesDue?.(this.#entries.length);
    // Late replies to earlier requests would come first, so they count too.
    let positions = 0;
    for (const { call } of this.#positions) {
      if (!call) continue;
      positions = this.#positions.size;
      break;
    }
    const byNative = new Map([...this.#pending].map(([{ native }, pending]) => [native, pending]));
    for (const native of this.#natives()) {
      const pending = byNative.get(native);
      const left = Math.max(0, (pending?.until ?? 0) - milliseconds());
      const timeLeft = left === Infinity ? -1 : Math.ceil(left);
      native.noteQueries(this.isOpen, Boolean(pending?.postponed.size), positions, timeLeft);
    }
  }

  #forgetStale(): void {
    const oldest = milliseconds() - LATE_REPLY_MS;
    const isStale = (entry?: Entry): boolean => (entry?.abandonedAt ?? Infinity) < oldest;
    while (isStale(this.#entries[0])) this.#drop(this.#entries[0]!);
    const isOneTooMany = (): boolean =>
      this.#overtaken.length > MAX_OVERTAKEN && !this.#overtaken[0]?.call;
    while (isStale(this.#overtaken[0]) || isOneTooMany()) this.#overtaken.shift();
    if (!this.isOpen) this.#tellNatives();
  }
}
