// An event as the arguments of readline's 'keypress'.
import { EventEmitter } from 'node:events';
import { emitKeypressEvents } from 'node:readline';
import { isBareBackspace, plainPress } from '../adapters/press';
import { legacyKey, nearestLegacyKey, type Press } from '../events/encode';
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
const CONTROL_KEYS = new Map(
  Object.entries({ h: 'backspace', j: 'enter', m: 'return', i: 'tab', '[': 'escape' }),
);

/** A whole CSI or SS3 of the kinds that terminals send with no keyboard protocol. */
const LEGACY_SEQUENCE = /^\x1b{1,2}(\[\[?(?!27;)[\d;]*|O\d?)[A-Za-tv-z~^$]$/;

/** What readline itself makes of `text`, which must not end inside a sequence. */
export function asReadlineReads(text: string): Keypress[] {
  const keypresses: Keypress[] = [];
  const stream = new EventEmitter().on('keypress', (...keypress: Keypress) =>
    keypresses.push(keypress),
  );
  emitKeypressEvents(stream as NodeJS.ReadStream);
  stream.emit('data', text);
  return keypresses;
}

/** Text that is no key, whatever it holds. */
export function textKeypress(text: string): Keypress {
  return [text, { sequence: text, name: undefined, ctrl: false, meta: false, shift: false }];
}

function characterKeypress(character: string): Keypress {
  const keypress = textKeypress(character);
  if (character === ' ') keypress[1].name = 'space';
  if (/^[a-z\d]$/i.test(character)) keypress[1].name = character.toLowerCase();
  keypress[1].shift = /^[A-Z]$/.test(character);
  return keypress;
}

export function* characters(text: string): Generator<Keypress> {
  for (const character of text) yield characterKeypress(character);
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

function describe(press: Press, sequence: string): Keypress {
  const { name, ctrl } = nameOf(press, sequence);
  const isEscaped = sequence.startsWith('\x1b');
  const isSequence = /^\x1b[[O]./.test(sequence);
  const meta = isSequence ? (press.modifiers & (Mod.ALT | Mod.SUPER | Mod.META)) !== 0 : isEscaped;
  const shift = name !== undefined && (press.modifiers & Mod.SHIFT) !== 0;
  const key: ReadlineKey = { sequence, name, ctrl, meta, shift };
  if (isSequence) key.code = sequence.slice(1).replace(/(?<=\[)1;\d+|;\d+/, '');
  return [isEscaped ? undefined : sequence, key];
}

function legacySequence(event: Key, sequence: string): string {
  return isBareBackspace(event) ? sequence.replace('\x7f', '\b') : sequence;
}

/** The key with every modifier that readline has a field for. */
export function keypressFor(event: Key): Keypress | undefined {
  const press = plainPress(event);
  const sequence = press && legacyKey(press);
  if (!press || !sequence) return undefined;
  const ours = describe(press, legacySequence(event, sequence));
  const raw = event.raw.toString('latin1');
  const [theirs, more] = LEGACY_SEQUENCE.test(raw) ? asReadlineReads(raw) : [];
  return theirs && !more && theirs[1].name === ours[1].name ? theirs : ours;
}

/** The key as readline would read it from a terminal with no keyboard protocol. */
export function legacyKeypressFor(event: Key): Keypress | undefined {
  const press = plainPress(event);
  const sequence = press && legacySequence(event, nearestLegacyKey(press));
  if (!press || !sequence) return undefined;
  // Readline would wait for more after these, and does not know every sequence.
  const isPlain = !/^\x1b+([[O].*)?$/s.test(sequence);
  const [theirs, more] = isPlain ? asReadlineReads(sequence) : [];
  return theirs && !more ? theirs : keypressFor(event);
}
