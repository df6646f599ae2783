// Holds the events that have come from C, until the program receives them. A terminal's events are
// only copies. Each is claimed as it is received, so the rest are still in the terminal's queue if
// another client begins to read.
import { addon, type NativeClient } from '../addon/addon';
import type { Clusterer } from '../events/graphemes';
import type { Key } from '../events/types';
import { Limit, Step, Take } from '../generated/native';
import type { Batches } from './batches';

/** To fill one batch for the program, we take up to this many events. */
const MOST_AT_ONCE = 65_536;
const MOST_ARGUMENTS = 4096;
// These are the indexes of the two words of tk_claims.
const RECEIVED = 0;
const IN_DOUBT = 1;
const NO_EVENTS: Key[] = [];

/** `concat` copies in bulk, where `push` and `flat` take several times what decoding does. */
export function joined(all: readonly Key[][]): Key[] {
  if (all.length === 1) return all[0]!;
  const parts = all.filter((part) => part.length > 0);
  let events = parts[0] ?? [];
  for (let at = 1; at < parts.length; at += MOST_ARGUMENTS)
    events = events.concat(...parts.slice(at, at + MOST_ARGUMENTS));
  return events;
}

export interface InboxParts {
  readonly native: NativeClient;
  readonly batches: Batches;
  /** This is undefined unless the input is a terminal. */
  readonly claims: Int32Array | undefined;
  /** This is undefined unless the code points of a grapheme are to be one event. */
  readonly clusterer: Clusterer | undefined;
  /** Gives the next batch, with the replies taken out. `how` is `Take` bits. */
  take(how: number, limit: number): Key[];
}

export class Inbox {
  /** On average, each of the events came from this many bytes. */
  bytesPerEvent = 0;
  /** The watcher sees each event as the program receives it, and returns false to keep one back. */
  watcher: { note(event: Key): boolean } | undefined;
  readonly #parts: InboxParts;
  #events = NO_EVENTS;
  #next = 0;
  /** This is undefined if the events have left the queue, and so need no claim. */
  #claims: Int32Array | undefined;
  /** With graphemes, this says how many of the queue's events each of ours was joined from. */
  #weights: number[] | undefined;

  constructor(parts: InboxParts) {
    this.#parts = parts;
  }

  /** Returns how many events are here. Some may turn out to have gone to another client. */
  get size(): number {
    return this.#events.length - this.#next;
  }

  /** Call only while the inbox is empty. `how` is `Take` bits. */
  fill(how: number, limit: number): void {
    const { batches, claims, clusterer, take } = this.#parts;
    if (!clusterer) {
      this.#events = take(how, limit);
    } else if (!claims) {
      this.#events = clusterer.join(joined(this.takeBatches([], how, MOST_AT_ONCE)));
    } else {
      const events = take(how | Take.OFFER, Limit.BATCH);
      this.#weights = [];
      this.#events = clusterer.join(events, {
        sizes: this.#weights,
        isCut: events.length === Limit.BATCH,
      });
    }
    this.#next = 0;
    this.#claims = batches.isOffered ? claims : undefined;
    this.bytesPerEvent = Math.ceil(batches.byteCount / (this.#events.length || 1)) | 0;
  }

  peek(index: number): Key | undefined {
    return this.#events[this.#next + index];
  }

  take(): Key | undefined {
    while (this.#next < this.#events.length) {
      const index = this.#next++;
      if (!this.#claim(this.#weights?.[index] ?? 1)) {
        this.clear();
        break;
      }
      const event = this.#events[index]!;
      if (this.watcher === undefined || this.watcher.note(event)) return event;
    }
    return undefined;
  }

  /** Works like `take`, but goes on to further batches, as long as they had arrived by `time`. */
  takeArrivedBy(time: number): Key | undefined {
    const { batches } = this.#parts;
    let key = this.take();
    while (!key && batches.step === Step.EVENT && batches.arrival <= time) {
      this.fill(Take.OFFER, Limit.BATCH);
      key = this.take();
    }
    return key;
  }

  /** Takes the events that are here. */
  takeRest(): Key[] {
    const rest = this.#next === 0 ? this.#events : this.#events.slice(this.#next);
    const weight = this.#weights?.slice(this.#next).reduce((sum, each) => sum + each, 0);
    const areOurs = rest.length > 0 && this.#claim(weight ?? rest.length);
    this.clear();
    return areOurs ? this.#watched(rest) : [];
  }

  /** Takes all that has arrived, also what is still in the queue. */
  takeAll(): Key[] {
    const { batches } = this.#parts;
    const rest = this.takeRest();
    if (rest.length === 0 || batches.step !== Step.EVENT) return rest;
    return joined([rest, this.finished(joined(this.takeBatches([], 0, MOST_AT_ONCE)))]);
  }

  /** Receives batches straight from the queue, and adds them to `parts`; none after `most` events. */
  takeBatches(parts: Key[][], how: number, most = Infinity): Key[][] {
    const { batches, take } = this.#parts;
    // In a flood the thread reads as fast as we take, so we stop at what had arrived by now.
    const until = most === Infinity ? Infinity : addon.now();
    let count = 0;
    do {
      parts.push(take(how & ~Take.OFFER, Limit.BATCH));
      count += parts.at(-1)!.length;
    } while (batches.step === Step.EVENT && count < most && batches.arrival <= until);
    return parts;
  }

  /**
   * Makes what `takeBatches` gave ready for the program. With `together`, the events count as having
   * arrived at once, whatever their times.
   */
  finished(events: Key[], together = false): Key[] {
    return this.#watched(this.#parts.clusterer?.join(events, { together }) ?? events);
  }

  clear(): void {
    this.#events = NO_EVENTS;
    this.#next = 0;
  }

  #watched(events: Key[]): Key[] {
    const { watcher } = this;
    return watcher ? events.filter((event) => watcher.note(event)) : events;
  }

  #claim(count: number): boolean {
    const claims = this.#claims;
    if (claims === undefined) return true;
    claims[RECEIVED]! += count;
    return claims[IN_DOUBT] === 0 || this.#parts.native.confirmClaim();
  }
}
