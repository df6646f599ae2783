// The questions that only a program asks.
import { utf8Bytes } from '../addon/addon';
import type { Key, StringKey } from '../events/types';
import { isPrivateReply, type Question } from './queries';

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

/** What follows `prefix`; null if the reply was cut off. */
const whole = (reply: StringKey, prefix: string): string | null =>
  reply.truncated ? null : reply.body.slice(prefix.length);

export const version: Question<string> = {
  request: '\x1b[>0q',
  answerIn: (event) =>
    event.type === 'dcs' && event.body.startsWith('>|') ? whole(event, '>|') : undefined,
};

export const colorScheme: Question<'dark' | 'light'> = {
  request: '\x1b[?996n',
  answerIn: (event) => (event.type === 'color-scheme' ? event.scheme : undefined),
};

// CSI 14 t gives CSI 4 ; height ; width t, and 16 gives 6. A terminal that does not know says 0.
function pixelSize(request: number): Question<PixelSize> {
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

export const windowSize: Question<PixelSize> = pixelSize(14);
export const cellSize: Question<PixelSize> = pixelSize(16);

function osc<Answer>(
  prefix: string,
  asked: string,
  read: (text: string) => Answer | null,
): Question<Answer> {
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
export const clipboard: Question<string> = {
  ...osc('52;', 'c;?', (text) => {
    const encoded = /^\w*;([A-Za-z\d+/=\s]+)$/.exec(text)?.[1];
    return Buffer.from(encoded ?? '', 'base64').toString() || null;
  }),
  needsUser: true,
};

/** X11's `rgb:r/g/b` or rxvt's `rgba:r/g/b/a`, with one to four hex digits in each part. */
function parseColor(text: string): Color | null {
  const parts = /^rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})(?:\/|$)/i.exec(text);
  const scaled = (digits = ''): number =>
    Math.round((Number.parseInt(digits, 16) * 255) / (16 ** digits.length - 1));
  return parts && { r: scaled(parts[1]), g: scaled(parts[2]), b: scaled(parts[3]) };
}

const COLORS = { foreground: '10;', background: '11;', cursor: '12;' };

export function color(which: keyof typeof COLORS | number): Question<Color> {
  const question = osc(typeof which === 'number' ? `4;${which};` : COLORS[which], '?', parseColor);
  return which === 'background' ? { ...question, isPassedOn: true } : question;
}

// XTGETTCAP gives 1 + r name = value, both in hex; or 0 + r, perhaps with the name.
export function capability(name: string): Question<string> {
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
): Question<Key> {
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
    isVague: true,
    needsUser: true,
    answerIn(event) {
      if (!verdicts.has(event)) verdicts.set(event, accepts(event));
      return verdicts.get(event) ? event : undefined;
    },
  };
}
