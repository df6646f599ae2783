// Takes batches from a native session, as event objects.
import { addon, type ByteString, type Session } from '../core/addon';
import { succeeded } from '../core/errors';
import { EventMaker } from '../events/from-records';
import { joinGraphemes } from '../events/graphemes';
import { nameOf } from '../events/notation';
import type { Key } from '../events/types';
import { Header, Limit, Step } from '../generated/native';
import type { Settings } from './settings';

/** Input goes in by slices of this size, which bounds what an endless sequence can occupy. */
export const SLICE = 64 * 1024;

const MOST_FOR_GRAPHEMES = 65_536;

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
  readonly #graphemes: boolean;
  #previewed: ByteString = '';

  /** `resumed` is called when the terminal has been set up again after the process was stopped. */
  constructor(session: Session, settings: Settings, resumed: () => void) {
    this.#session = session;
    this.#maker = new EventMaker(session, settings.charset, resumed);
    this.#graphemes = settings.graphemes;
  }

  append(bytes: Uint8Array): void {
    succeeded(this.#session.append(bytes, false), 'decode');
  }

  /** With graphemes it may give more than `limit`, so as not to cut one. */
  take(force: boolean, limit: number): Key[] {
    return this.#graphemes
      ? this.takeAll(force, MOST_FOR_GRAPHEMES)
      : this.#takeBatch(force, limit);
  }

  #takeBatch(force: boolean, limit: number): Key[] {
    const taken = this.#session.take(force, limit);
    const large = typeof taken === 'string' ? undefined : taken;
    const source = large?.bytes ?? (taken as ByteString);
    const header = addon.records;
    this.step = header[Header.STEP]!;
    this.byteCount = source.length;
    this.finished = header[Header.FINISHED] === 1;
    this.errno = header[Header.ERRNO]!;
    if (header[Header.COUNT] === 0) return [];
    this.#previewed = '';
    return this.#maker.fromRecords(source, large);
  }

  /** Every event that is complete, or with `force` every one; but no more batches after `most`. */
  takeAll(force: boolean, most = Infinity): Key[] {
    const events = this.#takeMore(this.#takeBatch(force, Limit.BATCH), force, most);
    return this.#graphemes ? joinGraphemes(events) : events;
  }

  /** Appends `bytes`, and takes all that is complete. */
  decode(bytes: Uint8Array): Key[] {
    this.append(bytes.length > SLICE ? bytes.subarray(0, SLICE) : bytes);
    const events = this.#takeMore(this.#takeBatch(false, Limit.BATCH), false);
    for (let at = SLICE; at < bytes.length; at += SLICE) {
      this.append(bytes.subarray(at, at + SLICE));
      this.step = Step.EVENT;
      this.#takeMore(events, false);
    }
    return this.#graphemes ? joinGraphemes(events, true) : events;
  }

  #takeMore(events: Key[], force: boolean, most = Infinity): Key[] {
    let { byteCount } = this;
    while (this.step === Step.EVENT && events.length < most) {
      for (const event of this.#takeBatch(force, Limit.BATCH)) events.push(event);
      byteCount += this.byteCount;
    }
    this.byteCount = byteCount;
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
    return this.#maker.preview(this.#previewed, (sym) => nameOf(this.#session, sym));
  }
}
