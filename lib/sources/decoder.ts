// Takes batches from a native session, as event objects.
import { addon, type ByteString, type Session } from '../core/addon';
import { succeeded } from '../core/errors';
import { EventMaker, eventFromFirstRecord } from '../events/from-records';
import { nameOf } from '../events/notation';
import type { Key } from '../events/types';
import { Header, Limit, Step } from '../generated/native';

/** Input goes in by slices of this size, which bounds what an endless sequence can occupy. */
export const SLICE = 64 * 1024;

/** Its fields describe the latest batch. */
export class Decoder {
  /** Why the batch ended. After `Step.EVENT` there may be more. */
  step: Step = Step.EMPTY;
  byteCount = 0;
  /** The input has ended, and all its events have been taken. */
  finished = false;
  errno = 0;
  readonly #session: Session;
  readonly #maker: EventMaker;
  #previewed: ByteString = '';

  /** `resumed` is called when the terminal has been set up again after the process was stopped. */
  constructor(session: Session, resumed: () => void) {
    this.#session = session;
    this.#maker = new EventMaker(session, resumed);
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
    return this.#maker.fromRecords(source);
  }

  /** Every event that is complete, or with `force` every one; but no more batches after `most`. */
  takeAll(force: boolean, most = Infinity): Key[] {
    const events = this.take(force, Limit.BATCH);
    while (this.step === Step.EVENT && events.length < most) {
      for (const event of this.take(force, Limit.BATCH)) events.push(event);
    }
    return events;
  }

  /** Appends `bytes`, and takes all that is complete. */
  decode(bytes: Uint8Array): Key[] {
    this.append(bytes.length > SLICE ? bytes.subarray(0, SLICE) : bytes);
    const events = this.takeAll(false);
    for (let at = SLICE; at < bytes.length; at += SLICE) {
      this.append(bytes.subarray(at, at + SLICE));
      for (const event of this.takeAll(false)) events.push(event);
    }
    return events;
  }

  /** Removes the bytes that make no event yet. All events must have been taken. */
  takePending(): Buffer {
    this.#previewed = '';
    return Buffer.from(this.#session.takePending(), 'latin1');
  }

  /** What forcing would give. Only new bytes are copied, so a long paste costs no more for it. */
  preview(): Key | undefined {
    this.#previewed += this.#session.peek(this.#previewed.length);
    if (addon.records[Header.COUNT] === 0) return undefined;
    return eventFromFirstRecord(this.#previewed, (sym) => nameOf(this.#session, sym));
  }
}
