// The bytes that a terminal would send for an event: xterm's, or those of kitty's protocol.
import * as check from '../base/checks';
import { KEYPAD_CHARACTERS, Kitty, Mod, SYM_CHORDS, Sym } from '../generated/native';
import { capitalForm, splitChord } from './chord';
import { chordsFor } from './chord-parser';
import { checkKey } from './to-record';
import type { Key, Keystroke, MouseKey } from './types';

/** A key press, as far as its bytes go. */
export interface Press {
  readonly name: string;
  readonly modifiers: number;
  readonly action: Keystroke['action'];
  /** What it types, where that is more than its name says. */
  readonly text?: string;
  readonly baseLayout?: number | undefined;
}

const [CSI, SS3] = ['\x1b[', '\x1bO'];
const LEGACY_MODIFIERS = Mod.SHIFT | Mod.ALT | Mod.CTRL;
const KITTY_F1 = 57364;
const KITTY_KP0 = 57399;
const ACTIONS = { press: '', repeat: ':2', release: ':3' };

const table = <Value>(entries: Record<string, Value>) => new Map(Object.entries(entries));
const CONTROLS = table({ enter: '\r', tab: '\t', escape: '\x1b', backspace: '\x7f', space: ' ' });
const LETTERS = table({
  ...{ up: 'A', down: 'B', right: 'C', left: 'D', begin: 'E', end: 'F', home: 'H' },
  ...{ f1: 'P', f2: 'Q', f3: 'R', f4: 'S' },
});
const NUMBERS = table({
  ...{ insert: 2, delete: 3, pageup: 5, pagedown: 6 },
  ...{ f5: 15, f6: 17, f7: 18, f8: 19, f9: 20, f10: 21, f11: 23, f12: 24 },
});
const VT220_NUMBERS = [25, 26, 28, 29, 31, 32, 33, 34];
const XTERM_F21 = 42;
const KITTY_OPERATORS = ['period', 'div', 'mult', 'minus', 'plus', 'enter', 'equals', 'comma'];
const SYMS = new Map(Object.entries(SYM_CHORDS).map(([sym, name]) => [name, Number(sym)]));
// What X11 makes of Ctrl with the characters that have no control code of their own.
const CONTROL_TWINS = table({
  ...{ ' ': '\0', 2: '\0', 3: '\x1b', 4: '\x1c', 5: '\x1d', 6: '\x1e', 7: '\x1f', 8: '\x7f' },
  ...{ '/': '\x1f', '?': '\x7f', '\x7f': '\b' },
});

const isCharacter = (name: string): boolean => !/^[a-z][a-z\d]+$/.test(name);
const functionNumber = (name: string): number => Number(/^f(\d+)$/.exec(name)?.[1]);

/** The key of the main block that a keypad key stands for. */
export function mainBlockName(name: string): string {
  if (!name.startsWith('kp')) return name;
  const typed = name === 'kpenter' ? undefined : KEYPAD_CHARACTERS[SYMS.get(name)! - Sym.KP0];
  return typed ?? name.slice('kp'.length);
}

function withControl(character: string): string {
  if (character >= '@' && character <= '~')
    return String.fromCharCode(character.charCodeAt(0) & 31);
  return CONTROL_TWINS.get(character) ?? character;
}

/** `field` is the modifiers, and perhaps the action. */
export function specialKey(name: string, field: string): string | null {
  const number = functionNumber(name);
  const high = number > 20 && number <= 35 ? XTERM_F21 + number - 21 : VT220_NUMBERS[number - 13];
  const [letter, code] = [LETTERS.get(name), NUMBERS.get(name) ?? (name === 'menu' ? 29 : high)];
  if (letter) return field === '1' ? CSI + letter : `${CSI}1;${field}${letter}`;
  if (code === undefined) return null;
  return field === '1' ? `${CSI}${code}~` : `${CSI}${code};${field}~`;
}

export function legacyKey({ name: given, modifiers, action, text }: Press): string | null {
  const name = mainBlockName(given);
  if (action === 'release') return null;
  if (text && !(modifiers & ~Mod.SHIFT)) return text;
  const character = isCharacter(name) ? name : CONTROLS.get(name);
  if (character === undefined) {
    const isPlainF1ToF4 = modifiers === 0 && functionNumber(name) <= 4 && LETTERS.has(name);
    return isPlainF1ToF4 ? SS3 + LETTERS.get(name) : specialKey(name, String(modifiers + 1));
  }
  if (modifiers & ~LEGACY_MODIFIERS) return null;
  if (name === 'tab' && modifiers & Mod.SHIFT) return `${CSI}Z`;
  const shifted = modifiers & Mod.SHIFT ? capitalForm(character) : character;
  return (
    (modifiers & Mod.ALT ? '\x1b' : '') + (modifiers & Mod.CTRL ? withControl(shifted) : shifted)
  );
}

/** The number that kitty sends before `u`, if that is the key's form. */
export function kittyCode(name: string): number | undefined {
  const character = isCharacter(name) ? name : CONTROLS.get(name);
  if (character !== undefined) return character.codePointAt(0);
  const [number, sym = 0] = [functionNumber(name), SYMS.get(name)];
  if (number > 12 && number <= 35) return KITTY_F1 + number - 1;
  if (sym >= Sym.KP0 && sym <= Sym.KP9) return KITTY_KP0 + sym - Sym.KP0;
  if (sym > Sym.KP9 && sym <= Sym.KPEQUALS) {
    return KITTY_KP0 + 10 + KITTY_OPERATORS.indexOf(name.slice('kp'.length));
  }
  return sym >= Sym.CAPSLOCK ? sym : undefined;
}

