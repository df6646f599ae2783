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
  readonly readsBrackets: boolean;
  /** It picks the reply to its own question about kitty's protocol out of what it reads. */
  readonly readsKittyReply: boolean;
  /** How long it holds an Escape back, in ms. */
  readonly escapeDelay: number;
}

const OLDEST = 4;

function traitsOf(major: number, minor: number): InkTraits {
  return {
    readsKitty: major > 6 || (major === 6 && minor >= 7),
    knowsBackspace: major >= 7,
    readsBrackets: major >= 7,
    readsKittyReply: major >= 8,
    escapeDelay: major >= 7 ? 20 : 0,
  };
}

/** By reading, as a `require` would make a bundler take all of Ink along, or warn. */
function versionSeenFrom(file: string): string | undefined {
  const path = file.startsWith('file:') ? fileURLToPath(file) : file;
  if (!isAbsolute(path)) return undefined;
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    try {
      return JSON.parse(readFileSync(join(folder, 'node_modules/ink/package.json'), 'utf8'))
        .version;
    } catch {
      if (folder === dirname(folder)) return undefined;
    }
  }
}

/** `named` is the program's `ink` option. With no version to be found, the newest is assumed. */
export function inkTraits(named: unknown, caller: string | undefined): InkTraits {
  if (named !== undefined && typeof named !== 'number')
    throw check.wrongType('ink', 'a number', named);
  if (named !== undefined && !(named >= OLDEST)) {
    throw check.outOfRange('ink', `a version from ${OLDEST} on, such as 7 or 6.5`, named);
  }
  const version = named ?? versionSeenFrom(caller ?? '') ?? versionSeenFrom(process.argv[1] ?? '');
  const [major = Infinity, minor = Infinity] = String(version ?? Infinity)
    .split('.')
    .map(Number);
  return traitsOf(major, minor);
}
