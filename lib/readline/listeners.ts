// The listeners for 'keypress' differ in what they can take, so each gets the form that it reads.
import type { EventEmitter } from 'node:events';
import { callerFiles, callerOutsidePackage } from '../host/callers';
import { characterKeypress, type Keypress } from './keypress';

export type Listener = ((...keypress: Keypress) => void) & { readonly listener?: Listener };

export interface Needs {
  readonly isReadline?: true;
  /** It does nothing, or the wrong thing, for a key that has more modifiers than it knows. */
  readonly legacyKeys?: true;
  /**
   * How it takes a paste. `whole` is one keypress, `lines` one for each line and line end, and
   * `characters` one for each character. `both` is like `characters`, with the first named `paste`
   * and holding all of the text as its `sequence`.
   */
  readonly text: 'whole' | 'lines' | 'characters' | 'both';
  /** It takes `\n` for the end of a line in a paste, where others need a space. */
  readonly takesLineEnds?: true;
}

const PROGRAM: Needs = { text: 'whole' };
const READLINE: Needs = { isReadline: true, legacyKeys: true, text: 'whole' };
const REPL: Needs = { ...READLINE, text: 'lines' };
const SOME_LIBRARY: Needs = { text: 'both' };

/** By the name of the function, which for these a minifier leaves alone. */
const LIBRARIES = new Map<string, Needs>([
  // Clack's one-line prompts read readline's line, and its `multiline` inserts what it is given.
  ['bound onKeypress', { text: 'characters', takesLineEnds: true }],
  // This is enquirer's.
  ['enqueue', { legacyKeys: true, text: 'characters' }],
]);

/** The installed package that has made this call, or '' if it comes from the program. */
const callingPackage = (): string =>
  /^.*node_modules[\\/]((@[^\\/]+[\\/])?[^\\/]+)/.exec(callerOutsidePackage() ?? '')?.[1] ?? '';

export class Listeners {
  /** A program that is installed lies in `node_modules` too. */
  readonly #program = callingPackage();
  readonly #needs = new WeakMap<Listener, Needs>();

  /** Call while `listener` is being added to `input`, as who adds it tells most about it. */
  note(listener: Listener, input: EventEmitter): void {
    this.#needs.set(listener, this.#judge(listener.listener ?? listener, input));
  }

  needsOf(listener: Listener): Needs {
    return this.#needs.get(listener) ?? PROGRAM;
  }

  #judge(listener: Listener, input: EventEmitter): Needs {
    if (/['"`]paste['"`]/.test(String(listener))) return PROGRAM;
    if (listener.name === 'onkeypress')
      return callerFiles().includes('node:repl') ? REPL : READLINE;
    const caller = callingPackage();
    // `prompts` opens readline with no output, which then listens for data, and takes the keys itself.
    const isLibrary =
      (caller !== '' && caller !== this.#program) ||
      input.listeners('data').some(({ name }) => name === 'ondata');
    return LIBRARIES.get(listener.name) ?? (isLibrary ? SOME_LIBRARY : PROGRAM);
  }
}

/** A keypress for each character. With `whole`, that of the paste takes the place of the first. */
export function* characters(text: string, whole?: Keypress): Generator<Keypress> {
  let isFirst = true;
  for (const character of text) {
    const [, key] = characterKeypress(character);
    yield [character, !whole ? key : isFirst ? whole[1] : { ...key, sequence: '' }];
    isFirst = false;
  }
}
