// Decides `key.is()`.
import { FIRST_NON_LATIN, KEYPAD_CHARACTERS, Mod, SYM_CHORDS, Sym } from '../generated/native';
import { characterChord, joinChord } from './chord';
import { parseChord } from './chord-parser';
import type { Key, Keystroke, SymbolKey, UnicodeKey } from './types';

const NONE: readonly string[] = [];

function otherSymbolChords(key: SymbolKey): readonly string[] {
  const { sym, modifiers } = key;
  if (sym === Sym.BACKSPACE && key.raw.at(-1) === 0x08)
    return [joinChord(modifiers | Mod.CTRL, 'h')];
  if (sym === Sym.KPENTER) return [joinChord(modifiers, 'enter')];
  if (sym >= Sym.KP0 && sym <= Sym.KPEQUALS) {
    return [joinChord(modifiers, KEYPAD_CHARACTERS.charAt(sym - Sym.KP0))];
  }
  const isKeypadMove = sym >= Sym.KPLEFT && sym <= Sym.KPDELETE;
  return isKeypadMove ? [joinChord(modifiers, String(SYM_CHORDS[sym]).slice('kp'.length))] : NONE;
}

function otherCharacterChords(key: UnicodeKey): readonly string[] {
  const { utf8, text, modifiers, baseLayout } = key;
  const typesItself = text === '' || text === utf8;
  if (typesItself && key.shifted === undefined && baseLayout === undefined) return NONE;
  // `?` is also shift+/ where the terminal says so.
  const chords = [characterChord(utf8, modifiers)];
  if (baseLayout !== undefined && key.codepoint >= FIRST_NON_LATIN) {
    chords.push(characterChord(String.fromCodePoint(baseLayout), modifiers));
  }
  // AltGr and dead keys type something other than their key.
  if (!typesItself && text.toLowerCase() !== utf8.toLowerCase()) {
    chords.push(characterChord(text, modifiers & ~Mod.SHIFT));
  }
  return chords;
}

/** The names that a key also answers to. */
function otherChords(key: Keystroke): readonly string[] {
  if (key.type === 'unicode') return otherCharacterChords(key);
  return key.type === 'keysym' ? otherSymbolChords(key) : NONE;
}

export function matches(key: Key, chords: readonly string[]): boolean {
  const pressed = 'chord' in key && key.action !== 'release' ? key : undefined;
  const others = pressed ? otherChords(pressed) : NONE;
  let found = false;
  // Every chord is parsed for every event, so that a misspelt one shows at once.
  for (const chord of chords) {
    for (const meaning of parseChord(chord)) {
      found ||= meaning === pressed?.chord || others.includes(meaning);
    }
  }
  return found;
}
