// An event as the text that Ink's parser reads rightly. That is not always what a terminal sends.
import { plainPress, withoutControls } from '../adapters/press';
import { kittyCode, legacyKey, type Press, specialKey } from '../events/encode';
import type { Key } from '../events/types';
import { Mod } from '../generated/native';

// Ink takes 0x7f for Delete.
const BACKSPACE = 0x08;

function paste(pasted: string): string {
  const text = withoutControls(pasted);
  // Alone, these would be Enter and Tab. As the text of a key they are only text.
  return /^[\t\r\n]$/.test(text) ? `\x1b[32;1;${text.charCodeAt(0)}u` : text;
}

/** Ink itself looks for some of these, such as Ctrl+C and Shift+Tab, by their plain bytes. */
function isPlain({ name, modifiers, text }: Press): boolean {
  if (modifiers === Mod.SHIFT && name === 'tab') return true;
  if (modifiers === Mod.CTRL && /^[a-z]$/.test(name)) return !'him'.includes(name);
  if ((modifiers & ~Mod.SHIFT) === Mod.ALT && /^[a-z\d]$/.test(name))
    return !(name === 'o' && modifiers & Mod.SHIFT);
  if (text) return true;
  const isMove = /^(up|down|left|right|home|end|pageup|pagedown|insert|delete)$/.test(name);
  if (isMove) return !(modifiers & ~(Mod.SHIFT | Mod.ALT | Mod.CTRL));
  return modifiers === 0 && /^(enter|tab|escape|f\d|f1[0-2])$/.test(name);
}

/** '' for an event that Ink has no place for. */
export function textFor(event: Key): string {
  if (event.type === 'paste') return paste(event.text);
  const press = plainPress(event);
  if (!press) return '';
  const { name, modifiers } = press;
  if (name === '[' && modifiers === Mod.CTRL) return '\x1b';
  if (name === 'backspace' && modifiers === 0) return String.fromCharCode(BACKSPACE);
  if (isPlain(press)) return legacyKey(press) ?? '';
  const code = name === 'backspace' ? BACKSPACE : kittyCode(name);
  if (code !== undefined) return `\x1b[${code};${modifiers + 1}u`;
  return specialKey(name, `${modifiers + 1}:1`) ?? '';
}
