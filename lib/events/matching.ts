// Decides `key.is()`.
import { addon } from '../addon/addon';
import { FIRST_NON_LATIN, KEYPAD_CHARACTERS, Mod, SYM_CHORDS, Sym } from '../generated/native';
import { COMMAND_MODIFIERS, characterChord, joinChord, smallForm, splitChord } from './chord';
import { chordsFor } from './chord-parser';
import type { Chord, Key, Keystroke, SymbolKey, UnicodeKey } from './types';

const NONE: readonly string[] = [];

/** A VT220 has Find and Select where other terminals, which send the same, have Home and End. */
export function homeOrEnd(key: Keystroke): 'home' | 'end' | undefined {
  if (key.type !== 'keysym' || (key.sym !== Sym.FIND && key.sym !== Sym.SELECT)) return undefined;
  const number = /(?:\[|\x9b)([14])[;~^$@]/.exec(key.raw.toString('latin1'))?.[1];
  return number === '1' ? 'home' : number === '4' ? 'end' : undefined;
}

/** In a shortcut with no Shift, a terminal may report what AltGr made of the key as its shifted form. */
export function altGrCharacter(key: Keystroke): string | undefined {
  const { shifted, modifiers } = key;
  if (key.type !== 'unicode' || !shifted || modifiers & Mod.SHIFT) return undefined;
  const character = String.fromCodePoint(shifted);
  return modifiers & COMMAND_MODIFIERS && smallForm(character) !== key.utf8 ? character : undefined;
}

function otherSymbolChords(key: SymbolKey): readonly string[] {
  const { sym, modifiers } = key;
  if (sym === Sym.BACKSPACE && key.raw.at(-1) === 0x08)
    return [joinChord(modifiers | Mod.CTRL, 'h')];
  const place = homeOrEnd(key);
  if (place) return [joinChord(modifiers, place)];
  if (sym === Sym.KPENTER) return [joinChord(modifiers, 'enter')];
  if (sym >= Sym.KP0 && sym <= Sym.KPEQUALS) {
    return [joinChord(modifiers, KEYPAD_CHARACTERS.charAt(sym - Sym.KP0))];
  }
  const isKeypadMove = sym >= Sym.KPLEFT && sym <= Sym.KPDELETE;
  return isKeypadMove ? [joinChord(modifiers, String(SYM_CHORDS[sym]).slice('kp'.length))] : NONE;
}

/** Only for a shortcut: typed text is no command, whatever keys it is typed on. */
function standardBase({ codepoint, utf8, modifiers }: UnicodeKey): number | undefined {
  if (codepoint < FIRST_NON_LATIN || !(modifiers & COMMAND_MODIFIERS)) return undefined;
  return addon.baseKey(smallForm(utf8).codePointAt(0) as number) || undefined;
}

function otherCharacterChords(key: UnicodeKey): readonly string[] {
  const { utf8, text, modifiers } = key;
  const baseLayout = key.baseLayout ?? standardBase(key);
  const typesItself = text === '' || text === utf8;
  if (typesItself && key.shifted === undefined && baseLayout === undefined) return NONE;
  // `?` is also shift+/ where the terminal says so.
  const chords = [characterChord(utf8, modifiers)];
  if (baseLayout !== undefined && key.codepoint >= FIRST_NON_LATIN) {
    const shift = smallForm(utf8) === utf8 ? 0 : Mod.SHIFT;
    chords.push(characterChord(String.fromCodePoint(baseLayout), modifiers | shift));
  }
  const made = altGrCharacter(key);
  if (made) chords.push(characterChord(made, modifiers));
  // AltGr and dead keys type something other than their key.
  if (!typesItself && text.toLowerCase() !== utf8.toLowerCase()) {
    chords.push(characterChord(text, modifiers & ~Mod.SHIFT), characterChord(text, 0));
  }
  return chords;
}

// Ctrl with these sends the control code of another key, unless a keyboard protocol is on.
const CONTROL_TWINS: Readonly<Record<string, string>> = {
  ...{ '@': 'space', '`': 'space', 2: 'space', 4: '\\', '|': '\\', 5: ']', '}': ']' },
  ...{ 6: '^', '~': '^', 7: '_', '/': '_', '-': '_' },
};

/**
 * What the key is without a keyboard protocol, where nobody turns one on to tell the two apart.
 * For Enter, Tab, the letters and Ctrl+Backspace they do.
 */
function legacyChords(key: Keystroke): readonly string[] {
  const { name, modifiers } = splitChord(key.chord);
  const hasCtrl = (modifiers & Mod.CTRL) !== 0;
  if (name === 'menu') return [joinChord(modifiers, 'f16')];
  if (name === 'f16') return key.raw.includes('[29') ? [joinChord(modifiers, 'menu')] : NONE;
  if (name === 'escape' || (hasCtrl && (name === '[' || name === '{'))) {
    return [joinChord(modifiers & ~(Mod.SHIFT | Mod.CTRL), 'escape')];
  }
  if (name === 'backspace' || name === 'space') return [joinChord(modifiers & ~Mod.SHIFT, name)];
  const twin = hasCtrl && name.length === 1 ? CONTROL_TWINS[name] : undefined;
  return twin ? [joinChord(modifiers, twin)] : NONE;
}

/** The names that a key also answers to. */
export function otherChords(key: Keystroke): readonly string[] {
  let others = NONE;
  if (key.type === 'unicode') others = otherCharacterChords(key);
  if (key.type === 'keysym') others = otherSymbolChords(key);
  const isBare = key.type === 'unicode' && key.modifiers === 0;
  return isBare ? others : others.concat(legacyChords(key));
}

export function parseChord(text: string): Chord {
  const chord = chordsFor(text).at(-1) as string;
  return { chord, ...splitChord(chord) };
}

/** Every chord for which `is()` is true. */
export function chordsOf(key: Key): readonly string[] {
  return 'chord' in key && key.action !== 'release' ? [key.chord, ...otherChords(key)] : NONE;
}

export function matches(key: Key, chords: readonly string[]): boolean {
  const own = chordsOf(key);
  let found = false;
  // Every chord is parsed for every event, so that a misspelt one shows at once.
  for (const chord of chords) {
    for (const meaning of chordsFor(chord)) {
      found ||= own.includes(meaning);
    }
  }
  return found;
}
