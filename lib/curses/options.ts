import type { TermKeyOptions } from '../options';
import type { Window } from './window';

/** Options of `initscr`. */
export interface ScreenOptions
  extends Pick<TermKeyOptions, 'fd' | 'term' | 'terminfo' | 'restoreOnExit'> {
  /** What `ESCDELAY` counts: fifths of a millisecond (the default) or, as in ncurses, `ms`. */
  readonly escdelayUnit?: 'fifths' | 'ms' | undefined;
  /** Draw here. It runs when a window is refreshed, and then the cursor is placed. */
  readonly onRefresh?: ((window: Window) => void) | undefined;
}
