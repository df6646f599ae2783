// The queries that termkey knows. Each is a request and a function that recognises its reply. To add
// one, define it here and give it a method in methods.ts.
import { utf8Bytes } from '../addon/addon';
import type { Key, StringKey, UnknownCsiKey } from '../events/types';

export const QUERY_TIMEOUT = 1000;

/** Some terminals misread a request of this kind. terminals.ts says which of them may be sent it. */
export type Risk = 'kittyFlags' | 'mode' | 'version' | 'capability';

/** A multiplexer may pass one of these requests on to the terminal around it. */
export type PassedOn = 'background' | 'clipboard';

export interface Query<Answer> {
  readonly request: string;
  readonly risk?: Risk;
  /** A multiplexer that passes this request on answers DA1 first. The real reply is an OSC string. */
  readonly passedOn?: PassedOn | undefined;
  /** The terminal may ask its user first, so the time of the reply says nothing about the link. */
  readonly needsUser?: true;
  /** On line 1, the reply has the same bytes as F3 with modifiers, so the decoder has to expect it. */
  readonly asksPosition?: boolean;
  /** The request itself asks for DA1 this many times. */
  readonly ownAttributes?: number;
  /** `answerIn` is the program's and may accept any event, so it is not tried on late replies. */
  readonly isCustom?: boolean;
  /** Returns undefined if `event` is no reply to this query, and null if it is one that says nothing. */
  answerIn(event: Key): Answer | null | undefined;
}

/** A place on the screen, from 1. */
export interface Position {
  readonly line: number;
  readonly col: number;
}

function isPrivateReply(event: Key, final: string): event is UnknownCsiKey {
  return event.type === 'unknown-csi' && event.initial === '?' && event.final === final;
}

// This is the ANSI form of the request, as many terminals lack DEC's `CSI ? 6 n`.
export const cursorPosition: Query<Position> = {
  request: '\x1b[6n',
  asksPosition: true,
  answerIn: (event) =>
    event.type === 'position' ? { line: event.line, col: event.col } : undefined,
};

/** This query needs no request of its own, as DA1 is sent after every request. */
export const deviceAttributes: Query<number[]> = {
  request: '',
  answerIn: (event) =>
    isPrivateReply(event, 'c') ? event.args.filter((number) => number >= 0) : undefined,
};

export const secondaryAttributes: Query<number[]> = {
  request: '\x1b[>c',
  answerIn: (event) =>
    event.type === 'unknown-csi' && event.initial === '>' && event.final === 'c'
      ? event.args.filter((number) => number >= 0)
      : undefined,
};

export const kittyFlags: Query<number> = {
  request: '\x1b[?u',
  risk: 'kittyFlags',
  answerIn: (event) => (isPrivateReply(event, 'u') ? Math.max(0, event.args[0] ?? 0) : undefined),
};

export function mode(number: number, initial: '?' | ''): Query<number> {
  return {
    request: `\x1b[${initial}${number}$p`,
    risk: 'mode',
    answerIn: (event) =>
      event.type === 'modereport' && event.mode === number && event.initial === initial
        ? event.value
        : undefined,
  };
}

/** A colour, each part from 0 to 255. */
export interface Color {
  readonly r: number;
  readonly g: number;
  readonly b: number;
}

/** A size in pixels. */
export interface PixelSize {
  readonly width: number;
  readonly height: number;
}

/** Returns what follows `prefix`, or null if the reply was cut off. */
const whole = (reply: StringKey, prefix: string): string | null =>
  reply.truncated ? null : reply.body.slice(prefix.length);

export const version: Query<string> = {
  request: '\x1b[>0q',
  risk: 'version',
  answerIn: (event) =>
    event.type === 'dcs' && event.body.startsWith('>|') ? whole(event, '>|') : undefined,
};

export const colorScheme: Query<'dark' | 'light'> = {
  request: '\x1b[?996n',
  answerIn: (event) => (event.type === 'color-scheme' ? event.scheme : undefined),
};

