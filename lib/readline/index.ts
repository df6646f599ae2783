// termkey/readline: an `input` for node:readline, the REPL and the prompt libraries built on them.
import { adapt, type TermKeyInput, takeOption } from '../adapters/adapt';
import { Adapter } from '../adapters/adapter';
import * as check from '../base/checks';
import { withoutControls } from '../events/pasted';
import { requests } from '../host/stdout';
import { isKeypressDecoder, wrapMethod } from '../host/wrapping';
import type { Key, TermKey, TermKeyOptions } from '../index';
import {
  asReadlineReads,
  characters,
  type Keypress,
  keypressFor,
  legacyKeypressFor,
  textKeypress,
} from './keypress';
import { LIBRARIES, type Library, type Listener, Listeners, type Needs } from './listeners';

export type { TermKeyInput };

/** `createInput` takes these options. */
export interface InputOptions extends TermKeyOptions {
  /** Names the library that will read the stream, so that termkey need not recognise it. */
  readonly library?: Library | undefined;
}

const LINE_END = /\r\n|[\r\n\u2028\u2029]/;

// Readline submits at each line end in the text, whatever the key.
const inOneLine = (text: string): string => text.split(LINE_END).filter(Boolean).join(' ');

class KeypressInput extends Adapter {
  readonly #listeners: Listeners;

  constructor(termkey: TermKey, isOwn: boolean, library: Library | undefined) {
    super(termkey, isOwn, false);
    this.#listeners = new Listeners(library);
    for (const name of ['on', 'addListener', 'prependListener']) {
      wrapMethod(this, name, (call, [event, listener]) => {
        const result = call();
        if (event === 'keypress') this.#listeners.note(listener as Listener, this);
        return result;
      });
    }
  }

  protected override get hasListener(): boolean {
    return this.listenerCount('keypress') > 0 || this.#dataListeners.length > 0;
  }

  /** In raw mode, readline's own listener would decode keys a second time. */
  get #dataListeners() {
    return this.rawListeners('data').filter((each) => !this.isRaw || !isKeypressDecoder(each));
  }

  /** Returns whether a library is listening that makes the keypresses itself, from our bytes. */
  get #hasOwnDecoder(): boolean {
    const listeners = this.rawListeners('keypress') as Listener[];
    return listeners.some((listener) => this.#listeners.needsOf(listener).text === 'bytes');
  }

  get #givesBytes(): boolean {
    return this.listenerCount('keypress') === 0 || this.#hasOwnDecoder;
  }

  protected give(event: Key): undefined {
    if (event.type === 'paste') this.#paste(withoutControls(event.text));
    else if ('chord' in event) this.#press(event);
    else if (requests.wasAskedFor(event)) this.#giveData(event.raw);
  }

  protected giveRun(text: string): undefined {
    if (this.#givesBytes) this.#giveData(Buffer.from(text));
    else this.#giveEach((needs) => (needs.isReadline ? [textKeypress(text)] : characters(text)));
  }

  #press(event: Key): void {
    const keypress = keypressFor(event);
    const legacy = legacyKeypressFor(event);
    if (this.#givesBytes) {
      this.#giveData(requests.hasKeyboard ? event.raw : Buffer.from(legacy?.[1].sequence ?? ''));
    } else if (keypress) {
      const forOldLibraries = legacy ? [legacy] : [];
      this.#giveEach((needs) => (needs.legacyKeys ? forOldLibraries : [keypress]));
    }
  }

  #paste(text: string): void {
    const bracket = (code: number): void => {
      if (requests.hasPaste) this.#giveEach(() => asReadlineReads(`\x1b[${code}~`));
    };
    if (this.#givesBytes) {
      // In blessed, a carriage return would submit a text box.
      const bare = this.#hasOwnDecoder ? text.split(LINE_END).join('\n') : text;
      this.#giveData(Buffer.from(requests.hasPaste ? `\x1b[200~${text}\x1b[201~` : bare));
      return;
    }
    const line = inOneLine(text);
    const whole: Keypress = [line, { ...textKeypress(text)[1], name: 'paste' }];
    bracket(200);
    this.#giveEach((needs) => {
      if (needs.text === 'lines') return replLines(text);
      // A program that has asked for brackets collects what is between them.
      if (needs.text === 'whole' && requests.hasPaste && !needs.isReadline)
        return [[text, whole[1]]];
      if (needs.text === 'whole') return [whole];
      return characters(needs.takesLineEnds ? text.split(LINE_END).join('\n') : line);
    });
    bracket(201);
  }

  #giveData(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const { readableEncoding } = this;
    const chunk = readableEncoding ? Buffer.from(bytes).toString(readableEncoding) : bytes;
    if (this.listenerCount('readable') > 0) this.push(bytes);
    else for (const listener of this.#dataListeners) listener.call(this, chunk);
  }

  #giveEach(keypressesFor: (needs: Needs) => Iterable<Keypress>): void {
    for (const listener of this.rawListeners('keypress') as Listener[]) {
      const needs = this.#listeners.needsOf(listener);
      let isFirst = true;
      for (const keypress of keypressesFor(needs)) {
        // A prompt may end in the middle of a paste.
        if (!isFirst && !this.rawListeners('keypress').includes(listener)) break;
        listener.apply(this, keypress);
        isFirst = false;
      }
    }
  }
}

/** Each line is run as it is on process.stdin, but for the last, which waits for Enter. */
function replLines(text: string): Keypress[] {
  const lines = text.split(LINE_END);
  if (lines.length > 1 && lines.at(-1) === '') lines.pop();
  return lines.flatMap((line, at) => [
    ...(at > 0 ? asReadlineReads('\r') : []),
    textKeypress(line),
  ]);
}

/**
 * Makes a stream to pass as the `input` of `readline.createInterface`, `repl.start` or a prompt
 * library. The defaults are `keyboard: 'auto'`, `paste: true`, `ctrlC: 'key'`, `readAhead: false`
 * and `keypad: false`. If stdin is a pipe, its bytes pass through unchanged.
 *
 * @example
 * const rl = createInterface({ input: createInput(), output: process.stdout });
 */
export function createInput(optionsOrInstance?: InputOptions | TermKey): TermKeyInput {
  const [named, rest] = takeOption('library', optionsOrInstance);
  const library = named === undefined ? named : check.oneOf('library', named, LIBRARIES);
  return adapt(rest, (termkey, isOwn) => new KeypressInput(termkey, isOwn, library));
}
