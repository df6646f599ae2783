// What each version of Ink reads, and finding the one that a program has.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as check from '../base/checks';

export interface InkTraits {
  /** It reads keys in kitty's form. */
  readonly readsKitty: boolean;
  /** It takes 0x7f for Backspace, and not for Delete. */
  readonly knowsBackspace: boolean;
  /** This is the code that it takes for Backspace in kitty's form. */
  readonly kittyBackspace: number;
  readonly readsBrackets: boolean;
  /** It picks the reply to its own question about kitty's protocol out of what it reads. */
  readonly readsKittyReply: boolean;
  /** How long it holds an Escape back, in ms. */
  readonly escapeDelay: number;
}

const OLDEST = 4;
const ESCAPE_DELAY = 20;

function traitsOf(major: number, minor: number): InkTraits {
  return {
    readsKitty: major > 6 || (major === 6 && minor >= 7),
    knowsBackspace: major >= 7,
    kittyBackspace: major >= 7 ? 0x7f : 0x08,
    readsBrackets: major >= 7,
    readsKittyReply: major >= 8,
    escapeDelay: major >= 7 ? ESCAPE_DELAY : 0,
  };
}

/** Every version of Ink reads these forms, whatever a fork may call itself. */
export const ANY_INK: InkTraits = { ...traitsOf(OLDEST, 0), escapeDelay: ESCAPE_DELAY };

/** Where Ink cannot be found, keys that have no form for every version get that of the newest. */
const UNKNOWN_INK: InkTraits = {
  ...ANY_INK,
  readsKitty: true,
  kittyBackspace: 0x7f,
  readsKittyReply: true,
};

/** Returns whether this 'readable' listener is that of Ink before 6.7, or of a fork made from it. */
export const isOldParser = (listener: unknown): boolean =>
  /\bthis\.internal_eventEmitter\.emit\(/.test(String(listener));

function traitsOfVersion(version: string): InkTraits {
  const [major = Infinity, minor = Infinity] = version
    .split('.')
    .map((part) => Number.parseFloat(part));
  return traitsOf(major, minor);
}

/** By reading, as a `require` would make a bundler take all of Ink along, or warn. */
function installedFor(file: string): InkTraits | undefined {
  const path = file.startsWith('file:') ? fileURLToPath(file) : file;
  if (!isAbsolute(path)) return undefined;
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    try {
      const manifest = readFileSync(join(folder, 'node_modules/ink/package.json'), 'utf8');
      const { name, version } = JSON.parse(manifest);
      return name === undefined || name === 'ink' ? traitsOfVersion(String(version)) : ANY_INK;
    } catch {
      if (folder === dirname(folder)) return undefined;
    }
  }
}

export function installedInk(caller: string | undefined): InkTraits {
  return installedFor(caller ?? '') ?? installedFor(process.argv[1] ?? '') ?? UNKNOWN_INK;
}

/** `named` is the program's `ink` option. */
export function namedInk(named: unknown): InkTraits {
  if (typeof named !== 'number' && typeof named !== 'string')
    throw check.wrongType('ink', 'a number or a string', named);
  const isWellFormed = typeof named === 'number' || /^\d+(\.\d+(\.\d+([-+].+)?)?)?$/.test(named);
  if (!isWellFormed) throw check.wrongValue('ink', "a version, such as '6.10'", named);
  if (!(Number.parseFloat(String(named)) >= OLDEST))
    throw check.outOfRange('ink', `a version from ${OLDEST} on, such as 7 or 6.5`, named);
  return traitsOfVersion(String(named));
}
