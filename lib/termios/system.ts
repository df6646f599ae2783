// What the files of termkey/termios share: the system calls, and this platform's constants.
import { addon, type TermiosCalls } from '../addon/addon';
import * as check from '../base/checks';
import { systemError } from '../base/errors';
import type { TermiosConstants } from '../generated/termios-constants';

const calls = addon.termios();

export function system(syscall: string): TermiosCalls {
  if (calls) return calls;
  throw systemError('ENOSYS', syscall, 'Windows has no termios');
}

/** Holds this platform's values of the constants of `<termios.h>`. It is empty on Windows. */
export const constants: TermiosConstants = Object.freeze(
  (calls?.constants() ?? {}) as unknown as TermiosConstants,
);

export const descriptor = (fd: unknown): number => check.integer('fd', fd);

export function choice(name: string, value: unknown, names: (keyof TermiosConstants)[]): number {
  check.integer(name, value, -check.MAX_INT);
  if (names.some((constant) => constants[constant] === value)) return value as number;
  throw check.outOfRange(name, `one of ${names.join(', ')}`, value);
}