// CSI 14 t gives CSI 4 ; height ; width t, and 16 gives 6. A terminal that does not know says 0.
function pixelSize(request: number): Query<PixelSize> {
  return {
    request: `\x1b[${request}t`,
    answerIn(event) {
      if (event.type !== 'unknown-csi' || event.final !== 't' || event.initial) return undefined;
      const [kind, height = 0, width = 0] = event.args;
      if (kind !== request - 10) return undefined;
      return width > 0 && height > 0 ? { width, height } : null;
    },
  };
}

export const windowSize: Query<PixelSize> = pixelSize(14);
export const cellSize: Query<PixelSize> = pixelSize(16);

function osc<Answer>(
  prefix: string,
  asked: string,
  read: (text: string) => Answer | null,
): Query<Answer> {
  return {
    // BEL is the older terminator, and the one that the most terminals accept.
    request: `\x1b]${prefix}${asked}\x07`,
    answerIn: (event) =>
      event.type === 'osc' && event.body.startsWith(prefix)
        ? read(whole(event, prefix) ?? '')
        : undefined,
  };
}

// A terminal that refuses says nothing, or that the clipboard is empty.
export const clipboard: Query<string> = {
  ...osc('52;', 'c;?', (text) => {
    const encoded = /^\w*;([A-Za-z\d+/=\s]+)$/.exec(text)?.[1];
    return Buffer.from(encoded ?? '', 'base64').toString() || null;
  }),
  needsUser: true,
  passedOn: 'clipboard',
};

/** X11's `rgb:r/g/b` or rxvt's `rgba:r/g/b/a`, with one to four hex digits in each part. */
function parseColor(text: string): Color | null {
  const parts = /^rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})(?:\/|$)/i.exec(text);
  const scaled = (digits = ''): number =>
    Math.round((Number.parseInt(digits, 16) * 255) / (16 ** digits.length - 1));
  return parts && { r: scaled(parts[1]), g: scaled(parts[2]), b: scaled(parts[3]) };
}

const COLORS = { foreground: '10;', background: '11;', cursor: '12;' };

export function color(which: keyof typeof COLORS | number): Query<Color> {
  const question = osc(typeof which === 'number' ? `4;${which};` : COLORS[which], '?', parseColor);
  return which === 'background' ? { ...question, passedOn: which } : question;
}

// XTGETTCAP gives 1 + r name = value, both in hex; or 0 + r, perhaps with the name.
export function capability(name: string): Query<string> {
  const hex = Buffer.from(name).toString('hex');
  return {
    request: `\x1bP+q${hex.toUpperCase()}\x1b\\`,
    risk: 'capability',
    answerIn(event) {
      const parts = event.type === 'dcs' ? /^([01])\+r([^=]*)=?(.*)/s.exec(event.body) : null;
      const [, known, named = '', value = ''] = parts ?? [];
      if (!parts || (named !== '' && named.toLowerCase() !== hex)) return undefined;
      return known === '1' ? Buffer.from(value, 'hex').toString() : null;
    },
  };
}

/** `failed` is given what `matches` throws. */
export function custom(
  request: string,
  matches: (event: Key) => unknown,
  failed: (error: unknown) => void,
): Query<Key> {
  const ownAttributes = request.match(/\x1b\[0?c/g)?.length ?? 0;
  const verdicts = new WeakMap<Key, boolean>();
  const accepts = (event: Key): boolean => {
    try {
      // The reply to the DA1 that we add is not the program's to see.
      return (ownAttributes > 0 || !isPrivateReply(event, 'c')) && Boolean(matches(event));
    } catch (error) {
      failed(error);
      return false;
    }
  };
  return {
    request: utf8Bytes(request),
    asksPosition: request.includes('\x1b[6n'),
    ownAttributes,
    isCustom: true,
    needsUser: true,
    answerIn(event) {
      if (!verdicts.has(event)) verdicts.set(event, accepts(event));
      return verdicts.get(event) ? event : undefined;
    },
  };
}
