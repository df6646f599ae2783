// The input modes, of the screen and of each window.
import * as check from '../core/checks';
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

/** Keys come as they are typed, those for signals and flow control included. */
export function raw(): number {
  return change({ lines: false, signals: false, halfdelay: 0 });
}

/** Input comes a line at a time, and the keys for signals raise them. */
export function noraw(): number {
  return change({ lines: true, signals: true, halfdelay: 0 });
}

/** Like `cbreak`, but a read gives `ERR` after `tenths` of a second, from 1 to 255. */
export function halfdelay(tenths: number): number {
  if (int('tenths', tenths) < 1 || tenths > 255) return ERR;
  return change({ lines: false, signals: true, halfdelay: tenths * 100 });
}

/** What is read appears at the window's cursor. Function keys that do not erase only beep. */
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

/** Whether bytes keep their eighth bit. It holds for every window, and sends `smm` or `rmm`. */
export function meta(win: Window | null, on: boolean): number {
  WindowState.from(win);
  check.boolean('on', on);
  const { screen } = current;
  if (!on && screen?.meta === undefined) screen?.write(screen.open.capabilities.rmm);
  return change({ meta: on });
}

/** Whether function keys are read as `KEY_` codes, and not as the bytes that they send. */
export function keypad(win: Window | null, on: boolean): number {
  check.boolean('on', on);
  return withWindow(win, (window) => {
    window.keypad = on;
    change({ keypadIsOn: on });
  });
}

/** Whether a read gives `ERR` at once when there is no input. */
export function nodelay(win: Window | null, on: boolean): number {
  return wtimeout(win, check.boolean('on', on) ? 0 : -1);
}

/** A read gives `ERR` after `delay` milliseconds. If it is negative, a read waits for ever. */
export function wtimeout(win: Window | null, delay: number): number {
  int('delay', delay);
  return withWindow(win, (window) => Object.assign(window, { delay }));
}

/** `wtimeout` for `stdscr`. */
export function timeout(delay: number): number {
  return wtimeout(standardWindow, delay);
}

/** Whether no timer is set after ESC. Function keys then come as the bytes that they send. */
export function notimeout(win: Window | null, on: boolean): number {
  check.boolean('on', on);
  return withWindow(win, (window) => Object.assign(window, { notimeout: on }));
}

/** How long ESC waits for the rest of a function key, in milliseconds. */
export function set_escdelay(ms: number): number {
  return int('ms', ms) < 0 ? ERR : change({ escdelay: ms });
}

/** That wait, in milliseconds. */
export function get_escdelay(): number {
  return current.screen?.escdelay ?? ERR;
}
