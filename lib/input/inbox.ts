// The events that have crossed into JavaScript, and that the program has yet to receive.
// Those of a terminal are only copies. Each is claimed as it is received, so that all the rest are
// still in the terminal's queue when another reader begins.
import { addon, type Session } from '../addon/addon';
import type { Clusterer } from '../events/graphemes';
import type { Key } from '../events/types';
import { Limit, Step, Take } from '../generated/native';
import type { Decoder } from './batches';

/** To fill one batch for the program, we take up to this many events. */
const MOST_AT_ONCE = 65_536;
const MOST_ARGUMENTS = 4096;
// The words of tk_claims.
const RECEIVED = 0;
const IN_DOUBT = 1;
const NO_EVENTS: Key[] = [];

/** `concat` copies in bulk, where `push` and `flat` take several times what decoding does. */
export function joined(all: readonly Key[][]): Key[] {
  const parts = all.filter((part) => part.length > 0);
  let events = parts[0] ?? [];
  for (let at = 1; at < parts.length; at += MOST_ARGUMENTS)
    events = events.concat(...parts.slice(at, at + MOST_ARGUMENTS));
  return events;
}

export interface InboxParts {
  readonly session: Session;
  readonly decoder: Decoder;
  /** Undefined unless the input is a terminal. */
  readonly claims: Int32Array | undefined;
  /** Undefined unless the code points of a grapheme are to be one event. */
  readonly clusterer: Clusterer | undefined;
  /** Gives the next batch, with the replies taken out. `how` is `Take` bits. */
  take(how: number, limit: number): Key[];
}

export class Inbox {
  /** About how much input lies behind each of the events. */
  bytesPerEvent = 0;
  /** It sees each event as the program receives it, and returns false to keep one back. */
  watcher: { note(event: Key): boolean } | undefined;
  readonly #parts: InboxParts;
  #events = NO_EVENTS;
  #next = 0;
  /** Undefined if the events are ours already. */
  #claims: Int32Array | undefined;
  /** With graphemes, how many of the queue's events each of ours stands for. */
  #weights: number[] | undefined;

  constructor(parts: InboxParts) {
    this.#parts = parts;
  }

  /** Some of them may turn out to have gone to another reader. */
  get size(): number {
    return this.#events.length - this.#next;
  }

  /** Call only while it is empty. `how` is `Take` bits. */
  fill(how: number, limit: number): void {
    const { decoder, claims, clusterer, take } = this.#parts;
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
    this.#claims = decoder.isOffered ? claims : undefined;
    this.bytesPerEvent = Math.ceil(decoder.byteCount / (this.#events.length || 1)) | 0;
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

  /** Like `take`, but it goes on to further batches, of those that had arrived by `time`. */
  takeArrivedBy(time: number): Key | undefined {
    const { decoder } = this.#parts;
    let key = this.take();
    while (!key && decoder.step === Step.EVENT && decoder.arrival <= time) {
      this.fill(Take.OFFER, Limit.BATCH);
      key = this.take();
    }
    return key;
  }

  /** The events that are here. */
  takeRest(): Key[] {
    const rest = this.#next === 0 ? this.#events : this.#events.slice(this.#next);
    const weight = this.#weights?.slice(this.#next).reduce((sum, each) => sum + each, 0);
    const areOurs = rest.length > 0 && this.#claim(weight ?? rest.length);
    this.clear();
    return areOurs ? this.#watched(rest) : [];
  }

  /** All that has arrived. */
  takeAll(): Key[] {
    const { decoder } = this.#parts;
    const rest = this.takeRest();
    if (rest.length === 0 || decoder.step !== Step.EVENT) return rest;
    return joined([rest, this.finished(joined(this.takeBatches([], 0, MOST_AT_ONCE)))]);
  }

  /** Receives batches straight from the queue, and adds them to `parts`; none after `most` events. */
  takeBatches(parts: Key[][], how: number, most = Infinity): Key[][] {
    const { decoder, take } = this.#parts;
    // The thread may be reading as fast as we take, and we do not chase it.
    const until = most === Infinity ? Infinity : addon.now();
    let count = 0;
    do {
      parts.push(take(how & ~Take.OFFER, Limit.BATCH));
      count += parts.at(-1)!.length;
    } while (decoder.step === Step.EVENT && count < most && decoder.arrival <= until);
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
    return claims[IN_DOUBT] === 0 || this.#parts.session.confirmClaim();
  }
}
