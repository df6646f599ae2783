// Which keys are down, for `tk.held`.
import type { Key, Keystroke } from '../events/types';

/** The last sequence of a key's bytes: its first number, its second, and its final. */
const SEQUENCE = /\x1b\[(\d*)[\d:]*;?(\d*)[\d:;]*([A-Z~u_])$/;
const MOST_KEYS = 256;

/**
 * Names the physical key, which its `name` does not: Shift may be let go between `?` and its release.
 * Undefined for text that comes from no key, and for a legacy key, as neither is ever released.
 */
function physicalKey(key: Keystroke): string | undefined {
  const [, first, second, final] = SEQUENCE.exec(Buffer.from(key.raw).toString('latin1')) ?? [];
  if (!final || first === '0') return undefined;
  // A Windows record begins with its virtual key and scan code.
  return final === '_' ? `${first};${second}_` : `${first || 1}${final}`;
}

export class HeldKeys {
  readonly names = new Set<string>();
  /** The focus is reported only for our sake, so the program does not hear of it. */
  hidesFocus = false;
  readonly #down = new Map<string, string>();
  /** When releases were turned on; keys from before then will have none. */
  #since = Infinity;
  /** Until the terminal is known to send releases, `CSI A` may be a legacy arrow. */
  #areReleasesSure = false;

  expectReleases(expects: boolean, areSure: boolean): void {
    this.#areReleasesSure = areSure;
    if (expects === (this.#since !== Infinity)) return;
    this.#since = expects ? performance.now() : Infinity;
    this.#clear();
  }

  /** Releases have gone elsewhere, also those of the presses that are still to be delivered. */
  forget(): void {
    if (this.#since !== Infinity) this.#since = performance.now();
    this.#clear();
  }

  #clear(): void {
    this.#down.clear();
    this.names.clear();
  }

  /** Call as an event is delivered. Returns false if the program is not to get it. */
  note(event: Key): boolean {
    if (event.type === 'focus') {
      if (!event.focused) this.#clear();
      return !this.hidesFocus;
    }
    const key = 'chord' in event && event.time >= this.#since ? physicalKey(event) : undefined;
    if (key) this.#move(key, event as Keystroke);
    return true;
  }

  #move(key: string, { action, name }: Keystroke): void {
    const pressedAs = this.#down.get(key);
    this.#areReleasesSure ||= action !== 'press' || /[u_]$/.test(key);
    if (action === 'release' && pressedAs !== undefined) {
      this.#down.delete(key);
      if (![...this.#down.values()].includes(pressedAs)) this.names.delete(pressedAs);
    } else if (action !== 'release' && pressedAs === undefined && this.#areReleasesSure) {
      // No keyboard has this many, but a stream can claim any number.
      if (this.#down.size >= MOST_KEYS) return;
      this.#down.set(key, name);
      this.names.add(name);
    }
  }
}
