// Turns a chord as people write it into the form that `chord` has.
import * as check from '../base/checks';
import { printableJson } from '../base/printable';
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

/** Emacs and Vim write these before a hyphen. A small `s` is Super in Emacs, and Shift in Vim's brackets. */
const LETTERS = new Map<string, Mod>([
  ['C', Mod.CTRL],
  ['M', Mod.ALT],
  ['A', Mod.ALT],
  ['S', Mod.SHIFT],
  ['D', Mod.SUPER],
  ['H', Mod.HYPER],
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
  spc: 'space',
  prior: 'pageup',
  next: 'pagedown',
  kpadd: 'kpplus',
  kpsubtract: 'kpminus',
  kpmultiply: 'kpmult',
  kpdivide: 'kpdiv',
  kpdecimal: 'kpperiod',
  arrowup: 'up',
  arrowdown: 'down',
  arrowleft: 'left',
  arrowright: 'right',
  plus: '+',
  minus: '-',
  leftctrl: 'leftcontrol',
  rightctrl: 'rightcontrol',
};

/** These count only in Vim's brackets, so that `Space Bar` in a sequence is one key. */
const VIM_NAMES = new Map(Object.entries({ lt: '<', bar: '|', bslash: '\\' }));

/** No chord that a person has written is longer than this. */
const LONGEST = 256;
const MAX_REMEMBERED = 4096;
const remembered = new Map<string, readonly string[]>();
let names: Map<string, string> | undefined;

/** `Page Up`, `page_up` and `page-up` are all `pageup`. */
function keyName(written: string): string | undefined {
  names ??= new Map([
    ...Object.values(SYM_CHORDS).map((name) => [name, name] as const),
    ...Object.entries(ALIASES),
  ]);
  const word = written
    .toLowerCase()
    .replace(/(?<=[a-z])[ _-](?=[a-z\d])/g, '')
    .replace(/^numpad/, 'kp');
  return /^f(0|[1-9]\d{0,2})$/i.test(written) || word === 'backtab' ? word : names.get(word);
}

function isOneCharacter(text: string): boolean {
  if (/^[^\0-\x1f\x7f-\x9f]$/u.test(text)) return true;
  // With `graphemes`, a flag is one too.
  const mayBeCluster = /[^\0-\u02ff]/.test(text) && text.length < 4096;
  return mayBeCluster && new Intl.Segmenter().segment(text).containing(0)?.segment === text;
}

function wrong(chord: string, fault: string): TypeError {
  const error = check.wrongValue('a chord', "like 'ctrl+shift+up'", chord);
  error.message += `: ${fault}`;
  return error;
}

/** This is a word and the `+` or `-` after it. In `ctrl+ ` the key is the space. */
const MODIFIER = /^([a-z]+) *([+-])(?: *(?=[^ ])|(?= $))/i;

const withoutBrackets = (text: string): string => /^<(.+)>$/s.exec(text)?.[1] ?? text;

function split(chord: string): { modifiers: number; key: string } {
  const trimmed = /^(\S*[a-z]\+)? $/i.test(chord)
    ? chord
    : chord.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');
  if (isOneCharacter(trimmed)) return { modifiers: 0, key: trimmed };
  if (/^\^[?-_a-z]$/.test(trimmed))
    return trimmed === '^?'
      ? { modifiers: 0, key: 'backspace' }
      : { modifiers: Mod.CTRL, key: trimmed.slice(1) };
  let [modifiers, key] = [0, withoutBrackets(trimmed)];
  const isVims = key !== trimmed;
  for (let match = MODIFIER.exec(key); match && !keyName(key); match = MODIFIER.exec(key)) {
    const [prefix, word = '', sign] = match;
    const byLetter = word === 's' && !isVims ? Mod.SUPER : LETTERS.get(word.toUpperCase());
    const bit = MODIFIERS.get(word.toLowerCase()) ?? (sign === '-' ? byLetter : undefined);
    if (bit === undefined)
      throw wrong(chord, `unknown modifier ${printableJson(word.slice(0, LONGEST))}`);
    if (modifiers & bit && chord.length > LONGEST) throw wrong(chord, 'too many modifiers');
    modifiers |= bit;
    key = key.slice(prefix.length);
  }
  return { modifiers, key: withoutBrackets(key) };
}

function parse(chord: string): readonly string[] {
  const { modifiers, key } = split(chord);
  if (!isOneCharacter(key)) {
    const name =
      keyName(key) ?? (chord.includes('<') ? VIM_NAMES.get(key.toLowerCase()) : undefined);
    if (name === 'backtab') return [joinChord(modifiers | Mod.SHIFT, 'tab')];
    if (name) return [joinChord(modifiers, name)];
    const lacksKey = key === '' || /^[a-z]+ *[+-]$/i.test(key);
    throw wrong(
      chord,
      lacksKey ? 'it has no key' : `unknown key ${printableJson(key.slice(0, LONGEST))}`,
    );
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
