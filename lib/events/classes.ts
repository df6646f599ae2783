// The objects behind the types of types.ts. There are four classes and no more, because V8 keeps
// the stores in their shared constructor fast for up to four shapes.
import type { ByteString } from '../core/addon';
import { RecordType } from '../generated/native';
import { matches } from './matching';
import type { Stroke } from './stroke';
import type { Key, KeyBase, Keystroke, MouseKey, UnicodeKey } from './types';

type Inspect = (value: unknown, options: object) => string;

abstract class Event implements Omit<KeyBase, 'modifiers'> {
  // The bytes of the whole batch, which its events share, so that `raw` costs nothing until read.
  readonly #source: ByteString;
  readonly #start: number;
  readonly #end: number;

  constructor(source: ByteString, start: number, end: number) {
    this.#source = source;
    this.#start = start;
    this.#end = end;
  }

  get raw(): Buffer {
    return Buffer.from(this.#source.slice(this.#start, this.#end), 'latin1');
  }

  is(...chords: string[]): boolean {
    return matches(this as unknown as Key, this.#source.charCodeAt(this.#end - 1), chords);
  }

  toJSON(): Record<string, unknown> {
    const fields = Object.entries(this).filter(([, value]) => value !== undefined);
    return { ...Object.fromEntries(fields), raw: this.raw.toString('hex') };
  }

  [Symbol.for('nodejs.util.inspect.custom')](_: number, options: object, inspect: Inspect): string {
    return `Key ${inspect({ ...this.toJSON(), raw: this.raw }, options)}`;
  }
}

export class CharacterEvent extends Event implements UnicodeKey {
  declare readonly type: 'unicode';
  declare readonly chord: string;
  declare readonly codepoint: number;
  declare readonly utf8: string;
  declare readonly modifiers: number;
  declare readonly action: Keystroke['action'];
  declare readonly text: string;
  declare readonly shifted: number | undefined;
  declare readonly baseLayout: number | undefined;

  constructor(stroke: Stroke, source: ByteString, start: number, end: number) {
    super(source, start, end);
    this.type = 'unicode';
    this.chord = stroke.chord;
    this.codepoint = stroke.code;
    this.utf8 = stroke.utf8;
    this.modifiers = stroke.modifiers;
    this.action = stroke.action;
    this.text = stroke.text;
    this.shifted = stroke.shifted;
    this.baseLayout = stroke.baseLayout;
  }
}

/** A function key or a symbol. */
export class NamedKeyEvent extends Event {
  declare readonly type: 'function' | 'keysym';
  declare readonly chord: string;
  declare readonly number?: number;
  declare readonly sym?: number;
  declare readonly modifiers: number;
  declare readonly action: Keystroke['action'];
  declare readonly text: string;
  declare readonly shifted: number | undefined;
  declare readonly baseLayout: number | undefined;

  constructor(stroke: Stroke, source: ByteString, start: number, end: number) {
    super(source, start, end);
    const isSymbol = stroke.type === RecordType.KEYSYM;
    this.type = isSymbol ? 'keysym' : 'function';
    this.chord = stroke.chord;
    this.modifiers = stroke.modifiers;
    this.action = stroke.action;
    this.text = stroke.text;
    this.shifted = stroke.shifted;
    this.baseLayout = stroke.baseLayout;
    if (isSymbol) this.sym = stroke.code;
    else this.number = stroke.code;
  }
}

export class MouseEvent extends Event implements MouseKey {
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
    source: ByteString,
    start: number,
    end: number,
  ) {
    super(source, start, end);
    this.type = 'mouse';
    this.event = event;
    this.button = button;
    this.line = line;
    this.col = col;
    this.modifiers = modifiers;
  }
}

/** Every other type: too rare to be worth a shape of its own. Its maker adds the fields. */
export class ReportEvent extends Event {}
