// Works out the fields of a keyboard event, and remembers them for the next one like it.
import { KEYPAD_CHARACTERS, Mod, RecordFlag, RecordType, Sym, Word } from '../generated/native';
import { COMMAND_MODIFIERS, capitalForm, characterChord, joinChord, symbolChord } from './chord';
import type { Keystroke } from './types';

/** All that follows from a key's record. */
export interface Stroke {
  readonly type: RecordType;
  readonly modifiers: number;
  readonly flags: number;
  readonly code: number;
  readonly shifted: number;
  readonly base: number;
  readonly textCode: number;
  readonly typeName: Keystroke['type'];
  readonly utf8: string;
  /** The bytes of `utf8`; 0 for U+FFFD, which stands for whatever was malformed. */
  readonly utf8Length: number;
  readonly chord: string;
  readonly action: Keystroke['action'];
  readonly text: string;
}

const TYPE_NAMES = ['unicode', 'function', 'keysym'] as const;
const CACHE_BITS = 12;
const cache = new Array<Stroke | undefined>(1 << CACHE_BITS).fill(undefined);

const textCache = cache.slice();

const characterOf = (code: number): string => (code ? String.fromCodePoint(code) : '');

function symbolText(sym: number): string {
  if (sym === Sym.SPACE) return ' ';
  return sym === Sym.KPENTER ? '' : KEYPAD_CHARACTERS.charAt(sym - Sym.KP0);
}

function characterText(character: string, modifiers: number, shifted: string): string {
  if (character < ' ' || character === '\x7f') return '';
  const capital = capitalForm(character);
  const shift = (modifiers & Mod.SHIFT) !== 0;
  if (capital !== character && modifiers & Mod.CAPSLOCK) return shift ? character : capital;
  return shift ? shifted || capital : character;
}

/**
 * Whether the text that a terminal reports with a key was typed. With Alt it was if it is not the
 * key's own, as a Mac's Option and AltGr make other characters. A shortcut types nothing.
 */
function isTyped(reported: string, own: string, modifiers: number): boolean {
  const command = modifiers & COMMAND_MODIFIERS;
  if (command === 0) return true;
  return (command & ~Mod.CTRL) === Mod.ALT && reported.toLowerCase() !== own.toLowerCase();
}

/** The stroke for the record at `at`. `registeredName` names a symbol that is not built in. */
export function describeStroke(words: Int32Array, at: number, registeredName?: string): Stroke {
  const type = words[at + Word.TYPE]!;
  const modifiers = words[at + Word.MODIFIERS]!;
  const flags = words[at + Word.FLAGS]!;
  const code = words[at + Word.DATA]!;
  const shifted = words[at + Word.DATA + 1]!;
  const base = words[at + Word.DATA + 2]!;
  const textCode = words[at + Word.DATA + 3]!;
  let [utf8, chord, text] = ['', '', ''];
  if (type === RecordType.UNICODE) {
    utf8 = String.fromCodePoint(code);
    const oneCharacter = flags & RecordFlag.LONG_TEXT ? 0 : textCode;
    chord = characterChord(utf8, modifiers, characterOf(shifted || oneCharacter));
    text = characterText(utf8, modifiers, characterOf(shifted));
  } else if (type === RecordType.KEYSYM) {
    chord = symbolChord(code, modifiers, registeredName);
    text = symbolText(code);
  } else {
    chord = joinChord(modifiers, `f${code}`);
  }
  const released = (flags & RecordFlag.RELEASE) !== 0;
  const reported = characterOf(textCode);
  if (reported && isTyped(reported, text, modifiers)) text = reported;
  else if (modifiers & COMMAND_MODIFIERS) text = '';
  return {
    type,
    modifiers,
    flags,
    code,
    shifted,
    base,
    textCode,
    typeName: TYPE_NAMES[type]!,
    utf8,
    utf8Length: code === 0xfffd ? 0 : Buffer.byteLength(utf8),
    chord,
    action: released ? 'release' : flags & RecordFlag.REPEAT ? 'repeat' : 'press',
    text: released ? '' : text,
  };
}

/** Like describeStroke, through a cache with one place for each hash, which cannot grow. */
export function strokeAt(words: Int32Array, at: number): Stroke {
  const type = words[at + Word.TYPE]!;
  const modifiers = words[at + Word.MODIFIERS]!;
  const flags = words[at + Word.FLAGS]!;
  const code = words[at + Word.DATA]!;
  const packed = code ^ (modifiers << 21) ^ (type << 29) ^ (flags << 17);
  const place = Math.imul(packed, 0x9e3779b1) >>> (32 - CACHE_BITS);
  const known = cache[place];
  if (
    known !== undefined &&
    known.code === code &&
    known.modifiers === modifiers &&
    known.type === type &&
    known.flags === flags &&
    known.shifted === words[at + Word.DATA + 1] &&
    known.base === words[at + Word.DATA + 2] &&
    known.textCode === words[at + Word.DATA + 3]
  ) {
    return known;
  }
  const stroke = describeStroke(words, at);
  cache[place] = stroke;
  return stroke;
}

/** The same for a character with no modifier and no flag, where the code says it all. */
export function textStrokeAt(words: Int32Array, at: number): Stroke {
  const code = words[at + Word.DATA]!;
  const place = code & ((1 << CACHE_BITS) - 1);
  const known = textCache[place];
  if (known !== undefined && known.code === code) return known;
  const stroke = describeStroke(words, at);
  textCache[place] = stroke;
  return stroke;
}
