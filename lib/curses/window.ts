import * as check from '../base/checks';

declare const brand: unique symbol;

/**
 * A window is a rectangle with a cursor and input settings. termkey draws nothing in it except
 * echoed input.
 */
export interface Window {
  readonly [brand]: true;
  /** Runs when the window is refreshed, in place of the `onRefresh` given to `initscr`. */
  onRefresh: ((window: Window) => void) | undefined;
}

export class WindowState implements Window {
  declare readonly [brand]: true;
  onRefresh: Window['onRefresh'];
  top = 0;
  left = 0;
  rows = 0;
  cols = 0;
  y = 0;
  x = 0;
  keypad = false;
  notimeout = false;
  /** How long a read waits, in milliseconds; negative for ever. */
  delay = -1;
  /** It has been moved or touched since its last refresh. */
  stale = true;

  /** The parameter as a window, or undefined for null, which is misuse and no wrong type. */
  static from(value: unknown): WindowState | undefined {
    if (value instanceof WindowState || value === null) return value ?? undefined;
    throw check.wrongType('win', 'a window from initscr or newwin', value);
  }

  contains(y: number, x: number): boolean {
    return y >= 0 && y < this.rows && x >= 0 && x < this.cols;
  }

  resize(rows: number, cols: number): void {
    this.rows = rows;
    this.cols = cols;
    this.y = Math.min(this.y, rows - 1);
    this.x = Math.min(this.x, cols - 1);
    this.stale = true;
  }
}
