// The screen's start and end, and its windows.
import { ERR } from './codes';
import { current, int, live, standardWindow, withScreen, withWindow } from './current';
import type { ScreenOptions } from './options';
import { Screen } from './screen';
import { type Window, WindowState } from './window';

/** The window that covers the screen. It can be used from `initscr` on. */
export const stdscr: Window = standardWindow;

/** Takes the terminal, in cbreak mode with `echo` and `nl` on, and returns `stdscr`. */
export function initscr(options?: ScreenOptions): Window {
  if (current.screen?.active) return stdscr;
  const screen = new Screen(options, standardWindow);
  current.screen?.reader.close();
  current.screen = screen;
  screen.setUp();
  return stdscr;
}

/** Puts the terminal back. `refresh` takes it again with the same modes, `initscr` afresh. */
export function endwin(): number {
  return withScreen((screen) => {
    if (!screen.active) return false;
    screen.reader.stop();
    screen.reader.delivery.release();
    screen.touchAll();
    return true;
  });
}

/** Whether `endwin` has been called, and no refresh since. */
export function isendwin(): boolean {
  return current.screen?.active === false;
}

/** A new window, or `null`. A size of 0 reaches to the edge of the screen. */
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

/** Moves a window's origin. `ERR` if it would not fit the screen. */
export function mvwin(win: Window | null, y: number, x: number): number {
  const [top, left] = [int('y', y), int('x', x)];
  return withWindow(win, (window) => {
    const fits = standardWindow.contains(top + window.rows - 1, left + window.cols - 1);
    return fits && top >= 0 && left >= 0 && Object.assign(window, { top, left, stale: true });
  });
}

/** Moves a window's cursor. `ERR` outside the window. */
export function wmove(win: Window | null, y: number, x: number): number {
  int('y', y);
  int('x', x);
  return withWindow(
    win,
    (window) => window.contains(y, x) && Object.assign(window, { y, x, stale: true }),
  );
}

/** `wmove` for `stdscr`. */
export function move(y: number, x: number): number {
  return wmove(stdscr, y, x);
}

/** The cursor, from 0 within the window. */
export function getyx(win: Window | null): [y: number, x: number] {
  const window = live(win);
  return [window?.y ?? ERR, window?.x ?? ERR];
}

/** The window's origin on the screen. */
export function getbegyx(win: Window | null): [y: number, x: number] {
  const window = live(win);
  return [window?.top ?? ERR, window?.left ?? ERR];
}

/** The window's size. */
export function getmaxyx(win: Window | null): [rows: number, cols: number] {
  const window = live(win);
  return [window?.rows ?? ERR, window?.cols ?? ERR];
}

/** Has the window refreshed before its next read. */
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

/** `wrefresh` for `stdscr`. */
export function refresh(): number {
  return wrefresh(stdscr);
}

/** Rings the bell. */
export function beep(): number {
  return withScreen((screen) => screen.beep());
}
