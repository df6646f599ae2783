// The one screen, as in curses, and the checks that turn misuse into ERR.
import * as check from '../base/checks';
import { ERR, OK } from './codes';
import type { Screen } from './screen';
import { WindowState } from './window';

export const standardWindow = new WindowState();
export const current: { screen: Screen | undefined } = { screen: undefined };

/** Any C int. One that is out of range for its purpose is then misuse, and no wrong type. */
export const int = (name: string, value: unknown): number =>
  check.integer(name, value, -check.MAX_INT);

/** An action that returns nothing has succeeded. */
export function withScreen(action: (screen: Screen) => unknown): number {
  return current.screen && action(current.screen) !== false ? OK : ERR;
}

/** The window, if it belongs to the screen and has not been deleted. */
export function live(win: unknown): WindowState | undefined {
  const window = WindowState.from(win);
  return window && current.screen?.windows.has(window) ? window : undefined;
}

export function withWindow(
  win: unknown,
  action: (window: WindowState, screen: Screen) => unknown,
): number {
  const window = live(win);
  return withScreen((screen) => window !== undefined && action(window, screen));
}
