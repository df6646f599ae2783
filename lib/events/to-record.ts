// Writes an event, or a key that a program made by hand, as a record for the native side.
import { addon } from '../addon/addon';
import * as check from '../base/checks';
import { Header, RecordFlag, Word } from '../generated/native';
import { MOUSE_EVENTS, RECORD_TYPES } from './record-names';
import type { KeyType } from './types';

type Fields = Readonly<Record<string, unknown>>;

export function checkKey(name: string, key: unknown): Fields & { readonly type: KeyType } {
  const fields = check.record(name, key);
  const { type } = fields;
  if (typeof type === 'string' && Object.hasOwn(RECORD_TYPES, type)) {
    return fields as Fields & { type: KeyType };
  }
  throw check.wrongValue(`${name}.type`, 'one of KeyType', type);
}

function dataOf(name: string, key: Fields): number[] {
  const number = (field: string, min = -check.MAX_INT, max = check.MAX_INT): number =>
    check.integer(`${name}.${field}`, key[field], min, max);
  const codepoint = (field: string): number => number(field, 0, 0x10ffff);
  const optional = (field: string): number => (key[field] === undefined ? 0 : codepoint(field));
  const byte = (field: string): number =>
    check.string(`${name}.${field}`, key[field]).charCodeAt(0) & 0x7f;
  switch (key.type) {
    case 'unicode':
      return [codepoint('codepoint'), optional('shifted'), optional('baseLayout')];
    case 'function':
      return [number('number', 0)];
    case 'keysym':
      return [number('sym', -1)];
    case 'mouse': {
      const action = MOUSE_EVENTS.indexOf(check.oneOf(`${name}.event`, key.event, MOUSE_EVENTS));
      return [number('line'), number('col'), action, number('button')];
    }
    case 'position':
      return [number('line'), number('col')];
    case 'modereport':
      return [byte('initial'), number('mode'), number('value')];
    case 'unknown-csi':
      return [0, 0, (byte('intermediate') << 16) | (byte('initial') << 8) | byte('final')];
    case 'resize':
      return [number('rows'), number('cols')];
    case 'focus':
      return [key.focused ? 1 : 0];
    case 'color-scheme':
      return [key.scheme === 'dark' ? 1 : 2];
    default:
      return [];
  }
}

/** The words of a record, with only the modifiers in `mask`. */
export function toRecord(name: string, value: unknown, mask = -1): number[] {
  const key = checkKey(name, value);
  const record = new Array<number>(Word.COUNT).fill(0);
  record[Word.TYPE] = RECORD_TYPES[key.type];
  record[Word.MODIFIERS] = check.integer(`${name}.modifiers`, key.modifiers ?? 0) & mask;
  if (key.action === 'repeat') record[Word.FLAGS] = RecordFlag.REPEAT;
  if (key.action === 'release') record[Word.FLAGS] = RecordFlag.RELEASE;
  const data = dataOf(name, key);
  record.splice(Word.DATA, data.length, ...data);
  return record;
}

/** Apart from toRecord, as reading a key's fields can run a program's code. */
export function putRecords(...records: number[][]): void {
  records.forEach((record, index) => {
    addon.records.set(record, Header.LENGTH + index * Word.COUNT);
  });
}
