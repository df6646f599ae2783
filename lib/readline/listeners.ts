// The listeners for 'keypress' differ in what they can take, so each gets the form that it reads.
import type { EventEmitter } from 'node:events';
import { characterKeypress, type Keypress } from './keypress';

export type Listener = ((...keypress: Keypress) => void) & { readonly listener?: Listener };

export interface Needs {
  /** It does nothing, or the wrong thing, for a key that has more modifiers than it knows. */
  readonly legacyKeys: boolean;
  /**
   * How it takes much text at once. `whole` is one keypress. `characters` is a keypress for each.
   * `both` is the same, with the first named `paste` and holding all of the text as its `sequence`.
   */
  readonly text: 'whole' | 'characters' | 'both';
  /** What stands for the end of a line in a paste. */
  readonly lineEnd: ' ' | '\n';
}

const READLINE: Needs = { legacyKeys: true, text: 'whole', lineEnd: ' ' };
const PROGRAM: Needs = { legacyKeys: false, text: 'whole', lineEnd: ' ' };
const UNKNOWN: Needs = { legacyKeys: false, text: 'both', lineEnd: ' ' };

/** By the name of the function, which for these a minifier leaves alone. */
const LIBRARIES = new Map<string, Needs>([
  ['onkeypress', READLINE],
  // Clack's one-line prompts read readline's line, and its `multiline` inserts what it is given.
  ['bound onKeypress', { legacyKeys: false, text: 'characters', lineEnd: '\n' }],
  // This is enquirer's.
  ['enqueue', { legacyKeys: true, text: 'characters', lineEnd: ' ' }],
]);

const looksForPaste = (listener: Listener): boolean => /['"`]paste['"`]/.test(String(listener));

export const isReadline = (needs: Needs): boolean => needs === READLINE;

/** A prompt library opens readline first and listens next. Any other listener is the program's. */
export function withNeeds(input: EventEmitter): [Listener, Needs][] {
  const listeners = input.rawListeners('keypress') as Listener[];
  // With no output, readline listens for data, and leaves the keys to the library.
  let followsReadline = input.listeners('data').some(({ name }) => name === 'ondata');
  return listeners.map((wrapper) => {
    const listener = wrapper.listener ?? wrapper;
    const known = looksForPaste(listener) ? PROGRAM : LIBRARIES.get(listener.name);
    followsReadline ||= known === READLINE;
    return [wrapper, known ?? (followsReadline ? UNKNOWN : PROGRAM)];
  });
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
