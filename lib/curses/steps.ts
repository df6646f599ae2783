// What getch and get_wch do, as generators: each yields how long it will wait for a code, so that
// the blocking and the promise forms differ only in how they wait.
import { Default } from '../generated/native';
import { ERR, KEY_RESIZE } from './codes';
import { echo, isErasing, utf8Length } from './echo';
import type { Screen } from './screen';
import type { WindowState } from './window';

/** Not a code of curses: another has had the terminal, and the windows are to be drawn again. */
export const RESUMED = -2;

export interface Wait {
  /** In milliseconds; negative for ever. */
  readonly timeout: number;
  /** A character has begun, so giving up now would lose its first bytes. */
  readonly midCharacter?: true;
}

export type Steps<Result> = Generator<Wait, Result, number>;

function* nextCode(screen: Screen, window: WindowState, wait: Wait): Steps<number> {
  for (;;) {
    if (screen.wasDisturbed) screen.touchAll();
    if (window.stale && screen.active) screen.refresh(window);
    if (!screen.active) return ERR;
    screen.prepareToRead(window);
    const code = screen.pushedBack.pop() ?? (yield wait);
    if (code !== RESUMED) return code;
  }
}

function translated(screen: Screen, byte: number): number {
  const code = screen.meta === false ? byte & 0x7f : byte;
  return code === 0x0d && screen.nl ? 0x0a : code;
}

export function* readCode(screen: Screen, window: WindowState): Steps<number> {
  const timeout = screen.halfdelay || window.delay;
  const deadline = performance.now() + timeout;
  for (let left = timeout; ; ) {
    const wasPushedBack = screen.pushedBack.length > 0;
    const read = yield* nextCode(screen, window, { timeout: left });
    const isKey = read > 0xff;
    if (read === ERR || read === KEY_RESIZE || (isKey && wasPushedBack)) return read;
    const code = isKey ? read : translated(screen, read);
    if (!screen.echo) return code;
    if (!isKey || isErasing(screen, code)) {
      echo(screen, window, code);
      return code;
    }
    // With echo on, the manual page has a function key beep and not be returned.
    screen.beep();
    if (timeout >= 0) left = Math.max(0, Math.ceil(deadline - performance.now()));
  }
}

export function* readCharacter(screen: Screen, window: WindowState): Steps<string | number> {
  const first = yield* readCode(screen, window);
  if (first === ERR || first > 0xff) return first;
  if (!screen.isUtf8) return String.fromCharCode(first);
  const bytes = [first];
  const timeout = Math.max(screen.escdelay, Default.WAITTIME);
  while (bytes.length < utf8Length(first)) {
    const code = yield* nextCode(screen, window, { timeout, midCharacter: true });
    if (code >> 6 !== 0b10) {
      if (code !== ERR) screen.pushedBack.push(code);
      return '\ufffd';
    }
    if (screen.echo) echo(screen, window, code);
    bytes.push(code);
  }
  const [character = '\ufffd'] = Buffer.from(bytes).toString();
  return character;
}
