// The input modes, of the screen and of each window.
import * as check from '../base/checks';
import { ERR } from './codes';
import { current, int, standardWindow, withScreen, withWindow } from './current';
import type { Screen } from './screen';
import { type Window, WindowState } from './window';

function change(modes: Partial<Screen>): number {
  return withScreen((screen) => {
    Object.assign(screen, modes);
    if (screen.active) screen.setUp();
  });
}

/** Keys come as they are typed. Ctrl+C, Ctrl+Z and Ctrl+\ raise their signals. */
export function cbreak(): number {
  return change({ lines: false, signals: true, halfdelay: 0 });
}

/** Input comes a line at a time, edited by the tty driver. */
export function nocbreak(): number {
  return change({ lines: true, halfdelay: 0 });
}

/** Keys come as they are typed, including those for signals and flow control, such as Ctrl+C. */
export function raw(): number {
  return change({ lines: false, signals: false, halfdelay: 0 });
}

/** Input comes a line at a time, and keys such as Ctrl+C raise their signals. */
export function noraw(): number {
  return change({ lines: true, signals: true, halfdelay: 0 });
}

/** Works like `cbreak`, but a read returns `ERR` after `tenths` tenths of a second (1 to 255). */
export function halfdelay(tenths: number): number {
  if (int('tenths', tenths) < 1 || tenths > 255) return ERR;
  return change({ lines: false, signals: true, halfdelay: tenths * 100 });
}

/**
 * Shows each character that is read at the window's cursor. A function key that does not erase
 * beeps and is not returned, so call `noecho` to read function keys.
 */
export function echo(): number {
  return change({ echo: true });
}

/** Nothing that is read is shown. */
export function noecho(): number {
  return change({ echo: false });
}

/** Enter is read as a newline, 10. */
export function nl(): number {
  return change({ nl: true });
}

/** Enter is read as a carriage return, 13. */
export function nonl(): number {
  return change({ nl: false });
}

/**
 * Sets whether bytes keep their eighth bit. It applies to every window, and sends terminfo's `smm`
 * or `rmm`.
 */
export function meta(win: Window | null, on: boolean): number {
  WindowState.from(win);
  check.boolean('on', on);
  const { screen } = current;
  if (!on && screen?.meta === undefined) screen?.write(screen.open.capabilities.rmm);
  return change({ meta: on });
}

/** Sets whether function keys are read as `KEY_` codes, and not as the bytes that they send. */
export function keypad(win: Window | null, on: boolean): number {
  check.boolean('on', on);
  return withWindow(win, (window) => {
    window.keypad = on;
    change({ keypadIsOn: on });
  });
}

/** Sets whether a read returns `ERR` at once when there is no input. */
export function nodelay(win: Window | null, on: boolean): number {
  return wtimeout(win, check.boolean('on', on) ? 0 : -1);
}

/**
 * Makes a read return `ERR` after `delay` milliseconds. With a negative `delay`, a read waits for
 * ever.
 */
export function wtimeout(win: Window | null, delay: number): number {
  int('delay', delay);
  return withWindow(win, (window) => Object.assign(window, { delay }));
}

/** Calls `wtimeout` on `stdscr`. */
export function timeout(delay: number): number {
  return wtimeout(standardWindow, delay);
}

/**
 * If `on` is true, no timer is set after ESC, and function keys come as the bytes that they send.
 */
export function notimeout(win: Window | null, on: boolean): number {
  check.boolean('on', on);
  return withWindow(win, (window) => Object.assign(window, { notimeout: on }));
}

/** Sets how long ESC waits for the rest of a function key, in milliseconds. */
export function set_escdelay(ms: number): number {
  return int('ms', ms) < 0 ? ERR : change({ escdelay: ms });
}

/** Returns how long ESC waits for the rest of a function key, in milliseconds. */
export function get_escdelay(): number {
  return current.screen?.escdelay ?? ERR;
}
