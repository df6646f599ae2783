// Purpose: a library may turn modes on or send queries by itself. It is owed the answers, and our own
// modes must not get in the way of its modes. So an adapter wraps `write` on stdout and stderr.
// Risk: each write is searched for escape sequences. A `write` that was saved earlier is not seen.
import { addon } from '../addon/addon';
import type { Key } from '../events/types';
import { LATE_REPLY_MS } from '../generated/native';
import { wrapMethod } from './wrapping';

/** An adapter that has modes on. */
export interface ModeHolder {
  /** Turns its input modes off, or on again. */
  withhold(withholds: boolean): void;
}

const PASTE = 2004;
const FOCUS = 1004;
const MOUSE = [9, 1000, 1002, 1003];
const UTF8_MOUSE = 1005;
const SCREENS = [47, 1047, 1049];
// Each screen has kitty flags of its own, and resetting any of the others ends ours too.
const CLASHING = new Set([PASTE, FOCUS, ...MOUSE, UTF8_MOUSE, 1006, ...SCREENS]);

const SWITCH = /\x1b\[(?:\?([\d;]+)([hl])|([<=>])(\d*)(?:;\d*)?u|>4(?:;(\d*))?m)/g;
const QUESTION = /\x1b(?:\[(?:\?u|\??\d*[nc]|[>=]\d*[cq]|\??\d+\$p|1[4-9]t)|\][\d;a-z]+\?|P[+$]q)/;

const holders = new Set<ModeHolder>();
const modes = new Set<number>();
const kittyFlags: number[] = [];
let otherKeys = 0;
let askedAt = Number.NEGATIVE_INFINITY;
let isWatching = false;

function clashes([, numbers]: RegExpMatchArray): boolean {
  return numbers?.split(';').some((mode) => CLASHING.has(Number(mode))) ?? true;
}

function obey([, numbers, final, kitty, value, level]: RegExpMatchArray): void {
  for (const mode of numbers?.split(';') ?? [])
    modes[final === 'h' ? 'add' : 'delete'](Number(mode));
  if (kitty === '<' || kitty === '=') kittyFlags.splice(-((kitty === '<' && Number(value)) || 1));
  if (kitty === '>' || kitty === '=') kittyFlags.push(Number(value));
  if (!numbers && !kitty) otherKeys = Number(level ?? 0);
}

function textOf(chunk: unknown): string {
  if (!(chunk instanceof Uint8Array)) return typeof chunk === 'string' ? chunk : '';
  return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1');
}

function aroundWrite(write: () => unknown, [chunk]: unknown[]): unknown {
  const text = textOf(chunk);
  if (QUESTION.test(text)) askedAt = addon.now() / 1000;
  const switches = [...text.matchAll(SWITCH)].filter(clashes);
  if (switches.length === 0) return write();
  for (const holder of holders) holder.withhold(true);
  try {
    return write();
  } finally {
    switches.forEach(obey);
    for (const holder of holders) holder.withhold(false);
  }
}

export const requests = {
  holders,

  /** Call before the library has written anything. */
  watch(): void {
    if (isWatching) return;
    isWatching = true;
    for (const stream of [process.stdout, process.stderr]) {
      if (stream.isTTY) wrapMethod(stream, 'write', aroundWrite);
    }
  },

  /** The library has turned a keyboard protocol on, so it reads that protocol. */
  get hasKeyboard(): boolean {
    return otherKeys > 0 || (kittyFlags.at(-1) ?? 0) > 0;
  },

  get hasPaste(): boolean {
    return modes.has(PASTE);
  },

  get hasUtf8Mouse(): boolean {
    return modes.has(UTF8_MOUSE);
  },

  /** Whether the library has asked for an event that is no key and no paste. */
  wasAskedFor(event: Key): boolean {
    if (event.type === 'mouse') return MOUSE.some((mode) => modes.has(mode));
    if (event.type === 'focus') return modes.has(FOCUS);
    return event.type !== 'resize' && addon.now() / 1000 < askedAt + LATE_REPLY_MS;
  },
};
