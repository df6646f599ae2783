// What a question to a terminal is, and those that the library itself needs.
import type { Key, UnknownCsiKey } from '../events/types';

export const QUERY_TIMEOUT = 1000;

/** A kind of request that some terminals misread. profile.ts says which. */
export type Risk = 'kittyFlags' | 'mode' | 'capability';

export interface Question<Answer> {
  readonly request: string;
  readonly risk?: Risk;
  /** GNU screen leaves it to the terminal around it, whose reply comes after that to DA1. */
  readonly isPassedOn?: true;
  /** The terminal may ask its user first, so the time of the reply says nothing about the link. */
  readonly needsUser?: true;
  /** Its reply on line 1 has the bytes of F3 with modifiers. */
  readonly asksPosition?: boolean;
  /** How many times the request itself asks for DA1. */
  readonly ownAttributes?: number;
  /** It may accept what is no reply, so it looks at nothing once its DA1 has come. */
  readonly isVague?: boolean;
  /** Undefined if `event` is no reply to this; null if it is one that cannot be understood. */
  answerIn(event: Key): Answer | null | undefined;
}

/** A place on the screen, from 1. */
export interface Position {
  readonly line: number;
  readonly col: number;
}

export function isPrivateReply(event: Key, final: string): event is UnknownCsiKey {
  return event.type === 'unknown-csi' && event.initial === '?' && event.final === final;
}

// The ANSI form, as many terminals lack DEC's `CSI ? 6 n`.
export const cursorPosition: Question<Position> = {
  request: '\x1b[6n',
  asksPosition: true,
  answerIn: (event) =>
    event.type === 'position' ? { line: event.line, col: event.col } : undefined,
};

/** It needs no request of its own, as DA1 follows every one. */
export const deviceAttributes: Question<number[]> = {
  request: '',
  answerIn: (event) =>
    isPrivateReply(event, 'c') ? event.args.filter((number) => number >= 0) : undefined,
};

export const secondaryAttributes: Question<number[]> = {
  request: '\x1b[>c',
  answerIn: (event) =>
    event.type === 'unknown-csi' && event.initial === '>' && event.final === 'c'
      ? event.args.filter((number) => number >= 0)
      : undefined,
};

export const kittyFlags: Question<number> = {
  request: '\x1b[?u',
  risk: 'kittyFlags',
  answerIn: (event) => (isPrivateReply(event, 'u') ? Math.max(0, event.args[0] ?? 0) : undefined),
};

export function mode(number: number, initial: '?' | ''): Question<number> {
  return {
    request: `\x1b[${initial}${number}$p`,
    risk: 'mode',
    answerIn: (event) =>
      event.type === 'modereport' && event.mode === number && event.initial === initial
        ? event.value
        : undefined,
  };
}
