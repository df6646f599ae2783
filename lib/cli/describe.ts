// One line for each event. Whatever came from the terminal is escaped.
import { printable, printableJson } from '../core/printable';
import { joinChord } from '../events/chord';
import type { Key } from '../index';

const MAX_SHOWN = 60;
const COLUMN = 24;

const clipped = (text: string): string =>
  text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;

function summary(key: Key): string {
  switch (key.type) {
    case 'mouse': {
      const what = joinChord(key.modifiers, key.button ? `${key.event} ${key.button}` : key.event);
      return `${what} at ${key.x === undefined ? `${key.line}:${key.col}` : `${key.x},${key.y} px`}`;
    }
    case 'position':
      return `cursor at ${key.line}:${key.col}`;
    case 'modereport':
      return `mode ${key.initial}${key.mode} is ${key.value}`;
    case 'dcs':
    case 'osc':
    case 'apc':
      return `${key.type} ${printableJson(clipped(key.body))}`;
    case 'unknown-csi':
      return 'unknown csi';
    case 'paste':
      return `${key.complete ? 'paste' : 'part of a paste'} ${printableJson(clipped(key.text))}`;
    case 'focus':
      return key.focused ? 'focus in' : 'focus out';
    case 'resize':
      return `resize to ${key.cols}x${key.rows}`;
    case 'color-scheme':
      return `${key.scheme} scheme`;
    default:
      return key.action === 'press' ? key.chord : `${key.chord} (${key.action})`;
  }
}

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
  return columns(summary(key), name, escapedBytes(key.raw));
}

export function jsonLine(key: Key, name: string): string {
  return printableJson({ ...key.toJSON(), name });
}
