// Makes event objects from the records that the native side has just written.
import { addon, type ByteString } from '../core/addon';
import { Header, RecordFlag, RecordType, Word } from '../generated/native';
import { KeystrokeEvent, MouseEvent, TextEvent } from './classes';
import { MOUSE_EVENTS } from './record-names';
import { lazyReportAt, reportAt } from './reports';
import { describeStroke, type Stroke, strokeAt, textStrokeAt } from './stroke';
import type { Key } from './types';

/** What a batch may need from the instance that it belongs to. */
export interface Context {
  /** The terminal has been set up again after the process was stopped. */
  resumed(): void;
  /** The size of a cell in pixels, if it is known. */
  cellSize(): { readonly width: number; readonly height: number } | undefined;
  resized(event: Key & { type: 'resize' }): void;
}

const words = addon.records;

function keystroke(stroke: Stroke, source: ByteString, start: number, end: number): Key {
  return new KeystrokeEvent(stroke, source, start, end) as unknown as Key;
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

function mouseAt(at: number, source: ByteString, start: number, end: number): MouseEvent {
  const event = MOUSE_EVENTS[words[at + Word.DATA + 2]!]!;
  const button = words[at + Word.DATA + 3]!;
  const line = words[at + Word.DATA]!;
  const col = words[at + Word.DATA + 1]!;
  return new MouseEvent(event, button, line, col, words[at + Word.MODIFIERS]!, source, start, end);
}

function inPixels(mouse: MouseEvent, context: Context): MouseEvent {
  const cell = context.cellSize();
  mouse.x = mouse.col;
  mouse.y = mouse.line;
  mouse.col = cell ? Math.ceil(mouse.x / cell.width) || 1 : 0;
  mouse.line = cell ? Math.ceil(mouse.y / cell.height) || 1 : 0;
  return mouse;
}

/** Undefined for a record that is no event. */
function rareEventAt(at: number, source: ByteString, start: number, context: Context) {
  const type = words[at + Word.TYPE]!;
  if (type === RecordType.RESUMED) context.resumed();
  if (type === RecordType.RESUMED || type === RecordType.SWALLOWED) return undefined;
  const event = reportAt(words, at, source, start);
  if (event.type === 'resize') context.resized(event);
  return event;
}

/** The events of the latest batch, whose bytes are `source`. */
export function eventsFromRecords(source: ByteString, context: Context): Key[] {
  const count = words[Header.COUNT]!;
  const events = new Array<Key>(count);
  let made = 0;
  let end = 0;
  for (let index = 0; index < count; index++) {
    const at = Header.LENGTH + index * Word.COUNT;
    const type = words[at + Word.TYPE]!;
    const start = end;
    const length = words[at + Word.LENGTH]!;
    end += length;
    if ((type | words[at + Word.MODIFIERS]! | words[at + Word.FLAGS]!) === 0) {
      const stroke = textStrokeAt(words, at);
      // A converted keypad key and a malformed character have bytes other than their UTF-8.
      if (stroke.utf8Length === length) {
        events[made++] = new TextEvent(stroke);
        continue;
      }
    }
    if (type >= RecordType.UNICODE && type <= RecordType.KEYSYM) {
      let stroke = strokeAt(words, at);
      if (stroke.flags & RecordFlag.LONG_TEXT) {
        stroke = withLongText(stroke, source.slice(start, end));
      }
      events[made++] = keystroke(stroke, source, start, end);
    } else if (type === RecordType.MOUSE) {
      const mouse = mouseAt(at, source, start, end);
      events[made++] = words[at + Word.FLAGS] ? inPixels(mouse, context) : mouse;
    } else {
      const event = rareEventAt(at, source, start, context);
      if (event) events[made++] = event;
    }
  }
  if (made < count) events.length = made;
  return events;
}

/** The first record, where it is a preview or comes from text. `source` starts with its bytes. */
export function eventFromFirstRecord(source: ByteString, nameOf: (sym: number) => string): Key {
  const at = Header.LENGTH;
  const type = words[at + Word.TYPE]!;
  const end = words[at + Word.LENGTH]!;
  if (type === RecordType.MOUSE) return mouseAt(at, source, 0, end);
  if (type < RecordType.UNICODE || type > RecordType.KEYSYM) return lazyReportAt(words, at, source);
  const name = type === RecordType.KEYSYM ? nameOf(words[at + Word.DATA]!) : undefined;
  return keystroke(describeStroke(words, at, name), source, 0, end);
}
