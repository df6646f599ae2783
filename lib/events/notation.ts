// Keys as text, their names and their order, for one instance.
import { addon, type NativeClient } from '../addon/addon';
import * as check from '../base/checks';
import { systemError } from '../base/errors';
import { Format } from '../generated/constants';
import { Header, Mod, Sym, Word } from '../generated/native';
import { eventFromFirstRecord } from './from-records';
import { putRecords, toRecord } from './to-record';
import type { Key, KeyLike } from './types';

const FIRST_DATA = Header.LENGTH + Word.DATA;

/** What follows the first `length` UTF-8 bytes of `text`. */
function after(text: string, length: number): string {
  return text.slice(Buffer.from(text.slice(0, length)).toString('utf8', 0, length).length);
}

/** What tells two events apart and is not in their records. */
function bodyOf(key: KeyLike): string {
  if (key.type === 'unknown-csi') return JSON.stringify([key.args, key.subargs]);
  return key.type === 'paste' ? key.text : 'body' in key ? key.body : '';
}

export function nameOf(native: NativeClient, sym: number): string {
  return native.nameOf(check.integer('sym', sym, -check.MAX_INT)) ?? 'UNKNOWN';
}

export function formatKey(native: NativeClient, key: KeyLike, format: number): string {
  check.bits('format', format, 'Format', Format);
  putRecords(toRecord('key', key));
  return native.format(format);
}

export function parseKey(
  native: NativeClient,
  text: string,
  format: number,
): { key: Key; rest: string } | null {
  check.bits('format', format, 'Format', Format);
  const length = native.parse(check.string('text', text), format);
  if (length === 0) return null;
  const key = eventFromFirstRecord('', (sym) => nameOf(native, sym));
  return { key, rest: after(text, length) };
}

export function canonicalKey(native: NativeClient, key: KeyLike): Key {
  const record = toRecord('key', key);
  const given = 'raw' in key ? key.raw : undefined;
  const raw = given instanceof Uint8Array ? Buffer.from(given) : undefined;
  record[Word.LENGTH] = raw?.length ?? 0;
  const isKeystroke = ['unicode', 'function', 'keysym'].includes(key.type);
  putRecords(record);
  native.canonicalise();
  const unchanged = addon.records[FIRST_DATA] === record[Word.DATA];
  if (!isKeystroke || (raw && unchanged)) return key as Key;
  return eventFromFirstRecord(raw?.toString('latin1') ?? '', (sym) => nameOf(native, sym));
}

export function compareKeys(
  native: NativeClient,
  left: KeyLike,
  right: KeyLike,
  compat: boolean,
): number {
  const mask = compat ? -1 : ~(Mod.CAPSLOCK | Mod.NUMLOCK);
  putRecords(toRecord('left', left, mask), toRecord('right', right, mask));
  const order = native.compare();
  if (order !== 0) return order;
  const [leftBody, rightBody] = [bodyOf(left), bodyOf(right)];
  if (leftBody === rightBody) return 0;
  return leftBody < rightBody ? -1 : 1;
}

export function lookUpName(
  native: NativeClient,
  text: string,
): { sym: number; rest: string } | null {
  const length = native.matchName(check.string('text', text));
  return length === 0 ? null : { sym: addon.records[FIRST_DATA]!, rest: after(text, length) };
}

export function registerName(native: NativeClient, sym: number, name: string): number {
  check.integer('sym', sym, 0, check.MAX_INT - 1);
  if (check.cString('name', name) === '') throw check.wrongValue('name', 'a name', name);
  const registered = native.registerName(sym, name);
  if (registered !== Sym.UNKNOWN) return registered;
  throw systemError('EINVAL', 'registerKeyname', 'no symbol is left for a new name');
}

export { checkKey } from './to-record';
