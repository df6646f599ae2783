// Makes event objects from the records that the native side has just written.
import { addon, type ByteString, type LargeBatch, type NativeClient } from '../addon/addon';
import { Header, MouseAction, RecordFlag, RecordType, Word } from '../generated/native';
import type { Charset } from './charset';
import { Batch, KeystrokeEvent, MouseEvent, TextEvent } from './classes';
import { ClickCounter } from './clicks';
import { MOUSE_EVENTS } from './record-names';
import { headLength, lazyReportAt, reportAt } from './reports';
import { describeStroke, type Stroke, strokeAt, textStrokeAt } from './stroke';
import type { Key, MouseKey, ResizeKey } from './types';

type Cell = { readonly width: number; readonly height: number } | null;

const PLAIN_KEY_FLAGS =
  RecordFlag.REPEAT | RecordFlag.RELEASE | RecordFlag.ENCODED | RecordFlag.BYTES;

const words = addon.records;
const arrival = new Float64Array(words.buffer, words.byteOffset + Header.TIME * 4, 1);

function keystroke(stroke: Stroke, batch: Batch, start: number, end: number): Key {
  return new KeystrokeEvent(stroke, batch, start, end) as unknown as Key;
}

/** A record holds one code point of kitty's text. The rest is still in the bytes. */
function withLongText(stroke: Stroke, bytes: ByteString): Stroke {
  const codes = addon.csiFields(bytes.replace(/^\D+/, ''))[2] ?? [];
  const text = codes
    .filter((code) => code >= 0 && code <= 0x10ffff)
    .map((code) => String.fromCodePoint(code))
    .join('');
  return stroke.action === 'release'
    ? stroke
    : { ...stroke, text: text.replace(/[\0-\x1f\x7f-\x9f\ud800-\udfff]/gu, '') };
}

function mouseAt(at: number, batch: Batch, start: number, end: number): MouseEvent {
  const event = MOUSE_EVENTS[words[at + Word.DATA + 2]!]!;
  const button = words[at + Word.DATA + 3]!;
  const line = words[at + Word.DATA]!;
  const col = words[at + Word.DATA + 1]!;
  return new MouseEvent(event, button, line, col, words[at + Word.MODIFIERS]!, batch, start, end);
}

/** Holds what one instance's events tell about those that follow. */
export class EventMaker {
  readonly #native: NativeClient;
  readonly #charset: Charset | undefined;
  #clicks: ClickCounter | undefined;
  #lastSize: ResizeKey | undefined;
  /** For the batch in hand; null if it is unknown. */
  #cell: Cell | undefined;

  constructor(native: NativeClient, charset: Charset | undefined) {
    this.#native = native;
    this.#charset = charset;
  }

  /** When the latest batch arrived, on the native clock. */
  get arrival(): number {
    return arrival[0]!;
  }

  /** The events of the latest batch, whose bytes are `source`. */
  fromRecords(source: ByteString, large?: LargeBatch): Key[] {
    const count = words[Header.COUNT]!;
    const events = new Array<Key>(count);
    const batch = new Batch(source, arrival[0]!);
    const textBatch = new Batch('', batch.time);
    let made = 0;
    let end = 0;
    this.#cell = undefined;
    for (let index = 0; index < count; index++) {
      const at = Header.LENGTH + index * Word.COUNT;
      const type = words[at + Word.TYPE]!;
      const flags = words[at + Word.FLAGS]!;
      const start = end;
      const length = words[at + Word.LENGTH]!;
      end += length;
      if ((type | words[at + Word.MODIFIERS]! | flags) === 0) {
        const stroke = textStrokeAt(words, at);
        // A converted keypad key and a malformed character have bytes other than their UTF-8.
        if (stroke.utf8Length === length) {
          events[made++] = new TextEvent(stroke, textBatch) as unknown as Key;
          continue;
        }
      }
      if (type >= RecordType.UNICODE && type <= RecordType.KEYSYM) {
        events[made++] =
          flags & ~PLAIN_KEY_FLAGS
            ? this.#rareKey(at, batch, start, end)
            : keystroke(strokeAt(words, at), batch, start, end);
      } else if (type === RecordType.MOUSE) {
        const action = words[at + Word.DATA + 2]!;
        const isPlain = flags === 0 && (action === MouseAction.MOVE || action === MouseAction.DRAG);
        const mouse = isPlain ? mouseAt(at, batch, start, end) : this.#mouse(at, batch, start, end);
        events[made++] = mouse as unknown as Key;
      } else {
        const event = this.#rareEvent(at, batch, start, large?.[index]);
        if (event) events[made++] = event;
      }
    }
    if (made < count) events.length = made;
    return events;
  }

