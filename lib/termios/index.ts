// termkey/termios: POSIX's terminal interface, and what serial lines need beyond it.
import { openTerminal as open } from '../addon/opening';
import * as check from '../base/checks';
import { succeeded } from '../base/errors';
import { descriptor, system } from './system';

export type { TermiosConstants } from '../generated/termios-constants';
export { tcdrain, tcflow, tcflush } from './queues';
export {
  getBaudRate,
  getModemLines,
  type ModemLines,
  setBaudRate,
  setModemLines,
  tcsendbreak,
} from './serial';
export {
  cfmakeraw,
  overrideTermios,
  type Termios,
  type TermiosOverride,
  tcgetattr,
  tcsetattr,
} from './settings';
export { constants } from './system';

/** This is the size of a terminal's window. */
export interface WindowSize {
  rows: number;
  cols: number;
  /** Holds the width in pixels, or 0 if it is unknown. */
  width: number;
  /** Holds the height in pixels, or 0 if it is unknown. */
  height: number;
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

/** Returns the foreground process group of the terminal `fd`, which may be a pseudo-terminal's master. */
export function tcgetpgrp(fd: number): number {
  return succeeded(system('tcgetpgrp').tcgetpgrp(descriptor(fd)), 'tcgetpgrp');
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
