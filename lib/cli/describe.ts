// One line for each event. Whatever came from the terminal is escaped.
import { printable, printableJson } from '../base/printable';
import { Format, type Key, Sym, type TermKey } from '../index';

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

/** Space by its name, as it would else be a blank. */
export function vimName(tk: TermKey, key: Key): string {
  const isSpace = key.type === 'unicode' && key.utf8 === ' ';
  return tk.strfkey(isSpace ? { ...key, type: 'keysym', sym: Sym.SPACE } : key, Format.VIM);
}

/** A mark is shown on a dotted circle, and a character with no shape by its number. */
function visible(text: string): string {
  const number = (character: string): string =>
    `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  return printable(text)
    .replace(/(?<=^|[+-])(?! )[\p{Default_Ignorable_Code_Point}\p{Zs}]/gu, number)
    .replace(/(?<=^|[+-])\p{M}/gu, '\u25cc$&');
}

function padded(text: string): string {
  const marks = text.match(/[\p{Mn}\p{Me}]/gu)?.length ?? 0;
  return text.padEnd(COLUMN + marks);
}

export function columns(chord: string, name: string, bytes: string): string {
  return `${padded(visible(chord))} ${padded(visible(name))} ${bytes}`.trimEnd();
}

export function textLine(key: Key, name: string): string {
  return columns(String(key), name, escapedBytes(key.raw));
}

export function jsonLine(key: Key, name: string): string {
  return printableJson({ ...key.toJSON(), name });
}
