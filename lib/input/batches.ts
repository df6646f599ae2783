// Takes batches of records from a native client, and makes event objects of them.
import { addon, type ByteString, type NativeClient } from '../addon/addon';
import type { Charset } from '../events/charset';
import { EventMaker } from '../events/from-records';
import type { Key } from '../events/types';
import { Header, Notice, Step } from '../generated/native';

// A preview that is shorter than this is copied afresh each time, as another client may have changed it.
const LONG_PREVIEW = 256;

const header = addon.records;

/** These are called for what has happened to the terminal since the batch before. */
interface Notices {
  wasContinued?(): void;
  wasRefreshed?(): void;
}

/** The fields describe the latest batch. */
export class Batches {
  /** The batch ended for this reason. After `Step.EVENT`, there may be more events. */
  step: Step = Step.EMPTY;
  byteCount = 0;
  /** The batch arrived at this time, on the native clock. */
  arrival = 0;
  /** The events of the latest `examine` arrived at this time. */
  examinedArrival = 0;
  /** The batch's events are still in the terminal's queue, and each has to be claimed. */
  isOffered = false;
  /** The input has ended, and nothing follows. */
  finished = false;
  errno = 0;
  readonly #native: NativeClient;
  readonly #charset: Charset | undefined;
  readonly #maker: EventMaker;
  readonly #notices: Notices;
  #previewed: ByteString = '';

  constructor(native: NativeClient, charset: Charset | undefined, notices: Notices = {}) {
    this.#native = native;
    this.#charset = charset;
    this.#maker = new EventMaker(native, charset);
    this.#notices = notices;
  }

  /** `how` is `Take` bits. */
  take(how: number, limit: number): Key[] {
    const taken = this.#native.take(how, limit);
    const large = typeof taken === 'string' ? undefined : taken;
    const source = large?.bytes ?? (taken as ByteString);
    this.step = header[Header.STEP]!;
    this.byteCount = source.length;
    this.isOffered = header[Header.OFFERED] === 1;
    this.finished = header[Header.FINISHED] === 1;
    this.errno = header[Header.ERRNO]!;
    const notices = header[Header.NOTICES]!;
    if (notices & Notice.RESUMED) this.#notices.wasContinued?.();
    if (notices & Notice.REFRESHED) this.#notices.wasRefreshed?.();
    if (header[Header.COUNT] === 0) return [];
    this.#previewed = '';
    this.arrival = this.#maker.arrival;
    return this.#maker.fromRecords(source, large);
  }

  /** Makes the latest batch an empty one, for a client that has been stopped or closed. */
  takeNothing(): Key[] {
    this.step = Step.EMPTY;
    this.isOffered = false;
    return [];
  }

  /** Returns the next events that may be replies, or undefined at the end of the input. */
  examine(everything: boolean): Key[] | undefined {
    // A program's own test of a reply may have destroyed the instance.
    if (!this.#native.isOpen()) return [];
    const source = this.#native.examine(everything);
    if (header[Header.COUNT] === 0) return header[Header.FINISHED] === 1 ? undefined : [];
    this.examinedArrival = this.#maker.arrival;
    // These events will be made again when they are taken, and must not count as clicks twice.
    return new EventMaker(this.#native, this.#charset).fromRecords(source);
  }

  removeReplies(isReply: Uint8Array): void {
    if (this.#native.isOpen()) this.#native.removeReplies(isReply);
  }

  /** Returns what forcing would give. Only new bytes are copied, so a long paste costs no more for it. */
  preview(nameOf: (sym: number) => string): Key | undefined {
    if (this.#previewed.length < LONG_PREVIEW) this.#previewed = '';
    this.#previewed += this.#native.peek(this.#previewed.length);
    return header[Header.COUNT] === 0 ? undefined : this.#maker.preview(this.#previewed, nameOf);
  }
}
