// termkey/ink: a `stdin` for Ink's `render`.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Adapter, adapt, type TermKeyInput } from '../adapters/input';
import type { Key, TermKey, TermKeyOptions } from '../index';
import { textFor } from './text';

export type { TermKeyInput };

// Ink takes all that it finds at once for one input, and holds Escape back for a turn of the loop.
// React then renders in one turn, and swaps the handler for one with the new state in another.
const TURNS_PER_KEY = 4;

class InkInput extends Adapter {
  protected get isWanted(): boolean {
    return true;
  }

  protected async give(event: Key): Promise<void> {
    const text = textFor(event);
    if (text === '') return;
    this.push(text);
    for (let turn = 0; turn < TURNS_PER_KEY; turn++) await nextTurn();
  }
}

/**
 * A `stdin` for Ink. The defaults are `keyboard: 'auto'` and `paste: true`. Where stdin is a pipe,
 * it is read as it is without us.
 *
 * @example
 * render(<App />, { stdin: createStdin({ mouse: true }) });
 */
export function createStdin(optionsOrInstance?: TermKeyOptions | TermKey): TermKeyInput {
  return adapt(optionsOrInstance, InkInput);
}
