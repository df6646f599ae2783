// An event as the arguments of readline's 'keypress'.
import { plainPress, withoutControls } from '../adapters/press';
import { legacyKey, type Press } from '../events/encode';
import type { Key } from '../events/types';
import { Mod } from '../generated/native';

interface ReadlineKey {
  sequence: string;
  name: string | undefined;
  ctrl: boolean;
  meta: boolean;
  shift: boolean;
  code?: string;
}

export type Keypress = [text: string | undefined, key: ReadlineKey];

const NAMES = new Map(Object.entries({ enter: 'return', begin: 'clear' }));
// Readline has no use for these as chords, and people press them for what they have always been.
const CONTROL_KEYS = new Map(Object.entries({ j: 'enter', m: 'return', i: 'tab', '[': 'escape' }));

function paste(pasted: string): Keypress {
  const sequence = withoutControls(pasted);
  // Readline submits at each line end in the text, whatever the key.
  const lines = sequence.split(/[\r\n\u2028\u2029]/).filter((line) => line !== '');
  return [lines.join(' '), { sequence, name: 'paste', ctrl: false, meta: false, shift: false }];
}

function nameOf({ name, modifiers }: Press, sequence: string): { name?: string; ctrl: boolean } {
  const ctrl = (modifiers & Mod.CTRL) !== 0;
  if (ctrl && CONTROL_KEYS.has(name))
    return { name: CONTROL_KEYS.get(name) as string, ctrl: false };
  // By these codes readline knows undo and redo, and they have no name.
  if (/[\x1c-\x1f]$/.test(sequence)) return { ctrl: false };
  if (sequence.endsWith('\0')) return { name: '`', ctrl };
  return /^[a-z\d]+$/.test(name) ? { name: NAMES.get(name) ?? name, ctrl } : { ctrl };
}

export function keypressFor(event: Key): Keypress | undefined {
  if (event.type === 'paste') return paste(event.text);
  let press = plainPress(event);
  // A bare 0x08 may be any terminal's Backspace.
  const isBareBackspace = press?.name === 'backspace' && event.raw.at(-1) === 0x08;
  if (press && isBareBackspace) press = { ...press, modifiers: press.modifiers & Mod.ALT };
  let sequence = press && legacyKey(press);
  if (!press || !sequence) return undefined;
  if (isBareBackspace) sequence = sequence.replace('\x7f', '\b');

  const { name, ctrl } = nameOf(press, sequence);
  const isEscaped = sequence.startsWith('\x1b');
  const isSequence = /^\x1b[[O]./.test(sequence);
  const meta = isSequence ? (press.modifiers & (Mod.ALT | Mod.SUPER | Mod.META)) !== 0 : isEscaped;
  const shift = name !== undefined && (press.modifiers & Mod.SHIFT) !== 0;
  const key: ReadlineKey = { sequence, name, ctrl, meta, shift };
  if (isSequence) key.code = sequence.slice(1).replace(/(?<=\[)1;\d+|;\d+/, '');
  return [isEscaped ? undefined : sequence, key];
}
