// Turns a chord as people write it into the form that `chord` has.
import * as check from '../base/checks';
import { Mod, SYM_CHORDS } from '../generated/native';
import { characterChord, joinChord, MODIFIER_NAMES, smallForm } from './chord';

const MODIFIERS = new Map<string, Mod>([
  ...MODIFIER_NAMES,
  ['control', Mod.CTRL],
  ['option', Mod.ALT],
  ['opt', Mod.ALT],
  ['cmd', Mod.SUPER],
  ['command', Mod.SUPER],
  ['win', Mod.SUPER],
]);

const ALIASES = {
  esc: 'escape',
  return: 'enter',
  ret: 'enter',
  cr: 'enter',
  bs: 'backspace',
  del: 'delete',
  ins: 'insert',
  pgup: 'pageup',
  pgdn: 'pagedown',
  pgdown: 'pagedown',
  spacebar: 'space',
  arrowup: 'up',
  arrowdown: 'down',
  arrowleft: 'left',
  arrowright: 'right',
  plus: '+',
  minus: '-',
  leftctrl: 'leftcontrol',
  rightctrl: 'rightcontrol',
};

const MAX_REMEMBERED = 4096;
const remembered = new Map<string, readonly string[]>();
let names: Map<string, string> | undefined;

function keyName(word: string): string | undefined {
  names ??= new Map([
    ...Object.values(SYM_CHORDS).map((name) => [name, name] as const),
    ...Object.entries(ALIASES),
  ]);
  return /^f(0|[1-9]\d{0,2})$/.test(word) ? word : names.get(word);
}

function isOneCharacter(text: string): boolean {
  if (/^[^\0-\x1f\x7f-\x9f]$/u.test(text)) return true;
  // With `graphemes`, a flag is one too.
  const mayBeCluster = /[^\0-\u02ff]/.test(text) && text.length < 4096;
  return mayBeCluster && new Intl.Segmenter().segment(text).containing(0)?.segment === text;
}

function parse(chord: string): readonly string[] {
  // In `ctrl++` the key is the plus sign.
  const words = chord.split('+');
  const isPlus = words.length > 1 && words.at(-2) === '';
  const key = words.splice(isPlus ? -2 : -1).join('+');
  let modifiers = 0;
  for (const word of words) {
    const bit = MODIFIERS.get(word.toLowerCase());
    if (bit === undefined) throw check.wrongValue('a chord', "like 'ctrl+shift+up'", chord);
    modifiers |= bit;
  }
  if (!isOneCharacter(key)) {
    const name = keyName(key.toLowerCase());
    if (name) return [joinChord(modifiers, name)];
    throw check.wrongValue('a chord', 'one character or a key name, after any modifiers', chord);
  }
  // People write Ctrl+C for what is ctrl+c, and most terminals send the same with Shift.
  const loose = modifiers & Mod.CTRL ? [characterChord(smallForm(key), modifiers)] : [];
  return [...new Set([characterChord(key, modifiers), ...loose])];
}

/** The chords that `chord` stands for. The last is the one that people mean by it. */
export function chordsFor(chord: string): readonly string[] {
  let meanings = remembered.get(chord);
  if (meanings) return meanings;
  meanings = parse(check.string('a chord', chord));
  if (remembered.size === MAX_REMEMBERED) remembered.clear();
  remembered.set(chord, meanings);
  return meanings;
}
