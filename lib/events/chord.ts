// The one name of a key press.
import { Mod, SYM_CHORDS, Sym } from '../generated/native';

/** In the order of a chord. */
export const MODIFIER_NAMES: readonly (readonly [string, Mod])[] = [
  ['ctrl', Mod.CTRL],
  ['alt', Mod.ALT],
  ['shift', Mod.SHIFT],
  ['super', Mod.SUPER],
  ['hyper', Mod.HYPER],
  ['meta', Mod.META],
];

/** With any of these, a key is a command and types nothing. */
export const COMMAND_MODIFIERS = Mod.CTRL | Mod.ALT | Mod.SUPER | Mod.HYPER | Mod.META;

// What the keys from LeftShift to LeftMeta set, and likewise those on the right.
const OWN_MODIFIERS = [Mod.SHIFT, Mod.CTRL, Mod.ALT, Mod.SUPER, Mod.HYPER, Mod.META];

export function joinChord(modifiers: number, name: string): string {
  if (modifiers === 0) return name;
  const held = MODIFIER_NAMES.filter(([, bit]) => modifiers & bit).map(([label]) => label);
  return [...held, name].join('+');
}

/** The opposite of joinChord. */
export function splitChord(chord: string): { name: string; modifiers: number } {
  let [name, modifiers] = [chord, 0];
  for (const [label, bit] of chord.length > 1 ? MODIFIER_NAMES : []) {
    if (!name.startsWith(`${label}+`)) continue;
    name = name.slice(label.length + 1);
    modifiers |= bit;
  }
  return { name, modifiers };
}

/** The small form of a capital letter that has exactly one, else the character itself. */
export function smallForm(character: string): string {
  const small = character.toLowerCase();
  return small.toUpperCase() === character ? small : character;
}

export function capitalForm(character: string): string {
  const capital = character.toUpperCase();
  return capital.toLowerCase() === character ? capital : character;
}

/** `shifted` is what Shift made of the character, or '' if that is not known. */
export function characterChord(character: string, modifiers: number, shifted = ''): string {
  if (character === ' ') return joinChord(modifiers, 'space');
  if (character === '\x7f') return joinChord(modifiers, 'backspace');
  // With Caps Lock on, Shift makes a small letter, which is no symbol of its own.
  const isLetter = shifted === character && capitalForm(character) !== character;
  if (shifted && modifiers & Mod.SHIFT && !isLetter) {
    return characterChord(shifted, modifiers & ~Mod.SHIFT);
  }
  const small = smallForm(character);
  return joinChord(small === character ? modifiers : modifiers | Mod.SHIFT, small);
}

export function symbolChord(sym: number, modifiers: number, registeredName = 'unknown'): string {
  if (sym === Sym.DEL) return joinChord(modifiers, 'backspace');
  const isModifierKey = sym >= Sym.LEFTSHIFT && sym <= Sym.RIGHTMETA;
  const own = isModifierKey ? OWN_MODIFIERS[(sym - Sym.LEFTSHIFT) % OWN_MODIFIERS.length] : 0;
  return joinChord(modifiers & ~(own ?? 0), SYM_CHORDS[sym] ?? registeredName.toLowerCase());
}
