import type { TermKeyOptions } from '../instance/options';
import type { Window } from './window';

/** `initscr` takes these options. */
export interface ScreenOptions
  extends Pick<TermKeyOptions, 'fd' | 'term' | 'terminfo' | 'restoreOnExit'> {
  /**
   * Sets the unit of the `ESCDELAY` environment variable: fifths of a millisecond (the default), or
   * milliseconds as in ncurses.
   */
  readonly escdelayUnit?: 'fifths' | 'ms' | undefined;
  /**
   * Do your drawing in this function. It runs when a window is refreshed, before the cursor is
   * placed.
   */
  readonly onRefresh?: ((window: Window) => void) | undefined;
}
