// Opens a native session, for the class and for curses alike.
import type { Dialect } from '../generated/native';
import { addon, type ByteString, type Session } from './addon';
import * as check from './checks';
import { systemError } from './errors';
import { watchSignals } from './signals';

/** Where the input is, and what kind of terminal it comes from. */
export interface Source {
  readonly fd: number | 'tty';
  readonly term: string | undefined;
  /** Names and values, alternating. */
  readonly terminfo: readonly (ByteString | null)[];
  readonly restoreOnExit: boolean;
}

export interface OpenSession<Capability extends string> {
  readonly session: Session;
  readonly fd: number;
  readonly isTerminal: boolean;
  readonly capabilities: Readonly<Record<Capability, ByteString>>;
  readonly keyNames: Readonly<Record<number, string>>;
}

export const SOURCE_OPTIONS = ['fd', 'term', 'terminfo', 'restoreOnExit'] as const;
const MAX_CAPABILITY = 63;

function overrides(given: unknown): (ByteString | null)[] {
  return Object.entries(check.record('terminfo', given)).flatMap(([name, value]) => {
    if (!/^\w+$/.test(name)) throw check.wrongValue('each key of terminfo', 'a capability', name);
    if (value === null) return [name, null];
    const label = `terminfo.${name}`;
    const bytes = Buffer.from(check.bytes(label, value)).toString('latin1');
    if (bytes.length > MAX_CAPABILITY) {
      throw check.outOfRange(label, `at most ${MAX_CAPABILITY} bytes`, value);
    }
    // This is how terminfo itself stores a NUL.
    return [name, bytes.replaceAll('\0', '\x80')];
  });
}

export function checkSource(
  given: { readonly [Option in (typeof SOURCE_OPTIONS)[number]]?: unknown },
): Source {
  const { fd = 0, term, terminfo = {}, restoreOnExit = true } = given;
  if (fd !== 'tty' && typeof fd !== 'number') throw check.wrongType('fd', "a number or 'tty'", fd);
  return {
    fd: fd === 'tty' ? fd : check.integer('fd', fd, -1),
    term: term === undefined ? process.env.TERM : check.cString('term', term),
    terminfo: overrides(terminfo),
    restoreOnExit: check.boolean('restoreOnExit', restoreOnExit),
  };
}

function openControllingTerminal(): number {
  const fd = addon.openTerminal('/dev/tty');
  if (fd >= 0) return fd;
  const error = systemError(fd, 'open', 'cannot open the controlling terminal');
  throw Object.assign(error, { path: '/dev/tty' });
}

export function openSession<const Capability extends string>(
  source: Source,
  dialect: Dialect,
  wanted: readonly Capability[],
): OpenSession<Capability> {
  // Read here and not in C, as a Worker has an environment of its own.
  const { TERMINFO, HOME, TERMINFO_DIRS } = process.env;
  const session = new addon.Session();
  const fd = source.fd === 'tty' ? openControllingTerminal() : source.fd;
  const errno = session.open(fd, source.fd === 'tty', dialect, source.restoreOnExit);
  if (errno) throw Object.assign(systemError(errno, 'open'), { fd });
  const { term, terminfo } = source;
  const loaded = session.loadTerminfo(term, TERMINFO, HOME, TERMINFO_DIRS, terminfo, wanted);
  const capabilities = Object.fromEntries(
    wanted.map((name, index) => [name, loaded.values[index]]),
  );
  return {
    session,
    fd,
    isTerminal: fd >= 0 && addon.isatty(fd),
    keyNames: loaded.keyNames,
    capabilities: capabilities as Record<Capability, ByteString>,
  };
}

/** Sets the terminal up, or changes its set-up. */
export function startSession(
  { session, isTerminal }: OpenSession<never>,
  style: number,
  modes: number,
  keypadOn: ByteString,
  keypadOff: ByteString,
): void {
  const errno = session.start(style, modes, keypadOn, keypadOff);
  if (errno) throw systemError(errno, 'tcsetattr');
  if (isTerminal) watchSignals();
}

/** `Flag.UTF8` or `Flag.RAW`, by this thread's environment. */
export function localeEncoding(dialect: Dialect): number {
  const { LC_ALL, LC_CTYPE, LC_MESSAGES, LANG } = process.env;
  return addon.localeEncoding(dialect, LC_ALL, LC_CTYPE, LC_MESSAGES, LANG);
}
