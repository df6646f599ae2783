// Reads and changes a terminal's `struct termios`.
import type { NativeClient } from '../addon/addon';
import { openClient } from '../addon/opening';
import * as check from '../base/checks';
import { succeeded, systemError } from '../base/errors';
import { Dialect, TermiosWord } from '../generated/native';
import { watchSignals } from '../host/signals';
import { choice, constants, descriptor, system } from './system';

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

const WORDS = Object.entries({
  iflag: TermiosWord.IFLAG,
  oflag: TermiosWord.OFLAG,
  cflag: TermiosWord.CFLAG,
  lflag: TermiosWord.LFLAG,
  ispeed: TermiosWord.ISPEED,
  ospeed: TermiosWord.OSPEED,
});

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

/** Throws for a negative `result`. The usual cause of EINVAL is a speed in bits a second. */
function succeededWith<Result>(result: Result | number, syscall: string, termios: Termios): Result {
  if (typeof result !== 'number' || result >= 0) return result as Result;
  const isSpeed = (value: number): boolean =>
    Object.entries(constants).some(([name, code]) => /^B\d+$/.test(name) && code === value);
  const isRefused = result === (systemError('EINVAL', syscall) as NodeJS.ErrnoException).errno;
  const field =
    isRefused && (['ospeed', 'ispeed'] as const).find((name) => !isSpeed(termios[name]));
  if (!field) return succeeded(result, syscall);
  const advice = 'is no constant such as B9600; setBaudRate takes bits a second';
  throw systemError('EINVAL', syscall, `termios.${field} (${termios[field]}) ${advice}`);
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
  succeededWith(call(descriptor(fd), when, toWords(termios)), 'tcsetattr', termios);
}

/** Changes `termios` to the platform's raw mode, and returns it. No terminal is touched. */
export function cfmakeraw(termios: Termios): Termios {
  const words = succeededWith(
    system('cfmakeraw').cfmakeraw(toWords(termios)),
    'cfmakeraw',
    termios,
  );
  return Object.assign(termios, fromWords(words));
}

/** `overrideTermios` returns this. */
export interface TermiosOverride {
  /** Puts back the settings from before the override. Further calls do nothing. */
  restore(): void;
  /** Does the same as `restore`, for `using`. */
  [Symbol.dispose](): void;
}

/** An override holds until it is restored, even if the program has dropped its handle. */
const overriding = new Set<NativeClient>();

/**
 * Applies `termios` to the terminal `fd` until `restore()` is called. The old settings also come back
 * however the process ends, and while Ctrl+Z has it stopped.
 *
 * @example
 * const settings = tcgetattr(0);
 * using quiet = overrideTermios(0, { ...settings, lflag: settings.lflag & ~constants.ECHO });
 */
export function overrideTermios(fd: number, termios: Readonly<Termios>): TermiosOverride {
  // This gives the error for a descriptor that is no terminal, before anything is opened.
  tcgetattr(fd);
  const origin = { fd, term: '', terminfo: [], restoreOnExit: true };
  const { native } = openClient(origin, Dialect.DEFAULT, []);
  const restore = (): void => {
    if (overriding.delete(native)) native.close();
  };
  overriding.add(native);
  try {
    succeeded(native.overrideSettings(), 'tcgetattr');
    tcsetattr(fd, constants.TCSANOW, termios);
  } catch (error) {
    restore();
    throw error;
  }
  watchSignals();
  return { restore, [Symbol.dispose]: restore };
}
