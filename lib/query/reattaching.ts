// A resize may mean that another terminal has taken the place of ours, as after reattaching to
// dtach. These queries find out whether it has.

import { kittyFlags, mode } from './queries';
import { QUIETLY, type QuerySender } from './sender';

const ALT_SCREEN = mode(1049, '?');
const [SET, RESET] = [1, 2];

export class Reattaching {
  readonly #sender: QuerySender;
  /** The alternate screen is not entered again, so only its first loss shows a new terminal. */
  #hasLostAltScreen = false;

  constructor(sender: QuerySender) {
    this.#sender = sender;
  }

  /** Tells `then` whether the terminal's reply to DA1 has changed, unless the terminal is silent. */
  checkAttributes(then: (haveChanged: boolean) => void): void {
    const { profile } = this.#sender;
    const before = profile.changes;
    profile.isInDoubt = true;
    this.#sender.identify('kittyFlags', QUIETLY, (_, heard) => {
      if (heard) then(profile.changes !== before);
    });
  }

  /**
   * Calls `areGone` if our kitty flags are gone from the screen that they were pushed on. Unless we
   * own the screen, the program may have switched to the other one by itself.
   */
  checkKittyFlags(ownsScreen: boolean, areGone: () => void): void {
    const checkScreen = (flags: number | null): void => {
      if (flags !== 0) return;
      if (ownsScreen) areGone();
      else this.#askScreen((value, heard) => heard && value !== SET && areGone());
    };
    this.#sender.send(kittyFlags, { ...QUIETLY, resolve: checkScreen });
  }

  /** Calls `isGone` if the terminal has stopped showing the alternate screen that we entered. */
  checkAltScreen(isGone: () => void): void {
    this.#askScreen((value) => {
      if (value === RESET && !this.#hasLostAltScreen) isGone();
      this.#hasLostAltScreen = value === RESET;
    });
  }

  #askScreen(resolve: (value: number | null, heard: boolean) => void): void {
    this.#sender.send(ALT_SCREEN, { ...QUIETLY, resolve });
  }
}
