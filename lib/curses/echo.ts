// Shows what is typed at a window's cursor, as addch and delch would.
import type { ByteString } from '../addon/addon';
import { KEY_BACKSPACE, KEY_LEFT } from './codes';
import { byteName } from './names';
import { fillIn } from './parameters';
import type { Screen } from './screen';
import type { WindowState } from './window';

const BACKSPACE = 0x08;
const TAB_WIDTH = 8;
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

export function isErasing(screen: Screen, code: number): boolean {
  return [BACKSPACE, KEY_BACKSPACE, KEY_LEFT, screen.native.eraseByte()].includes(code);
}

/** How many bytes the UTF-8 character that starts with `byte` has. */
export function utf8Length(byte: number): number {
  return byte < 0xc2 || byte > 0xf4 ? 1 : Math.clz32(~byte << 24);
}

function put(screen: Screen, window: WindowState, bytes: ByteString, width: number): void {
  if (width > window.cols) return;
  if (window.x + width > window.cols) nextLine(window);
  if (window.x + width > window.cols) return;
  // A combining mark follows its letter, wherever that left the terminal's cursor.
  screen.write((width ? screen.cursorTo(window, window.y, window.x) : '') + bytes);
  window.x += width;
  if (window.x === window.cols) nextLine(window);
}

/** Windows do not scroll, so on the last line the cursor stays. */
function nextLine(window: WindowState): void {
  if (window.y + 1 < window.rows) [window.y, window.x] = [window.y + 1, 0];
  else window.x = Math.min(window.x, window.cols - 1);
}

function putCharacter(screen: Screen, window: WindowState, character: string): void {
  const room = window.cols - window.x;
  if (character === '\r') {
    window.x = 0;
  } else if (character === '\n') {
    screen.write(screen.cursorTo(window, window.y, window.x) + ' '.repeat(room));
    window.x = 0;
    nextLine(window);
  } else if (character === '\t') {
    const width = Math.min(room, TAB_WIDTH - (window.x % TAB_WIDTH));
    put(screen, window, ' '.repeat(width), width);
  } else if (/\p{Cc}/u.test(character)) {
    for (const letter of byteName(character.charCodeAt(0))) put(screen, window, letter, 1);
  } else {
    const width = /[\p{Mn}\p{Me}\p{Cf}]/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
    put(
      screen,
      window,
      screen.isUtf8 ? Buffer.from(character).toString('latin1') : character,
      width,
    );
  }
}

function deleteAtCursor(screen: Screen, window: WindowState): ByteString {
  const { dch1, ich } = screen.open.capabilities;
  if (dch1 && window.left + window.cols >= screen.stdscr.cols) return dch1;
  if (!dch1 || !ich) return ' ';
  // Deleting pulls the whole row left, so what lies beyond the window is pushed back.
  return dch1 + screen.cursorTo(window, window.y, window.cols - 1) + fillIn(ich, 1);
}

function erase(screen: Screen, window: WindowState): void {
  if (window.x === 0) {
    screen.beep();
    return;
  }
  window.x--;
  screen.write(screen.cursorTo(window, window.y, window.x) + deleteAtCursor(screen, window));
}

/** Gathers bytes into characters, and gives those that are now whole. */
function completed(screen: Screen, byte: number): string {
  if (!screen.isUtf8) return String.fromCharCode(byte);
  const bytes = screen.echoBytes;
  const continues = (byte & 0xc0) === 0x80;
  const broken = bytes.length > 0 && !continues ? Buffer.from(bytes.splice(0)).toString() : '';
  bytes.push(byte);
  const isWhole = bytes.length >= utf8Length(bytes[0] as number);
  return broken + (isWhole ? Buffer.from(bytes.splice(0)).toString() : '');
}

/** `code` is a byte, or a key that erases. */
export function echo(screen: Screen, window: WindowState, code: number): void {
  if (isErasing(screen, code)) erase(screen, window);
  else for (const character of completed(screen, code)) putCharacter(screen, window, character);
  screen.write(screen.cursorTo(window, window.y, window.x));
}
