import * as codes from './codes';

const FUNCTION_KEYS = 64;

export function byteName(byte: number): string {
  if (byte >= 0x80) return `M-${byteName(byte - 0x80)}`;
  return byte < 0x20 || byte === 0x7f
    ? `^${String.fromCharCode(byte ^ 0x40)}`
    : String.fromCharCode(byte);
}

/** The name of a byte or of one of curses' own key codes. */
export function standardName(code: number): string | undefined {
  if (code < 0 || code >= codes.KEY_MAX) return undefined;
  if (code < 0x100) return byteName(code);
  const number = code - codes.KEY_F0;
  if (number >= 0 && number < FUNCTION_KEYS) return `KEY_F(${number})`;
  return Object.entries(codes).find(([name, value]) => value === code && name !== 'KEY_MIN')?.[0];
}
