// Takes batches from a native session, as event objects.
import { addon, type ByteString, type Session } from '../core/addon';
import { succeeded } from '../core/errors';
import { type Context, eventFromFirstRecord, eventsFromRecords } from '../events/from-records';
import { nameOf } from '../events/notation';
import type { Key } from '../events/types';
import { Header, Limit, Step } from '../generated/native';

/** Input goes in by slices of this size, which bounds what an endless sequence can occupy. */
export const SLICE = 64 * 1024;

export interface DecoderContext extends Context {
  /** `events` without the replies to queries. */
  withoutReplies(events: Key[]): Key[];
}

/** Its fields describe the latest batch. */
export class Decoder {
  /** Why the batch ended. After `Step.EVENT` there may be more. */
  step: Step = Step.EMPTY;
  byteCount = 0;
  /** The descriptor has ended, and all its events have been taken. */
  finished = false;
  errno = 0;
  readonly #session: Session;
  readonly #context: DecoderContext;
  #previewed: ByteString = '';

  constructor(session: Session, context: DecoderContext) {
    this.#session = session;
    this.#context = context;
  }

  append(bytes: Uint8Array): void {
    succeeded(this.#session.append(bytes, false), 'decode');
  }

  take(force: boolean, limit: number): Key[] {
    const bytes = this.#session.take(force, limit);
    const source = typeof bytes === 'string' ? bytes : bytes.toString('latin1');
    const header = addon.records;
    this.step = header[Header.STEP]!;
    this.byteCount = source.length;
    this.finished = header[Header.FINISHED] === 1;
    this.errno = header[Header.ERRNO]!;
    if (header[Header.COUNT] === 0) return [];
    this.#previewed = '';
    return this.#context.withoutReplies(eventsFromRecords(source, this.#context));
  }

  /** The next event, past any replies. */
  takeOne(force: boolean): Key | undefined {
    let event: Key | undefined;
    do event = this.take(force, 1)[0];
    while (event === undefined && this.step === Step.EVENT);
    return event;
  }

  /** Adds every event that is complete to `events`. That array is replaced if it is empty. */
  takeAll(force: boolean, events: Key[]): Key[] {
    let all = events;
    do {
      const batch = this.take(force, Limit.BATCH);
      if (all.length === 0) all = batch;
      else for (const event of batch) all.push(event);
    } while (this.step === Step.EVENT);
    return all;
  }

  /** What forcing would give. Only new bytes are copied, so a long paste costs no more for it. */
  preview(): Key | undefined {
    this.#previewed += this.#session.peek(this.#previewed.length);
    if (addon.records[Header.COUNT] === 0) return undefined;
    return eventFromFirstRecord(this.#previewed, (sym) => nameOf(this.#session, sym));
  }
}
