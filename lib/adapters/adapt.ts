// Makes the stream that stands in for process.stdin, from what a program gives an adapter.
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { isatty, ReadStream } from 'node:tty';
import { openTerminal } from '../addon/opening';
import * as check from '../base/checks';
import { Flag, TermKey, type TermKeyOptions } from '../index';

/** It fits wherever `process.stdin` does. */
export interface TermKeyInput extends ReadStream {
  /** Where to get the mouse, the focus and queries. `setRawMode` starts and stops it. */
  readonly termkey: TermKey;
}

const streams = new Map<number, Readable>();
/** A program may make an adapter for each prompt and destroy none, so they share this. */
let controllingTerminal: number | undefined;

/** The bytes of a descriptor, as Node reads them without us. */
export function plainStream(fd: number): Readable {
  if (fd === 0) return process.stdin;
  if (!isatty(fd)) return createReadStream('', { fd, autoClose: false });
  const stream = streams.get(fd) ?? new ReadStream(fd);
  if (fd === controllingTerminal) streams.set(fd, stream);
  return stream;
}

/** The stream itself, so that what one prompt leaves unread is there for the next. */
function withTermkey(stream: Readable, termkey: () => TermKey): unknown {
  const view: Readable = new Proxy(stream, {
    has: (_, name) => name === 'termkey' || name in stream,
    get(_, name) {
      const value: unknown = name === 'termkey' ? termkey() : Reflect.get(stream, name);
      if (typeof value !== 'function' || name === 'constructor') return value;
      return (...args: unknown[]): unknown => {
        const result: unknown = Reflect.apply(value, stream, args);
        return result === stream ? view : result;
      };
    },
  });
  return view;
}

function instanceFor(given: unknown): TermKey {
  const options = (given === undefined ? {} : check.record('options', given)) as TermKeyOptions;
  const isDumb = (options.term ?? process.env.TERM) === 'dumb';
  const { keyboard = isDumb ? 'legacy' : 'auto', paste = !isDumb, keypad = false } = options;
  const { ctrlC = 'key', readAhead = false, flags = 0 } = options;
  if (options.fd === 'tty') controllingTerminal ??= openTerminal();
  return new TermKey({
    ...options,
    ...{ keyboard, paste, keypad, ctrlC, readAhead },
    fd: options.fd === 'tty' ? controllingTerminal : options.fd,
    flags: check.integer('flags', flags) | Flag.NOSTART,
  });
}

/** Takes an adapter's own option `name` out of `given`, which may also be an instance or nothing. */
export function takeOption(name: string, given: unknown): [value: unknown, rest: unknown] {
  if (given instanceof TermKey || !(name in Object(given))) return [undefined, given];
  const { [name]: value, ...rest } = given as Record<string, unknown>;
  return [value, rest];
}

export function adapt(
  given: unknown,
  forTerminal: (termkey: TermKey, isOwn: boolean) => Readable,
): TermKeyInput {
  let termkey: TermKey | undefined = given instanceof TermKey ? given : instanceFor(given);
  const { fd } = termkey;
  if (fd < 0 || isatty(fd)) return forTerminal(termkey, termkey !== given) as TermKeyInput;
  // Few programs ask for the instance of a pipe, and each would hold descriptors of its own.
  if (termkey !== given) {
    termkey.destroy();
    termkey = undefined;
  }
  return withTermkey(plainStream(fd), () => {
    termkey ??= instanceFor(given);
    return termkey;
  }) as TermKeyInput;
}
