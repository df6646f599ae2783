// Opens a native client, for the class and for curses alike.

import * as check from '../base/checks';
import { checkNoStrangerHas } from '../base/copies';
import { systemError } from '../base/errors';
import { printable } from '../base/printable';
import { type Dialect, Flag, Kind } from '../generated/native';
import { addon, type ByteString, type Identity, type NativeClient, type OrErrno } from './addon';

/** Where the input is, and what kind of terminal it comes from. */
export interface Origin {
  readonly fd: number | 'tty';
  readonly term: string | undefined;
  /** Names and values, alternating. */
  readonly terminfo: readonly (ByteString | null)[];
  readonly restoreOnExit: boolean;
}

export interface OpenClient<Capability extends string> {
  readonly native: NativeClient;
  readonly fd: number;
  /** Undefined unless the input is a terminal. */
  readonly terminal: Identity | undefined;
  readonly capabilities: Readonly<Record<Capability, ByteString>>;
  readonly keyNames: Readonly<Record<number, string>>;
}

export const ORIGIN_OPTIONS = ['fd', 'term', 'terminfo', 'restoreOnExit'] as const;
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

export function checkOrigin(
  given: { readonly [Option in (typeof ORIGIN_OPTIONS)[number]]?: unknown },
): Origin {
  const { fd = 0, term, terminfo = {}, restoreOnExit = true } = given;
  if (fd !== 'tty' && typeof fd !== 'number') throw check.wrongType('fd', "a number or 'tty'", fd);
  return {
    fd: fd === 'tty' ? fd : check.integer('fd', fd, -1),
    term: term === undefined ? process.env.TERM : check.cString('term', term),
    terminfo: overrides(terminfo),
    restoreOnExit: check.boolean('restoreOnExit', restoreOnExit),
  };
}

/** With no path, this opens the terminal that the process runs in. */
export function openTerminal(path?: string): number {
  const fd = addon.openTerminal(path);
  if (fd >= 0) return fd;
  const [own, kind] =
    process.platform === 'win32' ? ['CONIN$', 'console'] : ['/dev/tty', 'controlling terminal'];
  const reason =
    path === undefined ? `cannot open the ${kind}; this process may have none` : undefined;
  const error = Object.assign(systemError(fd, 'open', reason), { path: path ?? own });
  if (path !== undefined) error.message += ` '${printable(path)}'`;
  throw error;
}

export function openClient<const Capability extends string>(
  origin: Origin,
  dialect: Dialect,
  wanted: readonly Capability[],
): OpenClient<Capability> {
  // These are read here and not in C, as a Worker has an environment of its own.
  const { TERMINFO, HOME, TERMINFO_DIRS } = process.env;
  const native = new addon.Client();
  const fd = origin.fd === 'tty' ? openTerminal() : origin.fd;
  const errno = native.open(fd, origin.fd === 'tty', dialect, origin.restoreOnExit, Kind.INSTANCE);
  if (errno) throw Object.assign(systemError(errno, 'open'), { fd });
  const terminal = native.identify();
  try {
    if (terminal) checkNoStrangerHas(terminal.id);
  } catch (error) {
    native.close();
    throw error;
  }
  const { term, terminfo } = origin;
  const loaded = native.loadTerminfo(term, TERMINFO, HOME, TERMINFO_DIRS, terminfo, wanted);
  const capabilities = Object.fromEntries(
    wanted.map((name, index) => [name, loaded.values[index]]),
  );
  return {
    native,
    fd,
    terminal,
    keyNames: loaded.keyNames,
    capabilities: capabilities as Record<Capability, ByteString>,
  };
}

const FLUSH_MS = 100;
let flushing: NodeJS.Timeout | undefined;

/** A terminal whose output is held up gets the rest of its modes when it takes output again. */
function flushOutput(): void {
  clearTimeout(flushing);
  flushing = addon.flushOutput() ? setTimeout(flushOutput, FLUSH_MS).unref() : undefined;
}

/** Calls `native.handOver`, and keeps trying if the terminal does not take all of the output. */
export function handOverTerminal(native: NativeClient, afresh = false): OrErrno<0 | 1> {
  const result = native.handOver(afresh);
  flushOutput();
  return result;
}

/** Returns `Flag.UTF8` or `Flag.RAW`, as this thread's environment says. */
export function localeEncoding(dialect: Dialect): number {
  // A console has no locale of this kind, and we make UTF-8 of what it gives.
  if (process.platform === 'win32') return Flag.UTF8;
  const { LC_ALL, LC_CTYPE, LC_MESSAGES, LANG } = process.env;
  return addon.localeEncoding(dialect, LC_ALL, LC_CTYPE, LC_MESSAGES, LANG);
}
