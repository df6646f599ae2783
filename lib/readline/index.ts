// termkey/readline: an `input` for node:readline, the REPL and the prompt libraries built on them.
import type { Readable } from 'node:stream';
import { Adapter, adapt, plainStream, type TermKeyInput } from '../adapters/input';
import type { Key, TermKey, TermKeyOptions } from '../index';
import { keypressFor } from './keypress';

export type { TermKeyInput };

class KeypressInput extends Adapter {
  #lines: Readable | undefined;
  #passesLines = false;

  protected get isWanted(): boolean {
    return this.readableFlowing === true;
  }

  protected give(event: Key): undefined {
    const keypress = keypressFor(event);
    if (keypress) this.emit('keypress', ...keypress);
  }

  override resume(): this {
    super.resume();
    this.review();
    return this;
  }

  override pause(): this {
    super.pause();
    this.review();
    return this;
  }

  protected override review(): void {
    super.review();
    if (this.#passesLines) this.#reviewLines();
    // Readline lets its input flow before it makes it raw.
    else if (this.isWanted && !this.isRaw) process.nextTick(() => this.#reviewLines());
  }

  /** Out of raw mode the driver edits, and its lines are passed on, as process.stdin's would be. */
  #reviewLines(): void {
    const { fd } = this.termkey;
    const wanted = this.isWanted && !this.isRaw && fd >= 0;
    if (wanted === this.#passesLines) return;
    this.#passesLines = wanted;
    this.#lines ??= plainStream(fd);
    if (wanted) this.#lines.on('data', this.#onLine).on('end', this.#onLine).resume();
    else this.#lines.off('data', this.#onLine).off('end', this.#onLine).pause();
  }

  readonly #onLine = (line?: Buffer | string): void => {
    this.push(line ?? null);
  };
}

/**
 * An `input` for `readline.createInterface`, `repl.start`, inquirer and clack. The defaults are
 * `keyboard: 'auto'` and `paste: true`. Where stdin is a pipe, it is read as it is without us.
 *
 * @example
 * const rl = createInterface({ input: createInput(), output: process.stdout });
 */
export function createInput(optionsOrInstance?: TermKeyOptions | TermKey): TermKeyInput {
  return adapt(optionsOrInstance, KeypressInput);
}
