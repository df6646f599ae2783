// One line for each event. Whatever came from the terminal is escaped.
import { printable, printableJson } from '../core/printable';
import type { Key } from '../index';

const MAX_SHOWN = 60;
const COLUMN = 24;

/** As a shell's printf would take them. */
function escapedBytes(raw: Uint8Array): string {
  const shown = Array.from(raw.subarray(0, MAX_SHOWN), (byte) => {
    if (byte === 0x1b) return '\\e';
    if (byte === 0x5c) return '\\\\';
    const isVisible = byte > 0x20 && byte < 0x7f;
    return isVisible ? String.fromCharCode(byte) : `\\x${byte.toString(16).padStart(2, '0')}`;
  });
  return shown.join('') + (raw.length > MAX_SHOWN ? `… (${raw.length} bytes)` : '');
}

export function columns(chord: string, name: string, bytes: string): string {
  return `${printable(chord).padEnd(COLUMN)} ${printable(name).padEnd(COLUMN)} ${bytes}`.trimEnd();
}

export function textLine(key: Key, name: string): string {
  return columns(String(key), name, escapedBytes(key.raw));
}

export function jsonLine(key: Key, name: string): string {
  return printableJson({ ...key.toJSON(), name });
}
