// The listeners for 'keypress' differ in what they can take, so each gets the form that it reads.
import type { EventEmitter } from 'node:events';
import { callers } from '../host/callers';
import type { Keypress } from './keypress';

export type Listener = ((...keypress: Keypress) => void) & { readonly listener?: Listener };

/** `createInput` can be told that it is for one of these. */
export type Library =
  'readline' | 'repl' | 'inquirer' | 'clack' | 'prompts' | 'enquirer' | 'blessed';

export interface Needs {
  readonly isReadline?: true;
  /** It does nothing, or the wrong thing, for a key that has more modifiers than it knows. */
  readonly legacyKeys?: true;
  /**
   * This says how it takes a paste. `whole` is one keypress, `lines` one for each line and line end,
   * and `characters` one for each character. With `bytes`, the library makes all keypresses itself
   * from the 'data' events.
   */
  readonly text: 'whole' | 'lines' | 'characters' | 'bytes';
  /** It takes `\n` for the end of a line in a paste, where others need a space. */
  readonly takesLineEnds?: true;
}

interface Row {
  readonly needs: Needs;
  /** Returns whether this listener, which is being added to `input`, is the library's. */
  isEvident(listener: Listener, input: EventEmitter): boolean;
}

const PROGRAM: Needs = { text: 'whole' };
const READLINE: Needs = { isReadline: true, legacyKeys: true, text: 'whole' };

const isReadlines = (listener: { readonly name: string }): boolean =>
  listener.name === 'onkeypress' && /kTtyWrite|\[native code\]/.test(String(listener));

/**
 * A listener is the program's own unless a row has evidence against that, and the first such row
 * counts. The evidence is in the names of properties, which a bundler and a minifier leave alone.
 */
const TABLE: Readonly<Record<Library, Row>> = {
  repl: {
    needs: { ...READLINE, text: 'lines' },
    isEvident: (listener) =>
      isReadlines(listener) && callers().some(({ file }) => file === 'node:repl'),
  },
  readline: { needs: READLINE, isEvident: isReadlines },
  // Inquirer takes its text from readline, so its listeners need no more than a program's.
  inquirer: { needs: PROGRAM, isEvident: () => false },
  // Clack's `prompt` method opens readline, and then adds a bound method. Its one-line prompts read
  // readline's line, and its `multiline` inserts what it is given.
  clack: {
    needs: { text: 'characters', takesLineEnds: true },
    isEvident: (listener, input) =>
      listener.name === 'bound onKeypress' &&
      input.listeners('keypress').some(isReadlines) &&
      callers().some(({ name }) => name === 'prompt'),
  },
  prompts: {
    needs: { text: 'characters' },
    isEvident: (listener) => /\bthis\._\(.*\bthis\.bell\(\)/s.test(String(listener)),
  },
  // Enquirer 2.4 queues its keypresses. Older versions have nothing to go by but their folder.
  enquirer: {
    needs: { legacyKeys: true, text: 'characters' },
    isEvident: (listener) =>
      /\bthis\._queue\.push\(.*\bthis\._dequeue\(\)/s.test(String(listener)) ||
      callers().some(({ file }) => /[\\/]enquirer[\\/]lib[\\/]keypress\.js$/.test(file)),
  },
  blessed: {
    needs: { text: 'bytes' },
    isEvident: (listener, input) => Reflect.get(input, '_keypressHandler') === listener,
  },
};

export const LIBRARIES = Object.keys(TABLE) as Library[];

export class Listeners {
  readonly #library: Library | undefined;
  readonly #needs = new WeakMap<Listener, Needs>();

  /** `library` is the one that the program has named, if it has. */
  constructor(library: Library | undefined) {
    this.#library = library;
  }

  /** Call while `listener` is being added to `input`, as some of the evidence is in who adds it. */
  note(listener: Listener, input: EventEmitter): void {
    this.#needs.set(listener, this.#judge(listener.listener ?? listener, input));
  }

  needsOf(listener: Listener): Needs {
    return this.#needs.get(listener) ?? PROGRAM;
  }

  #judge(listener: Listener, input: EventEmitter): Needs {
    const library = this.#library;
    if (!library)
      return Object.values(TABLE).find((row) => row.isEvident(listener, input))?.needs ?? PROGRAM;
    // Most libraries open a readline, whose listener is Node's own and so is the same in any bundle.
    if (listener.name === 'onkeypress')
      return TABLE[library === 'repl' ? 'repl' : 'readline'].needs;
    return TABLE[library].needs.isReadline ? PROGRAM : TABLE[library].needs;
  }
}
