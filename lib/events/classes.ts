// The objects behind the types of types.ts. The classes extend nothing and so repeat a few lines:
// calling a base constructor more than doubles what an event costs.
import type { ByteString } from '../addon/addon';
import { onPerformanceScale } from '../addon/clock';
import { RecordType } from '../generated/native';
import { KeystrokeMethods, letAssign, Methods, MouseMethods } from './methods';
import { plainText } from './pasted';
import type { Stroke } from './stroke';
import type { Keystroke, MouseKey } from './types';

/** What the events of one batch share, so that `raw` and `time` cost nothing until they are read. */
export class Batch {
  declare readonly bytes: ByteString;
  /** On the native clock. */
  declare readonly time: number;
  /** A press or release of the mouse has a batch of its own, to hold this. */
  declare readonly clicks: number;

  constructor(bytes: ByteString, time: number, clicks = 0) {
    this.bytes = bytes;
    this.time = time;
    this.clicks = clicks;
  }
}

/** A character typed with no modifier, which is most of all input. Its bytes are its UTF-8. */
export class TextEvent {
  /** One with no bytes, so that text that is kept holds on to nothing. */
  readonly #batch: Batch;
  declare readonly type: 'unicode';
  declare readonly chord: string;
  declare readonly codepoint: number;
  declare readonly utf8: string;
  declare readonly modifiers: number;
  declare readonly action: 'press';
  declare readonly text: string;

  constructor(stroke: Stroke, batch: Batch) {
    this.#batch = batch;
    this.type = 'unicode';
    this.chord = stroke.chord;
    this.codepoint = stroke.code;
    this.utf8 = stroke.utf8;
    this.modifiers = 0;
    this.action = 'press';
    this.text = stroke.text;
  }

  get raw(): Buffer {
    return Buffer.from(this.utf8);
  }

  get time(): number {
    return onPerformanceScale(this.#batch.time);
  }
}

const bytesOf = ({ bytes }: Batch, start: number, end: number): Buffer =>
  Buffer.from(bytes.slice(start, end), 'latin1');

export class KeystrokeEvent {
  readonly #batch: Batch;
  readonly #start: number;
  readonly #end: number;
  declare readonly type: Keystroke['type'];
  declare readonly chord: string;
  declare readonly codepoint?: number;
  declare readonly utf8?: string;
  declare readonly number?: number;
  declare readonly sym?: number;
  declare readonly modifiers: number;
  declare readonly action: Keystroke['action'];
  declare readonly text: string;
  declare readonly shifted?: number;
  declare readonly baseLayout?: number;

  constructor(stroke: Stroke, batch: Batch, start: number, end: number) {
    this.#batch = batch;
    this.#start = start;
    this.#end = end;
    this.type = stroke.typeName;
    this.chord = stroke.chord;
    this.modifiers = stroke.modifiers;
    this.action = stroke.action;
    this.text = stroke.text;
    if (stroke.type === RecordType.UNICODE) {
      this.codepoint = stroke.code;
      this.utf8 = stroke.utf8;
    } else if (stroke.type === RecordType.KEYSYM) {
      this.sym = stroke.code;
    } else {
      this.number = stroke.code;
    }
    if (stroke.shifted !== 0) this.shifted = stroke.shifted;
    if (stroke.base !== 0) this.baseLayout = stroke.base;
  }

  get raw(): Buffer {
    return bytesOf(this.#batch, this.#start, this.#end);
  }

  get time(): number {
    return onPerformanceScale(this.#batch.time);
  }
}

export class MouseEvent {
  readonly #batch: Batch;
  readonly #start: number;
  readonly #end: number;
  declare readonly type: 'mouse';
  declare readonly event: MouseKey['event'];
  declare readonly button: number;
  declare line: number;
  declare col: number;
  declare readonly modifiers: number;
  declare x?: number;
  declare y?: number;

  constructor(
    event: MouseKey['event'],
    button: number,
    line: number,
    col: number,
    modifiers: number,
    batch: Batch,
    start: number,
    end: number,
  ) {
    this.#batch = batch;
    this.#start = start;
    this.#end = end;
    this.type = 'mouse';
    this.event = event;
    this.button = button;
    this.line = line;
    this.col = col;
    this.modifiers = modifiers;
  }

  get raw(): Buffer {
    return bytesOf(this.#batch, this.#start, this.#end);
  }

  get time(): number {
    return onPerformanceScale(this.#batch.time);
  }

  get clicks(): number {
    return this.#batch.clicks;
  }
}

/** Every other type: too rare to be worth a shape of its own. Its maker adds the fields. */
export class ReportEvent {
  /** Of this event alone. */
  readonly #batch: Batch;

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  get raw(): Buffer {
    return Buffer.from(this.#batch.bytes, 'latin1');
  }

  get time(): number {
    return onPerformanceScale(this.#batch.time);
  }
}

export class PasteEvent extends ReportEvent {
  declare readonly text: string;

  get plainText(): string {
    return plainText(this.text);
  }
}

Object.setPrototypeOf(TextEvent.prototype, KeystrokeMethods.prototype);
Object.setPrototypeOf(KeystrokeEvent.prototype, KeystrokeMethods.prototype);
Object.setPrototypeOf(MouseEvent.prototype, MouseMethods.prototype);
Object.setPrototypeOf(ReportEvent.prototype, Methods.prototype);
for (const each of [TextEvent, KeystrokeEvent, MouseEvent, ReportEvent, PasteEvent])
  letAssign(each.prototype);
