// Finds out which keyboard protocol a terminal has, for `keyboard: 'auto'`.
import type { Question } from './questions';
import { kittyFlags } from './questions';

export type Protocol = 'kitty' | 'modifyOtherKeys';

/** Returns false if it could not ask. */
export type AskQuietly = (
  question: Question<number>,
  resolve: (answer: number | null, heard: boolean) => void,
  late: (answer: number | null) => void,
) => boolean;

export class Keyboard {
  /** Undefined until the terminal has said. */
  protocol: Protocol | undefined;
  readonly #ask: AskQuietly;
  readonly #chosen: () => void;
  #asking = false;

  constructor(ask: AskQuietly, chosen: () => void) {
    this.#ask = ask;
    this.#chosen = chosen;
  }

  /** Asks, unless that is done or under way. */
  discover(): void {
    if (this.protocol || this.#asking) return;
    this.#asking = true;
    const resolve = (flags: number | null): void => {
      if (this.#asking) this.#choose(flags === null ? 'modifyOtherKeys' : 'kitty');
    };
    if (!this.#ask(kittyFlags, resolve, Keyboard.#lateYes(new WeakRef(this), 'kitty'))) {
      this.interrupt();
    }
  }

  /** The terminal is no longer ours, so its silence says nothing. */
  interrupt(): void {
    this.#asking = false;
  }

  /** Weak, as it is kept for long and must not keep a forgotten instance from being collected. */
  static #lateYes(keyboard: WeakRef<Keyboard>, protocol: Protocol): () => void {
    return () => {
      const alive = keyboard.deref();
      if (alive) alive.#choose(protocol);
    };
  }

  #choose(protocol: Protocol): void {
    this.#asking = false;
    this.protocol = protocol;
    this.#chosen();
  }
}
