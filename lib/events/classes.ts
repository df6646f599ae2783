// The objects behind the types of types.ts. The classes extend nothing and so repeat a few lines:
// calling a base constructor more than doubles what an event costs.
import type { ByteString } from '../core/addon';
import { RecordType } from '../generated/native';
import { matches } from './matching';
import type { Stroke } from './stroke';
import type { Key, KeyBase, Keystroke, MouseKey, UnicodeKey } from './types';

type Inspect = (value: unknown, options: object) => string;

/** Its prototype is put behind each class's own. */
class Methods {
  declare readonly raw: Buffer;

  is(...chords: string[]): boolean {
    return matches(this as unknown as Key, chords);
  }

  toJSON(): Record<string, unknown> {
    return { ...(this as object), raw: this.raw.toString('hex') };
  }

  [Symbol.for('nodejs.util.inspect.custom')](_: number, options: object, inspect: Inspect): string {
    return `Key ${inspect({ ...(this as object), raw: this.raw }, options)}`;
  }
}

/** A character typed with no modifier, which is most of all input. Its bytes are its UTF-8. */
export class TextEvent implements UnicodeKey {
  declare readonly type: 'unicode';
  declare readonly chord: string;
  declare readonly codepoint: number;
  declare readonly utf8: string;
  declare readonly modifiers: number;
  declare readonly action: 'press';
  declare readonly text: string;
  declare readonly is: KeyBase['is'];
  declare readonly toJSON: KeyBase['toJSON'];

  constructor(stroke: Stroke) {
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
}

// The others keep the bytes of their whole batch, so that `raw` costs nothing until it is read.
const bytesOf = (source: ByteString, start: number, end: number): Buffer =>
  Buffer.from(source.slice(start, end), 'latin1');

export class KeystrokeEvent {
  readonly #source: ByteString;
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

  constructor(stroke: Stroke, source: ByteString, start: number, end: number) {
    this.#source = source;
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
    return bytesOf(this.#source, this.#start, this.#end);
  }
}

export class MouseEvent implements MouseKey {
  readonly #source: ByteString;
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
  declare readonly is: KeyBase['is'];
  declare readonly toJSON: KeyBase['toJSON'];

  constructor(
    event: MouseKey['event'],
    button: number,
    line: number,
    col: number,
    modifiers: number,
    source: ByteString,
    start: number,
    end: number,
  ) {
    this.#source = source;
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
    return bytesOf(this.#source, this.#start, this.#end);
  }
}

/** Every other type: too rare to be worth a shape of its own. Its maker adds the fields. */
export class ReportEvent {
  readonly #bytes: ByteString;
  declare readonly is: KeyBase['is'];
  declare readonly toJSON: KeyBase['toJSON'];

  constructor(bytes: ByteString) {
    this.#bytes = bytes;
  }

  get raw(): Buffer {
    return Buffer.from(this.#bytes, 'latin1');
  }
}

for (const { prototype } of [TextEvent, KeystrokeEvent, MouseEvent, ReportEvent]) {
  Object.setPrototypeOf(prototype, Methods.prototype);
}
