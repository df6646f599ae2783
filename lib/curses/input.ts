// getch and its relatives.
import * as check from '../core/checks';
import { ERR, KEY_MAX } from './codes';
import { current, int, live, withScreen } from './current';
import { standardName } from './names';
import type { Screen } from './screen';
import { readCharacter, readCode, type Steps } from './steps';
import { interruptWait, runAsync, runBlocking } from './waiting';
import type { Window, WindowState } from './window';
import { stdscr, wmove } from './windows';

/** Options of the promise forms. */
export interface ReadOptions {
  /** An abort rejects, and loses no key. */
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

/** Blocks for a byte or a `KEY_` code. `ERR` on timeout and at the end of input. */
export function wgetch(win: Window | null): number {
  return blocking(readCode, win);
}

/** `wgetch` for `stdscr`. */
export function getch(): number {
  return wgetch(stdscr);
}

/** Moves the window's cursor, and reads. `ERR` outside the window, with nothing read. */
export function mvwgetch(win: Window | null, y: number, x: number): number {
  return wmove(win, y, x) === ERR ? ERR : wgetch(win);
}

/** `mvwgetch` for `stdscr`. */
export function mvgetch(y: number, x: number): number {
  return mvwgetch(stdscr, y, x);
}

/** `wgetch` that leaves the event loop free. `endwin` resolves it with `ERR`. */
export function wgetchAsync(win: Window | null, options?: ReadOptions): Promise<number> {
  return promised(readCode, win, options);
}

/** `wgetchAsync` for `stdscr`. */
export function getchAsync(options?: ReadOptions): Promise<number> {
  return wgetchAsync(stdscr, options);
}

/** Blocks for a whole character, as a string. A `KEY_` code and `ERR` are numbers. */
export function wget_wch(win: Window | null): string | number {
  return blocking(readCharacter, win);
}

/** `wget_wch` for `stdscr`. */
export function get_wch(): string | number {
  return wget_wch(stdscr);
}

/** `wget_wch` that leaves the event loop free. */
export function wget_wchAsync(win: Window | null, options?: ReadOptions): Promise<string | number> {
  return promised(readCharacter, win, options);
}

/** `wget_wchAsync` for `stdscr`. */
export function get_wchAsync(options?: ReadOptions): Promise<string | number> {
  return wget_wchAsync(stdscr, options);
}

/** Makes `code` the next one to be read. `ERR` once 256 are waiting. */
export function ungetch(code: number): number {
  int('code', code);
  return withScreen(({ pushedBack }) => {
    interruptWait();
    return code >= 0 && pushedBack.length < MAX_PUSHED_BACK && pushedBack.push(code);
  });
}

/** Drops all that has been typed, or put back, and not yet read. */
export function flushinp(): number {
  return withScreen((screen) => {
    screen.pushedBack.length = 0;
    screen.dropInput();
  });
}

/** Such as `a`, `^A`, `M-a`, `KEY_UP` or, for an extended key, `kUP5`. `null` if there is none. */
export function keyname(code: number): string | null {
  if (int('code', code) < KEY_MAX) return standardName(code) ?? null;
  return current.screen?.open.keyNames[code] ?? null;
}
