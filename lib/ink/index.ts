// termkey/ink: a `stdin` for Ink's `render`.
import { setTimeout as sleep, setImmediate as yieldToLoop } from 'node:timers/promises';
import { adapt, type TermKeyInput, takeOption } from '../adapters/adapt';
import { Adapter } from '../adapters/adapter';
import { callerOutsidePackage } from '../host/callers';
import { requests } from '../host/stdout';
import type { Key, TermKey, TermKeyOptions } from '../index';
import { kittyFlags } from '../query/queries';
import { keyText, pasteText } from './text';
import { ANY_INK, type InkTraits, installedInk, isOldParser, namedInk } from './version';

export type { TermKeyInput };

/** `createStdin` takes these options. */
export interface StdinOptions<Version extends number | string = number> extends TermKeyOptions {
  /**
   * Gives the version of Ink, such as `'6.10'` or 7. Set it where termkey cannot look the version up,
   * as in a bundle. A whole number means the newest release of that major version.
   */
  readonly ink?: Version | undefined;
}

// Ink takes all that it finds at once for one input, and holds Escape back for a turn of the loop.
// React then renders in one turn, and swaps the handler for one with the new state in another.
const YIELDS_PER_KEY = 4;

class InkInput extends Adapter {
  #ink: InkTraits;

  /** `named` has the traits of the version that the program has given, if it has. */
  constructor(termkey: TermKey, isOwn: boolean, named: InkTraits | undefined) {
    super(termkey, isOwn, true);
    this.#ink = named ?? installedInk(callerOutsidePackage());
    if (named) return;
    this.on('newListener', (event, listener) => {
      if (event === 'readable' && isOldParser(listener)) this.#ink = ANY_INK;
    });
  }

  /** A report whose mode the instance has not turned on can only be meant for the program. */
  #isProgramsReport(event: Key): boolean {
    const isUnasked =
      (event.type === 'mouse' || event.type === 'focus') && !this.termkey.modes[event.type];
    return isUnasked || requests.wasAskedFor(event);
  }

  protected give(event: Key): Promise<void> | undefined {
    const ink = this.#ink;
    if (event.type === 'paste') return this.giveRun(pasteText(event.text, ink, requests.hasPaste));
    if ('chord' in event) {
      const isInInksProtocol = requests.hasKeyboard && event.raw[0] === 0x1b;
      return this.giveRun(isInInksProtocol ? event.raw.toString() : keyText(event, ink));
    }
    if (!this.#isProgramsReport(event)) return undefined;
    const text = event.raw.toString();
    if (ink.readsKittyReply && kittyFlags.answerIn(event) !== undefined) return this.giveRun(text);
    // Not by way of Ink's parser, which would type it.
    this.emit('data', this.readableEncoding ? text : event.raw);
    return undefined;
  }

  protected async giveRun(text: string): Promise<void> {
    if (text === '') return;
    this.push(text);
    if (text === '\x1b' && this.#ink.escapeDelay) {
      // Ink's own timer has to start first, so that it is the first to end.
      await yieldToLoop();
      await sleep(this.#ink.escapeDelay);
    }
    for (let count = 0; count < YIELDS_PER_KEY; count++) await yieldToLoop();
  }
}

/**
 * Makes a stream to pass as Ink's `stdin`. The defaults are `keyboard: 'auto'`, `paste: true`,
 * `ctrlC: 'key'`, `readAhead: false` and `keypad: false`. If stdin is a pipe, its bytes pass
 * through unchanged.
 *
 * @example
 * render(<App />, { stdin: createStdin({ mouse: true }) });
 */
export function createStdin(
  optionsOrInstance?: StdinOptions<number | string> | TermKey,
): TermKeyInput {
  const [ink, rest] = takeOption('ink', optionsOrInstance);
  const named = ink === undefined ? ink : namedInk(ink);
  return adapt(rest, (termkey, isOwn) => new InkInput(termkey, isOwn, named));
}
