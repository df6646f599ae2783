// Argument checks. Each throws a TypeError or RangeError that names what is wrong.
import { printableJson } from './printable';

export const MAX_INT = 0x7fffffff;

function describe(value: unknown): string {
  if (typeof value === 'string') {
    return printableJson(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function wrongType(name: string, expected: string, value: unknown): TypeError {
  const error = new TypeError(`${name} must be ${expected}, not ${describe(value)}`);
  return Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' });
}

export function wrongValue(name: string, expected: string, value: unknown): TypeError {
  return Object.assign(wrongType(name, expected, value), { code: 'ERR_INVALID_ARG_VALUE' });
}

export function outOfRange(name: string, expected: string, value: unknown): RangeError {
  const error = new RangeError(`${name} must be ${expected}, not ${describe(value)}`);
  return Object.assign(error, { code: 'ERR_OUT_OF_RANGE' });
}

export function integer(name: string, value: unknown, min = 0, max = MAX_INT): number {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw outOfRange(name, `an integer from ${min} to ${max}`, value);
}

/** Whole milliseconds, rounded up; -1 for Infinity. */
export function milliseconds(name: string, value: unknown): number {
  if (typeof value !== 'number') throw wrongType(name, 'a number of milliseconds', value);
  if (value === Infinity) return -1;
  if (value >= 0 && value <= MAX_INT) return Math.ceil(value);
  throw outOfRange(name, `from 0 to ${MAX_INT} milliseconds, or Infinity`, value);
}

/** A combination of the bits of `constants`, which the error calls `group`. */
export function bits(
  name: string,
  value: unknown,
  group: string,
  constants: Readonly<Record<string, number>>,
): number {
  let unknown = integer(name, value);
  for (const constant in constants) unknown &= ~(constants[constant] as number);
  if (unknown) throw outOfRange(name, `a combination of ${group} bits`, value);
  return value as number;
}

export function boolean(name: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw wrongType(name, 'true or false', value);
  return value;
}

export function string(name: string, value: unknown): string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
  return value;
}

/** A string that C will see whole. */
export function cString(name: string, value: unknown): string {
  if (string(name, value).includes('\0')) throw wrongValue(name, 'free of NUL characters', value);
  return value as string;
}

export function callable(name: string, value: unknown): void {
  if (typeof value !== 'function') throw wrongType(name, 'a function', value);
}

export function oneOf<const Choice>(name: string, value: unknown, choices: Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw wrongValue(name, `one of ${choices.map(describe).join(', ')}`, value);
}

export function record(name: string, value: unknown): Readonly<Record<string, unknown>> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    return value as Record<string, unknown>;
  }
  throw wrongType(name, 'an object', value);
}

/** An optional object with no keys but the `known` ones, so that a misspelt option is an error. */
export function options<Known extends string>(
  name: string,
  value: unknown,
  known: readonly Known[],
): { readonly [Option in Known]?: unknown } {
  if (value === undefined) return {};
  const stranger = Object.keys(record(name, value)).find((key) => !known.includes(key as Known));
  if (stranger === undefined) return value as Record<Known, unknown>;
  throw wrongValue(`each key of ${name}`, `one of ${known.join(', ')}`, stranger);
}

/** The signal in the optional `{ signal }` of a read. */
export function signalOption(given: unknown): AbortSignal | undefined {
  return abortSignal(options('options', given, ['signal']).signal);
}

export function abortSignal(value: unknown): AbortSignal | undefined {
  const signal = value as AbortSignal | undefined;
  if (value === undefined || typeof signal?.addEventListener === 'function') return signal;
  throw wrongType('signal', 'an AbortSignal', value);
}

/** The tag tells a Uint8Array of another realm, such as a test runner's sandbox. */
export function bytes(name: string, value: unknown): Uint8Array {
  if (typeof value === 'string') return Buffer.from(value);
  if (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array') {
    return value as Uint8Array;
  }
  throw wrongType(name, 'a Uint8Array or a string', value);
}
