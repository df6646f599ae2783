// What can be asked of a terminal, and which event answers each question.
import type { Key, StringKey, UnknownCsiKey } from '../events/types';

export interface Question<Answer> {
  readonly request: string;
  /** Apple's Terminal cannot parse the request, and would print some of it. */
  readonly showsInAppleTerminal?: true;
  /** Undefined if `event` is no reply to this; null if it is one that cannot be understood. */
  answerIn(event: Key): Answer | null | undefined;
}

/** A place on the screen, from 1. */
export interface Position {
  readonly line: number;
  readonly col: number;
}

/** A colour, each part from 0 to 255. */
export interface Color {
  readonly r: number;
  readonly g: number;
  readonly b: number;
}

function isPrivateReply(event: Key, final: string): event is UnknownCsiKey {
  return event.type === 'unknown-csi' && event.initial === '?' && event.final === final;
}

/** What follows `prefix`; null if the reply was cut off. */
const whole = (reply: StringKey, prefix: string): string | null =>
  reply.truncated ? null : reply.body.slice(prefix.length);

// The ANSI form, as many terminals lack DEC's `CSI ? 6 n`.
export const cursorPosition: Question<Position> = {
  request: '\x1b[6n',
  answerIn: (event) =>
    event.type === 'position' ? { line: event.line, col: event.col } : undefined,
};

/** It needs no request of its own, as DA1 follows every one. */
export const deviceAttributes: Question<number[]> = {
  request: '',
  answerIn: (event) =>
    isPrivateReply(event, 'c') ? event.args.filter((number) => number >= 0) : undefined,
};

export const kittyFlags: Question<number> = {
  request: '\x1b[?u',
  answerIn: (event) => (isPrivateReply(event, 'u') ? Math.max(0, event.args[0] ?? 0) : undefined),
};

export const version: Question<string> = {
  request: '\x1b[>0q',
  answerIn: (event) =>
    event.type === 'dcs' && event.body.startsWith('>|') ? whole(event, '>|') : undefined,
};

export function mode(number: number, initial: '?' | ''): Question<number> {
  return {
    request: `\x1b[${initial}${number}$p`,
    showsInAppleTerminal: true,
    answerIn: (event) =>
      event.type === 'modereport' && event.mode === number && event.initial === initial
        ? event.value
        : undefined,
  };
}

/** X11's `rgb:r/g/b` or rxvt's `rgba:r/g/b/a`, with one to four hex digits in each part. */
function parseColor(text: string): Color | null {
  const parts = /^rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})(?:\/|$)/i.exec(text);
  const scaled = (digits = ''): number =>
    Math.round((Number.parseInt(digits, 16) * 255) / (16 ** digits.length - 1));
  return parts && { r: scaled(parts[1]), g: scaled(parts[2]), b: scaled(parts[3]) };
}

export function color(which: 'foreground' | 'background'): Question<Color> {
  const prefix = which === 'foreground' ? '10;' : '11;';
  return {
    // BEL is the older terminator, and the one that the most terminals accept.
    request: `\x1b]${prefix}?\x07`,
    answerIn: (event) =>
      event.type === 'osc' && event.body.startsWith(prefix)
        ? parseColor(whole(event, prefix) ?? '')
        : undefined,
  };
}
