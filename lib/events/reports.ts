// Makes the events that are neither keys nor the mouse.
import { addon, type ByteString } from '../addon/addon';
import { MAX_CSI_BODY, RecordFlag, RecordType, Word } from '../generated/native';
import type { Charset } from './charset';
import { Batch, PasteEvent, ReportEvent } from './classes';
import type { Key, KeyBase } from './types';

type FieldsOf<Event> = Event extends unknown ? Omit<Event, keyof KeyBase | 'plainText'> : never;

const character = (code: number): string => (code & 0xff ? String.fromCharCode(code & 0xff) : '');

/** How many bytes at the record's start belong to an earlier event's `raw`. */
export const headLength = (words: Int32Array, at: number): number =>
  words[at + Word.FLAGS]! >>> RecordFlag.HEAD_SHIFT;

/** The first data word of a record with a body is its offset, and the second its length. */
function bodyReader(words: Int32Array, at: number, bytes: ByteString, charset?: Charset) {
  const from = words[at + Word.DATA]!;
  const to = from + words[at + Word.DATA + 1]!;
  const flags = words[at + Word.FLAGS]!;
  return (): string => {
    let body = (flags & RecordFlag.WRAPPED ? addon.unwrap(bytes, false) : bytes).slice(from, to);
    if (flags & RecordFlag.ENCODED && body.includes('\x1b[')) body = addon.unwrap(body, true);
    if (flags & RecordFlag.BYTES || Buffer.byteLength(body) === body.length) return body;
    const encoded = Buffer.from(body, 'latin1');
    return flags & RecordFlag.FOREIGN && charset ? charset.decode(encoded) : encoded.toString();
  };
}

const classAt = (words: Int32Array, at: number): typeof ReportEvent =>
  words[at + Word.TYPE] === RecordType.PASTE ? PasteEvent : ReportEvent;

function unknownCsi(command: number, truncated: boolean, body: string): FieldsOf<Key> {
  const fields = addon.csiFields(body);
  return {
    type: 'unknown-csi',
    initial: character(command >> 8),
    args: fields.map((field) => field[0]),
    subargs: fields.map((field) => field.slice(1)),
    intermediate: character(command >> 16),
    final: character(command),
    truncated,
  };
}

function fieldsAt(words: Int32Array, at: number, body: () => string): FieldsOf<Key> {
  const first = words[at + Word.DATA]!;
  const second = words[at + Word.DATA + 1]!;
  const third = words[at + Word.DATA + 2]!;
  const fourth = words[at + Word.DATA + 3]!;
  const partial = (words[at + Word.FLAGS]! & RecordFlag.PARTIAL) !== 0;
  switch (words[at + Word.TYPE]) {
    case RecordType.POSITION:
      return { type: 'position', line: first, col: second };
    case RecordType.MODEREPORT:
      return { type: 'modereport', initial: character(first), mode: second, value: third };
    case RecordType.DCS:
      return { type: 'dcs', body: body(), truncated: partial };
    case RecordType.OSC:
      return { type: 'osc', body: body(), truncated: partial };
    case RecordType.APC:
      return { type: 'apc', body: body(), truncated: partial };
    case RecordType.PASTE:
      return { type: 'paste', text: body(), complete: !partial };
    case RecordType.FOCUS:
      return { type: 'focus', focused: first === 1 };
    case RecordType.COLOR_SCHEME:
      return { type: 'color-scheme', scheme: first === 1 ? 'dark' : 'light' };
    case RecordType.RESIZE: {
      const pixels = third && fourth ? { width: third, height: fourth } : {};
      return { type: 'resize', rows: first, cols: second, ...pixels };
    }
    default:
      return unknownCsi(third, partial, partial && second >= MAX_CSI_BODY ? '' : body());
  }
}

/** `text` is its body, if that has been decoded already. */
export function reportAt(
  words: Int32Array,
  at: number,
  batch: Batch,
  start: number,
  charset?: Charset,
  text?: string,
): Key {
  const bytes = batch.bytes.slice(start, start + words[at + Word.LENGTH]!);
  const event = new (classAt(words, at))(new Batch(bytes.slice(headLength(words, at)), batch.time));
  const body = text === undefined ? bodyReader(words, at, bytes, charset) : () => text;
  const fields = fieldsAt(words, at, body);
  return Object.assign(event, fields, { modifiers: words[at + Word.MODIFIERS]! }) as unknown as Key;
}

/**
 * Like reportAt, for what `getkey` previews. That is made again after every few bytes of a long
 * paste or string, so its text is decoded only if it is read.
 */
export function lazyReportAt(
  words: Int32Array,
  at: number,
  { bytes: source, time }: Batch,
  charset?: Charset,
): Key {
  const body = bodyReader(words, at, source, charset);
  const length = words[at + Word.LENGTH]!;
  // `source` is a rope, which slicing would copy.
  const whole = length === source.length;
  const event = new (classAt(words, at))(new Batch(whole ? source : source.slice(0, length), time));
  const fields = fieldsAt(words, at, () => '');
  const key = Object.assign(event, fields, {
    modifiers: words[at + Word.MODIFIERS]!,
  }) as unknown as Key;
  const field = ['text', 'body'].find((name) => name in fields);
  return field ? Object.defineProperty(key, field, { get: body }) : key;
}
