// An event as the text that Ink's parser reads rightly. That is not always what a terminal sends.
import { plainPress } from '../adapters/press';
import { kittyCode, legacyKey, nearestLegacyKey, type Press, specialKey } from '../events/encode';
import { plainText } from '../events/pasted';
import type { Key } from '../events/types';
import { Mod } from '../generated/native';
import type { InkTraits } from './version';

const [ESC, BS, DEL] = ['\x1b', '\b', '\x7f'];
const MOVES = /^(up|down|left|right|begin|home|end|pageup|pagedown|insert|delete)$/;
const FUNCTION_KEYS = /^f([1-9]|1[0-2])$/;

/** `wantsBrackets` says that the program has asked the terminal for them, as `usePaste` does. */
export function pasteText(pasted: string, ink: InkTraits, wantsBrackets: boolean): string {
  const text = plainText(pasted);
  // Alone, a tab would be the key. As the text of a key it is only text.
  if (text === '\t' && ink.readsKitty && !wantsBrackets) return '\x1b[32;1;9u';
  return ink.readsBrackets || wantsBrackets ? `\x1b[200~${text}\x1b[201~` : text;
}

/** Ink itself looks for some of these, such as Ctrl+C and Shift+Tab, by their plain bytes. */
function hasPlainForm({ name, modifiers, text }: Press): boolean {
  if (text || (modifiers === Mod.SHIFT && name === 'tab')) return true;
  // Ctrl+H and Ctrl+M are pressed for Backspace and Enter. In kitty's form they would type a letter.
  if (modifiers === Mod.CTRL && /^([a-z[\\\]^_]|space)$/.test(name)) return name !== 'i';
  if ((modifiers & ~Mod.SHIFT) === Mod.ALT && /^[a-z\d]$/.test(name)) {
    return !(name === 'o' && modifiers & Mod.SHIFT);
  }
  if (MOVES.test(name)) return !(modifiers & ~(Mod.SHIFT | Mod.ALT | Mod.CTRL));
  return modifiers === 0 && (FUNCTION_KEYS.test(name) || /^(enter|tab|escape)$/.test(name));
}

function inKittysForm({ name, modifiers }: Press, ink: InkTraits): string {
  const code = name === 'backspace' ? ink.kittyBackspace : kittyCode(name);
  // Ink gives the small letter as the input of Alt+Shift+O, unless the text says otherwise.
  const text = name === 'o' && modifiers === (Mod.ALT | Mod.SHIFT) ? ';79' : '';
  if (code !== undefined) return `\x1b[${code};${modifiers + 1}${text}u`;
  return specialKey(name, `${modifiers + 1}:1`) ?? '';
}

/** An Ink that has no kitty form types out any sequence that it does not know. */
function inNearestForm(press: Press): string {
  const { name, modifiers } = press;
  const text = nearestLegacyKey(press);
  if (name === 'backspace') return text.replace(DEL, BS);
  // Of F1 to F4 with modifiers, it knows only rxvt's form.
  if (/^f[1-4]$/.test(name) && modifiers) return `\x1b[1${name[1]};${(modifiers & 7) + 1}~`;
  const isKnown = !text.startsWith('\x1b[') || MOVES.test(name) || FUNCTION_KEYS.test(name);
  return isKnown || name === 'tab' || name === '[' ? text : '';
}

/** '' for an event that Ink has no place for. */
export function keyText(event: Key, ink: InkTraits): string {
  const press = plainPress(event);
  if (!press) return '';
  if (press.name === 'backspace' && !(press.modifiers & ~Mod.ALT)) {
    return (press.modifiers ? ESC : '') + (ink.knowsBackspace ? DEL : BS);
  }
  if (hasPlainForm(press)) return legacyKey(press) ?? '';
  return ink.readsKitty ? inKittysForm(press, ink) : inNearestForm(press);
}
