// termkey/readline: an `input` for node:readline, the REPL and the prompt libraries built on them.
import { adapt, type TermKeyInput } from '../adapters/adapt';
import { Adapter } from '../adapters/adapter';
import { callerFiles } from '../adapters/callers';
import { requests } from '../adapters/requests';
import { withoutControls } from '../events/pasted';
import type { Key, TermKey, TermKeyOptions } from '../index';
import { hasKeypressDecoder } from '../sharing/wrapping';
import {
  asReadlineReads,
  type Keypress,
  keypressFor,
  legacyKeypressFor,
  textKeypress,
} from './keypress';
import { characters, isReadline, type Needs, withNeeds } from './listeners';

export type { TermKeyInput };

const LINE_END = /\r\n|[\r\n\u2028\u2029]/;

// Readline submits at each line end in the text, whatever the key.
const inOneLine = (text: string): string => text.split(LINE_END).filter(Boolean).join(' ');

class KeypressInput extends Adapter {
  #isRepl = false;

  constructor(termkey: TermKey, isOwn: boolean) {
    super(termkey, isOwn, false);
  }

  override setRawMode(mode: boolean): this {
    // The REPL tells its input nothing of itself, but it is the one that first makes it raw.
    if (mode && !this.isRaw) this.#isRepl ||= callerFiles().includes('node:repl');
    return super.setRawMode(mode);
  }

  protected override get hasListener(): boolean {
    return this.listenerCount('keypress') > 0 || this.#dataListeners.length > 0;
  }

  /** In raw mode, readline's own listener would decode keys a second time. */
  get #dataListeners() {
    const decodes = this.isRaw && hasKeypressDecoder(this);
    return this.rawListeners('data').filter(({ name }) => !decodes || name !== 'onData');
  }

  protected give(event: Key): undefined {
    if (event.type === 'paste') this.#paste(withoutControls(event.text));
    else if ('chord' in event) this.#press(event);
    else if (requests.wasAskedFor(event)) this.#giveData(event.raw);
  }

  protected giveRun(text: string): undefined {
    if (this.listenerCount('keypress') === 0) this.#giveData(Buffer.from(text));
    this.#giveEach((needs) => (isReadline(needs) ? [textKeypress(text)] : characters(text)));
  }

  #press(event: Key): void {
    const keypress = keypressFor(event);
    const legacy = legacyKeypressFor(event);
    if (this.listenerCount('keypress') === 0) {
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
    if (this.listenerCount('keypress') === 0) {
      this.#giveData(Buffer.from(requests.hasPaste ? `\x1b[200~${text}\x1b[201~` : text));
      return;
    }
    const line = inOneLine(text);
    const whole: Keypress = [line, { ...textKeypress(text)[1], name: 'paste' }];
    bracket(200);
    this.#giveEach((needs) => {
      if (isReadline(needs) && this.#isRepl) return replLines(text);
      if (needs.text === 'whole') return [whole];
      if (needs.text === 'both') return characters(line, whole);
      return characters(needs.lineEnd === ' ' ? line : text.split(LINE_END).join(needs.lineEnd));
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
    for (const [listener, needs] of withNeeds(this)) {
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
 * An `input` for `readline.createInterface`, `repl.start` and prompt libraries. The defaults are
 * `keyboard: 'auto'` and `paste: true`. Where stdin is a pipe, it is read as it is without us.
 *
 * @example
 * const rl = createInterface({ input: createInput(), output: process.stdout });
 */
export function createInput(optionsOrInstance?: TermKeyOptions | TermKey): TermKeyInput {
  return adapt(optionsOrInstance, (termkey, isOwn) => new KeypressInput(termkey, isOwn));
}
