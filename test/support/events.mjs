import { TermKey } from 'termkey';

/** A string of bytes, one for each character. */
export const bytes = (text) => Buffer.from(text, 'latin1');

/** A key's chord, or another event's type. */
export const names = (events) => events.map((event) => event.chord ?? event.type);

export function decodeChunks(chunks, { term = null, ...options } = {}) {
  const tk = TermKey.abstract(term, options);
  const events = [...chunks.flatMap((chunk) => tk.decode(chunk)), ...tk.flush()];
  tk.destroy();
  return events;
}

export const eachByte = (input) => [...Buffer.from(input)].map((byte) => Uint8Array.of(byte));

/** Decodes `input` whole, and fails unless a byte at a time gives the same. */
export function decode(input, options) {
  const whole = decodeChunks([input], options);
  const split = decodeChunks(eachByte(input), options);
  if (JSON.stringify(whole) !== JSON.stringify(split)) {
    throw new Error(`split input gave ${JSON.stringify(split)}, not ${JSON.stringify(whole)}`);
  }
  return whole;
}

/** Releases and bare modifier keys do not count as a key press. */
export function pressedChords(events) {
  const isBare = (chord) => /(left|right)(shift|control|alt|super|hyper|meta)$/.test(chord);
  return names(events.filter((key) => key.action !== 'release' && !isBare(key.chord)));
}

export async function take(tk, count) {
  const events = [];
  while (events.length < count) events.push(await tk.waitkey());
  return events;
}

export async function collect(iterable) {
  const events = [];
  for await (const event of iterable) events.push(event);
  return events;
}

export function busy(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end; );
}
