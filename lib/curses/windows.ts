// The screen's start and end, and its windows.
import { ERR } from './codes';
import { current, int, live, standardWindow, withScreen, withWindow } from './current';
import type { ScreenOptions } from './options';
import { Screen } from './screen';
import { type Window, WindowState } from './window';

/** This window covers the whole screen. It can be used once `initscr` has been called. */
export const stdscr: Window = standardWindow;

/** Takes the terminal, in cbreak mode with `echo` and `nl` on, and returns `stdscr`. */
export function initscr(options?: ScreenOptions): Window {
  if (current.screen?.active) return stdscr;
  const screen = new Screen(options, standardWindow);
  current.screen?.client.close();
  current.screen = screen;
  screen.setUp();
  return stdscr;
}

/**
 * Restores the terminal. To take it again, call `refresh`, which keeps the modes, or `initscr`,
 * which resets them.
 */
export function endwin(): number {
  return withScreen((screen) => {
    if (!screen.active) return false;
    screen.client.stop();
    screen.client.delivery.release();
    screen.touchAll();
    return true;
  });
}

/** Tells whether `endwin` has been called with no refresh since. */
export function isendwin(): boolean {
  return current.screen?.active === false;
}

/** Returns a new window, or `null` on misuse. A size of 0 extends it to the edge of the screen. */
export function newwin(
  nlines: number,
  ncols: number,
  beginY: number,
  beginX: number,
): Window | null {
  const [top, left] = [int('beginY', beginY), int('beginX', beginX)];
  const rows = int('nlines', nlines) || standardWindow.rows - top;
  const cols = int('ncols', ncols) || standardWindow.cols - left;
  if (!current.screen || top < 0 || left < 0 || rows <= 0 || cols <= 0) return null;
  // As in ncurses, where these are shorts.
  if (Math.max(top, left, rows, cols) > 0x7fff) return null;
  const window = Object.assign(new WindowState(), { top, left, rows, cols });
  current.screen.windows.add(window);
  return window;
}

/** Deletes a window that `newwin` made. */
export function delwin(win: Window | null): number {
  return withWindow(win, (window, screen) => window !== stdscr && screen.windows.delete(window));
}

/** Moves a window's origin. Returns `ERR` if the window would not fit on the screen. */
export function mvwin(win: Window | null, y: number, x: number): number {
  const [top, left] = [int('y', y), int('x', x)];
  return withWindow(win, (window) => {
    const fits = standardWindow.contains(top + window.rows - 1, left + window.cols - 1);
    return fits && top >= 0 && left >= 0 && Object.assign(window, { top, left, stale: true });
  });
}

/** Moves a window's cursor. Returns `ERR` if the position is outside the window. */
export function wmove(win: Window | null, y: number, x: number): number {
  int('y', y);
  int('x', x);
  return withWindow(
    win,
    (window) => window.contains(y, x) && Object.assign(window, { y, x, stale: true }),
  );
}

/** Calls `wmove` on `stdscr`. */
export function move(y: number, x: number): number {
  return wmove(stdscr, y, x);
}

/** Returns the cursor's position within the window, counted from 0. */
export function getyx(win: Window | null): [y: number, x: number] {
  const window = live(win);
  return [window?.y ?? ERR, window?.x ?? ERR];
}

/** Returns the window's origin on the screen. */
export function getbegyx(win: Window | null): [y: number, x: number] {
  const window = live(win);
  return [window?.top ?? ERR, window?.left ?? ERR];
}

/** Returns the window's size. */
export function getmaxyx(win: Window | null): [rows: number, cols: number] {
  const window = live(win);
  return [window?.rows ?? ERR, window?.cols ?? ERR];
}

/** Marks the window to be refreshed before its next read. */
export function touchwin(win: Window | null): number {
  return withWindow(win, (window) => Object.assign(window, { stale: true }));
}

/** Runs `onRefresh`, and puts the terminal's cursor at the window's. */
export function wrefresh(win: Window | null): number {
  return withWindow(win, (window, screen) => {
    if (!screen.active) screen.setUp();
    screen.refresh(window);
  });
}

/** Calls `wrefresh` on `stdscr`. */
export function refresh(): number {
  return wrefresh(stdscr);
}

/** Rings the bell. */
export function beep(): number {
  return withScreen((screen) => screen.beep());
}