export function isModifierOrLock(name: string): boolean {
  const sym = SYMS.get(name) ?? 0;
  return sym >= Sym.LEFTSHIFT || (sym >= Sym.CAPSLOCK && sym <= Sym.NUMLOCK);
}

export function kittyKey(press: Press, flags: number): string | null {
  const { name, modifiers, baseLayout } = press;
  const allKeys = (flags & Kitty.ALL_KEYS) !== 0;
  const action = flags & Kitty.ACTIONS || press.action === 'release' ? press.action : 'press';
  if (action === 'release' && !(flags & Kitty.ACTIONS)) return null;
  const legacy = legacyKey({ ...press, action: 'press' });
  const types = legacy !== null && legacy >= ' ' && legacy !== '\x7f' && !(modifiers & ~Mod.SHIFT);
  if (!allKeys) {
    if (isModifierOrLock(name)) return null;
    // These three stay as they were, so that `reset` can be typed after a crash.
    const isKept = modifiers === 0 && ['enter', 'tab', 'backspace'].includes(name);
    if (isKept) return action === 'release' ? null : legacy;
    if ((types || !(flags & Kitty.DISAMBIGUATE)) && action === 'press' && legacy) return legacy;
  }
  const field = `${modifiers + 1}${ACTIONS[action]}`;
  const code = kittyCode(name);
  // As a letter, F3 would look like a position report.
  if (name === 'f3') return field === '1' ? `${CSI}13~` : `${CSI}13;${field}~`;
  if (code === undefined) return specialKey(name, field);
  const capital = modifiers & Mod.SHIFT && isCharacter(name) ? capitalForm(name) : name;
  const alternates = [capital === name ? '' : capital.codePointAt(0), baseLayout ?? ''];
  const key = [code, ...(flags & Kitty.ALTERNATES ? alternates : [])].join(':').replace(/:+$/, '');
  const hasText = types && allKeys && flags & Kitty.TEXT && action !== 'release';
  const text = hasText ? Array.from(legacy, (each) => each.codePointAt(0)).join(':') : '';
  return `${CSI}${[key, field === '1' ? '' : field, text].join(';').replace(/;+$/, '')}u`;
}

function mouse(key: MouseKey): string | null {
  if (key.event === 'unknown') return null;
  const number = (field: 'button' | 'col' | 'line' | 'x' | 'y'): number =>
    check.integer(`key.${field}`, key[field], -check.MAX_INT);
  const button = number('button');
  let code = button === 0 ? 3 : button < 4 ? button - 1 : ((button >> 2) << 6) | (button & 3);
  if (key.event === 'drag' || key.event === 'move') code |= 32;
  code |= (key.modifiers & LEGACY_MODIFIERS) << 2;
  const place = key.x === undefined ? [number('col'), number('line')] : [number('x'), number('y')];
  return `${CSI}<${code};${place.join(';')}${key.event === 'release' ? 'm' : 'M'}`;
}

function paste(text: string): string {
  // Each closing bracket loses its introducer, and so does the one that this would make.
  const open = text.replace(/(?<!\x9b)\x9b+(?=201~)/g, '').replace(/(?<!\x1b)\x1b+(?=\[201~)/g, '');
  return `${CSI}200~${open}${CSI}201~`;
}

export function pressOf(key: Keystroke): Press {
  const { action = 'press', text, baseLayout } = key;
  return { ...splitChord(check.string('key.chord', key.chord)), action, text, baseLayout };
}

/** For a reader that knows no protocol: the key, without the modifiers that it has no bytes for. */
export function nearestLegacyKey(press: Press): string {
  return legacyKey({ ...press, modifiers: press.modifiers & LEGACY_MODIFIERS }) ?? '';
}

function encodeEvent(key: Key, flags: number): string | Uint8Array | null {
  const keystroke = (press: Press) => (flags ? kittyKey(press, flags) : legacyKey(press));
  switch (key.type) {
    case 'unicode':
    case 'function':
    case 'keysym':
      return keystroke(pressOf(key));
    case 'mouse':
      return mouse(key);
    case 'paste':
      return paste(check.string('key.text', key.text));
    case 'focus':
      return key.focused ? `${CSI}I` : `${CSI}O`;
    case 'resize': {
      const fields = { rows: key.rows, cols: key.cols, height: key.height, width: key.width };
      const numbers = Object.entries(fields).map(([name, value = 0]) =>
        check.integer(`key.${name}`, value),
      );
      return `${CSI}48;${numbers.join(';')}t`;
    }
    default:
      // A reply has one form. Part of one would swallow what follows it.
      return key.raw?.[0] === 0x1b && !('truncated' in key && key.truncated) ? key.raw : null;
  }
}

export function encode(keyOrChord: unknown, options: unknown): Buffer | null {
  const { keyboard = 'legacy' } = check.options('options', options, ['keyboard']);
  if (typeof keyboard !== 'number') {
    check.oneOf('keyboard, unless it is Kitty bits,', keyboard, ['legacy']);
  }
  const flags = keyboard === 'legacy' ? 0 : check.integer('keyboard', keyboard, 0, Kitty.ALL);
  if (typeof keyOrChord !== 'string' && (typeof keyOrChord !== 'object' || keyOrChord === null)) {
    throw check.wrongType('keyOrChord', 'an event or a chord', keyOrChord);
  }
  const key =
    typeof keyOrChord === 'string'
      ? { type: 'unicode', chord: chordsFor(keyOrChord).at(-1) }
      : checkKey('key', keyOrChord);
  const bytes = encodeEvent(key as Key, flags);
  return bytes === null ? null : Buffer.from(bytes);
}