  /** What forcing would give, from the first record. `source` starts with its bytes. */
  preview(source: ByteString, nameOf: (sym: number) => string): Key {
    const at = Header.LENGTH;
    const isForeignKey =
      words[at + Word.TYPE] === RecordType.UNICODE && words[at + Word.FLAGS]! & RecordFlag.FOREIGN;
    return isForeignKey
      ? this.#rareKey(at, new Batch(source, addon.now()), 0, words[at + Word.LENGTH]!)
      : eventFromFirstRecord(source, nameOf, this.#charset);
  }

  #rareKey(at: number, batch: Batch, start: number, end: number): Key {
    const flags = words[at + Word.FLAGS]!;
    const whole =
      flags & RecordFlag.FOREIGN ? this.#charset?.character(words[at + Word.DATA]!) : '';
    if (whole) words[at + Word.DATA] = whole.codePointAt(0) as number;
    let stroke = strokeAt(words, at);
    // A few characters of Big5 are two code points, and a malformed one may end in a letter.
    if (whole && whole !== stroke.utf8)
      stroke = { ...stroke, utf8: whole, text: stroke.text && whole };
    if (flags & RecordFlag.LONG_TEXT && stroke.text) {
      stroke = withLongText(stroke, addon.unwrap(batch.bytes.slice(start, end), false));
    }
    return keystroke(stroke, batch, start + headLength(words, at), end);
  }

  #mouse(at: number, batch: Batch, from: number, end: number): MouseEvent {
    const start = from + headLength(words, at);
    const mouse = this.#placed(at, mouseAt(at, batch, start, end));
    if (mouse.event !== 'press' && mouse.event !== 'release') return mouse;
    this.#clicks ??= new ClickCounter();
    const clicks = this.#clicks.count(mouse as unknown as MouseKey, batch.time);
    return this.#placed(at, mouseAt(at, new Batch(batch.bytes, batch.time, clicks), start, end));
  }

  #placed(at: number, mouse: MouseEvent): MouseEvent {
    if (!(words[at + Word.FLAGS]! & RecordFlag.PIXELS)) return mouse;
    if (this.#cell === undefined) this.#cell = this.#measureCell();
    const cell = this.#cell;
    mouse.x = mouse.col;
    mouse.y = mouse.line;
    mouse.col = cell ? Math.ceil(mouse.x / cell.width) || 1 : 0;
    mouse.line = cell ? Math.ceil(mouse.y / cell.height) || 1 : 0;
    return mouse;
  }

  #measureCell(): Cell {
    const window = this.#native.size();
    const size = window?.width ? window : this.#lastSize;
    if (!size?.width || !size.height || !size.cols || !size.rows) return null;
    // The window may have a margin, and cells are whole pixels.
    const width = Math.floor(size.width / size.cols) || 1;
    return { width, height: Math.floor(size.height / size.rows) || 1 };
  }

  /** Undefined for a record that is no event. */
  #rareEvent(at: number, batch: Batch, start: number, text?: string): Key | undefined {
    if (words[at + Word.TYPE] === RecordType.SWALLOWED) return undefined;
    const event = reportAt(words, at, batch, start, this.#charset, text);
    if (event.type === 'resize') [this.#lastSize, this.#cell] = [event, undefined];
    return event;
  }
}

/** The first record, where it is a preview or comes from text. `source` starts with its bytes. */
export function eventFromFirstRecord(
  source: ByteString,
  nameOf: (sym: number) => string,
  charset?: Charset,
): Key {
  const at = Header.LENGTH;
  const type = words[at + Word.TYPE]!;
  const end = words[at + Word.LENGTH]!;
  const batch = new Batch(source, addon.now());
  if (type === RecordType.MOUSE) return mouseAt(at, batch, 0, end) as unknown as Key;
  if (type < RecordType.UNICODE || type > RecordType.KEYSYM)
    return lazyReportAt(words, at, batch, charset);
  const name = type === RecordType.KEYSYM ? nameOf(words[at + Word.DATA]!) : undefined;
  return keystroke(describeStroke(words, at, name), batch, 0, end);
}
