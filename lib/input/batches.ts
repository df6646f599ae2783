// Takes batches from a native session, as event objects.
import { addon, type ByteString, type Session } from '../addon/addon';
import type { Charset } from '../events/charset';
import { EventMaker } from '../events/from-records';
import type { Key } from '../events/types';
import { Header, Notice, Step } from '../generated/native';

// A shorter preview is cheap to copy whole, and another reader may have changed it since.
const LONG_PREVIEW = 256;

const header = addon.records;

/** What may have happened to the terminal since the batch before. */
interface Notices {
  wasContinued?(): void;
  wasRefreshed?(): void;
}

/** Its fields describe the latest batch. */
export class Decoder {
  /** Why the batch ended. After `Step.EVENT` there may be more. */
  step: Step = Step.EMPTY;
  byteCount = 0;
  /** When it arrived, on the native clock. */
  arrival = 0;
  /** When the events of the latest `look` arrived. */
  lookedArrival = 0;
  /** Its events are still in the terminal's queue, and each has to be claimed. */
  isOffered = false;
  /** The input has ended, and nothing follows. */
  finished = false;
  errno = 0;
  readonly #session: Session;
  readonly #charset: Charset | undefined;
  readonly #maker: EventMaker;
  readonly #notices: Notices;
  #previewed: ByteString = '';

  constructor(session: Session, charset: Charset | undefined, notices: Notices = {}) {
    this.#session = session;
    this.#charset = charset;
    this.#maker = new EventMaker(session, charset);
    this.#notices = notices;
  }

  /** `how` is `Take` bits. */
  take(how: number, limit: number): Key[] {
    const taken = this.#session.take(how, limit);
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

  /** For when the session must not be asked. */
  takeNothing(): Key[] {
    this.step = Step.EMPTY;
    this.isOffered = false;
    return [];
  }

  /** The next events that may be replies; or undefined at the end of the input. */
  look(atEverything: boolean): Key[] | undefined {
    const source = this.#session.look(atEverything);
    if (header[Header.COUNT] === 0) return header[Header.FINISHED] === 1 ? undefined : [];
    this.lookedArrival = this.#maker.arrival;
    // These events will be made again when they are taken, and must not count as clicks twice.
    return new EventMaker(this.#session, this.#charset).fromRecords(source);
  }

  /** What forcing would give. Only new bytes are copied, so a long paste costs no more for it. */
  preview(nameOf: (sym: number) => string): Key | undefined {
    if (this.#previewed.length < LONG_PREVIEW) this.#previewed = '';
    this.#previewed += this.#session.peek(this.#previewed.length);
    return header[Header.COUNT] === 0 ? undefined : this.#maker.preview(this.#previewed, nameOf);
  }
}
