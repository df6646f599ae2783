// getch and its relatives.
import * as check from '../base/checks';
import { ERR, KEY_MAX } from './codes';
import { current, int, live, withScreen } from './current';
import { interruptWait } from './interrupting';
import { standardName } from './names';
import type { Screen } from './screen';
import { readCharacter, readCode, type Steps } from './steps';
import { runAsync, runBlocking } from './waiting';
import type { Window, WindowState } from './window';
import { stdscr, wmove } from './windows';

/** The asynchronous reads take these options. */
export interface ReadOptions {
  /** An abort rejects the promise, and loses no key. */
  readonly signal?: AbortSignal | undefined;
}

type Read<Result> = (screen: Screen, window: WindowState) => Steps<Result>;

const MAX_PUSHED_BACK = 256;

function blocking<Result>(read: Read<Result>, win: unknown): Result | number {
  const [window, screen] = [live(win), current.screen];
  return window && screen?.active ? runBlocking(screen, read(screen, window)) : ERR;
}

async function promised<Result>(read: Read<Result>, win: unknown, options: unknown) {
  const signal = check.signalOption(options);
  const [window, screen] = [live(win), current.screen];
  return window && screen?.active ? runAsync(screen, read(screen, window), signal) : ERR;
}

/**
 * Blocks until it can return a byte or a `KEY_` code. Returns `ERR` on timeout and at the end of
 * input.
 */
export function wgetch(win: Window | null): number {
  return blocking(readCode, win);
}

/** Calls `wgetch` on `stdscr`. */
export function getch(): number {
  return wgetch(stdscr);
}

/**
 * Moves the window's cursor, and then reads. If the position is outside the window, it reads
 * nothing and returns `ERR`.
 */
export function mvwgetch(win: Window | null, y: number, x: number): number {
  return wmove(win, y, x) === ERR ? ERR : wgetch(win);
}

/** Calls `mvwgetch` on `stdscr`. */
export function mvgetch(y: number, x: number): number {
  return mvwgetch(stdscr, y, x);
}

/**
 * Works like `wgetch`, without blocking the event loop. `endwin` resolves a pending call with
 * `ERR`.
 */
export function wgetchAsync(win: Window | null, options?: ReadOptions): Promise<number> {
  return promised(readCode, win, options);
}

/** Calls `wgetchAsync` on `stdscr`. */
export function getchAsync(options?: ReadOptions): Promise<number> {
  return wgetchAsync(stdscr, options);
}

/**
 * Blocks until it can return a whole character as a string, or a `KEY_` code or `ERR` as a number.
 */
export function wget_wch(win: Window | null): string | number {
  return blocking(readCharacter, win);
}

/** Calls `wget_wch` on `stdscr`. */
export function get_wch(): string | number {
  return wget_wch(stdscr);
}

/** Works like `wget_wch`, without blocking the event loop. */
export function wget_wchAsync(win: Window | null, options?: ReadOptions): Promise<string | number> {
  return promised(readCharacter, win, options);
}

/** Calls `wget_wchAsync` on `stdscr`. */
export function get_wchAsync(options?: ReadOptions): Promise<string | number> {
  return wget_wchAsync(stdscr, options);
}

/** Makes `code` the next one to be read. Returns `ERR` if 256 codes are already waiting. */
export function ungetch(code: number): number {
  int('code', code);
  return withScreen(({ pushedBack }) => {
    interruptWait();
    return code >= 0 && pushedBack.length < MAX_PUSHED_BACK && pushedBack.push(code);
  });
}

/** Drops all unread input, including codes that `ungetch` put back. */
export function flushinp(): number {
  return withScreen((screen) => {
    screen.pushedBack.length = 0;
    screen.dropInput();
  });
}

/**
 * Returns the name of a code, such as `a`, `^A`, `M-a`, `KEY_UP` or, for an extended key, `kUP5`.
 * Returns `null` if the code has no name.
 */
export function keyname(code: number): string | null {
  if (int('code', code) < KEY_MAX) return standardName(code) ?? null;
  return current.screen?.open.keyNames[code] ?? null;
}
