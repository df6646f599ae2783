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

const MOST_ARGUMENTS = 4096;

/** `concat` copies in bulk, where `push` and `flat` take several times what decoding does. */
function joined(parts: readonly Key[][]): Key[] {
  let events = parts[0] as Key[];
  if (parts.length === 2 && parts[1]!.length === 0) return events;
  for (let at = 1; at < parts.length; at += MOST_ARGUMENTS)
    events = events.concat(...parts.slice(at, at + MOST_ARGUMENTS));
  return events;
}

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
    // The thread may be reading as fast as we take, and we do not chase it.
    const until = most === Infinity ? Infinity : addon.now();
    const parts = [this.#takeBatch(force, Limit.BATCH)];
    let { byteCount } = this;
    let count = parts[0]!.length;
    while (this.step === Step.EVENT && count < most && this.#maker.arrival <= until) {
      parts.push(this.#takeBatch(force, Limit.BATCH));
      count += parts.at(-1)!.length;
      byteCount += this.byteCount;
    }
    this.byteCount = byteCount;
    return this.#graphemes ? joinGraphemes(joined(parts)) : joined(parts);
  }

  /** Appends `bytes`, and takes all that is complete. */
  decode(bytes: Uint8Array): Key[] {
    const parts: Key[][] = [];
    let at = 0;
    do {
      this.append(bytes.length > SLICE ? bytes.subarray(at, at + SLICE) : bytes);
      do parts.push(this.#takeBatch(false, Limit.BATCH));
      while (this.step === Step.EVENT);
      at += SLICE;
    } while (at < bytes.length);
    return this.#graphemes ? joinGraphemes(joined(parts), true) : joined(parts);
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
