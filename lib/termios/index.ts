// termkey/termios: POSIX's terminal interface. Nothing set here is undone when the program ends.
import { addon, type TermiosCalls } from '../addon/addon';
import { openTerminal as open } from '../addon/opening';
import * as check from '../base/checks';
import { succeeded, systemError } from '../base/errors';
import { TermiosWord } from '../generated/native';
import type { TermiosConstants } from '../generated/termios-constants';

export type { TermiosConstants };

const calls = addon.termios();

function system(syscall: string): TermiosCalls {
  if (calls) return calls;
  throw systemError('ENOSYS', syscall, 'Windows has no termios');
}

/** Holds this platform's values of the constants of `<termios.h>`. It is empty on Windows. */
export const constants: TermiosConstants = Object.freeze(
  (calls?.constants() ?? {}) as unknown as TermiosConstants,
);

/**
 * This is a copy of a terminal's settings, like `struct termios`. To apply a change, pass it to
 * `tcsetattr`.
 */
export interface Termios {
  /** Holds the input flags, such as `ICRNL`. */
  iflag: number;
  /** Holds the output flags, such as `OPOST`. */
  oflag: number;
  /** Holds the control flags, such as `CS8`. */
  cflag: number;
  /** Holds the local flags, such as `ECHO`. */
  lflag: number;
  /** Holds the control characters, indexed by constants such as `VINTR`. */
  cc: number[];
  /** Holds the input speed, as a constant such as `B38400`. */
  ispeed: number;
  /** Holds the output speed, as a constant such as `B38400`. */
  ospeed: number;
}

/** This is the size of a terminal's window. */
export interface WindowSize {
  rows: number;
  cols: number;
  /** Holds the width in pixels, or 0 if it is unknown. */
  width: number;
  /** Holds the height in pixels, or 0 if it is unknown. */
  height: number;
}

const WORDS = Object.entries({
  iflag: TermiosWord.IFLAG,
  oflag: TermiosWord.OFLAG,
  cflag: TermiosWord.CFLAG,
  lflag: TermiosWord.LFLAG,
  ispeed: TermiosWord.ISPEED,
  ospeed: TermiosWord.OSPEED,
});
const DRAIN_POLL_MS = 10;

const descriptor = (fd: unknown): number => check.integer('fd', fd);

function fromWords(words: number[]): Termios {
  const fields = Object.fromEntries(WORDS.map(([name, place]) => [name, words[place]]));
  return { ...(fields as Omit<Termios, 'cc'>), cc: words.slice(TermiosWord.CC) };
}

function toWords(given: unknown): number[] {
  const termios = check.record('termios', given);
  const { cc } = termios;
  if (!Array.isArray(cc) || cc.length !== constants.NCCS) {
    throw check.wrongType('termios.cc', `an array of ${constants.NCCS} bytes`, cc);
  }
  // JavaScript's `|` and `&` give a negative number where the top bit is set.
  const word = (name: string): number =>
    check.integer(`termios.${name}`, termios[name], -(2 ** 31), 2 ** 32 - 1) >>> 0;
  const bytes = Array.from(cc, (byte, index) =>
    check.integer(`termios.cc[${index}]`, byte, 0, 255),
  );
  const words = new Array<number>(TermiosWord.CC).concat(bytes);
  for (const [name, place] of WORDS) words[place] = word(name);
  return words;
}

function choice(name: string, value: unknown, names: (keyof TermiosConstants)[]): number {
  check.integer(name, value, -check.MAX_INT);
  if (names.some((constant) => constants[constant] === value)) return value as number;
  throw check.outOfRange(name, `one of ${names.join(', ')}`, value);
}

/** Returns the settings of the terminal `fd`. */
export function tcgetattr(fd: number): Termios {
  return fromWords(succeeded(system('tcgetattr').tcgetattr(descriptor(fd)), 'tcgetattr'));
}

/**
 * Changes the settings of the terminal `fd`. If `when` is `TCSANOW`, they apply at once.
 * `TCSADRAIN` and `TCSAFLUSH` block until pending output has been sent, and `TCSAFLUSH` also drops
 * unread input.
 */
export function tcsetattr(fd: number, when: number, termios: Readonly<Termios>): void {
  const call = system('tcsetattr').tcsetattr;
  choice('when', when, ['TCSANOW', 'TCSADRAIN', 'TCSAFLUSH']);
  succeeded(call(descriptor(fd), when, toWords(termios)), 'tcsetattr');
}

/** Changes `termios` to the platform's raw mode, and returns it. No terminal is touched. */
export function cfmakeraw(termios: Termios): Termios {
  const words = succeeded(system('cfmakeraw').cfmakeraw(toWords(termios)), 'cfmakeraw');
  return Object.assign(termios, fromWords(words));
}

/** Drops unread input (`TCIFLUSH`), unsent output (`TCOFLUSH`) or both (`TCIOFLUSH`). */
export function tcflush(fd: number, queue: number): void {
  const call = system('tcflush').tcflush;
  choice('queue', queue, ['TCIFLUSH', 'TCOFLUSH', 'TCIOFLUSH']);
  succeeded(call(descriptor(fd), queue), 'tcflush');
}

/**
 * Pauses or restarts output (`TCOOFF`, `TCOON`), or asks the other end to do so (`TCIOFF`,
 * `TCION`).
 */
export function tcflow(fd: number, action: number): void {
  const call = system('tcflow').tcflow;
  choice('action', action, ['TCOOFF', 'TCOON', 'TCIOFF', 'TCION']);
  succeeded(call(descriptor(fd), action), 'tcflow');
}

/** Resolves when all output has been sent. */
export async function tcdrain(fd: number): Promise<void> {
  // A call that blocks in the thread pool would hold up exit for as long as the line is stalled.
  while (system('tcdrain').unsentBytes(descriptor(fd)) > 0 && system('isatty').isatty(fd)) {
    await new Promise((resolve) => setTimeout(resolve, DRAIN_POLL_MS));
  }
  succeeded(
    await new Promise<number>((resolve) => system('tcdrain').tcdrain(fd, resolve)),
    'tcdrain',
  );
}

/** Returns the size of the terminal `fd`. */
export function tcgetwinsize(fd: number): WindowSize {
  return succeeded(system('tcgetwinsize').tcgetwinsize(descriptor(fd)), 'ioctl');
}

/** Sets the size of the terminal `fd`, which sends its programs SIGWINCH. */
export function tcsetwinsize(
  fd: number,
  size: Readonly<Pick<WindowSize, 'rows' | 'cols'> & Partial<WindowSize>>,
): void {
  const call = system('ioctl').tcsetwinsize;
  const fields = { width: 0, height: 0, ...check.record('size', size) } as Record<string, unknown>;
  const at = (name: string): number => check.integer(`size.${name}`, fields[name], 0, 0xffff);
  const result = call(descriptor(fd), at('rows'), at('cols'), at('width'), at('height'));
  succeeded(result, 'ioctl');
}

/** Tells whether `fd` is open and is a terminal. */
export function isatty(fd: number): boolean {
  return system('isatty').isatty(check.integer('fd', fd, -check.MAX_INT));
}

/**
 * Opens a terminal device for reading and writing, and returns its descriptor. The default is the
 * controlling terminal. Opening a device does not make it the controlling terminal, and does not
 * wait for a modem's carrier signal. Close the descriptor with `fs.closeSync`.
 */
export function openTerminal(path = '/dev/tty'): number {
  system('open');
  return open(check.cString('path', path) === '/dev/tty' ? undefined : path);
}
