// Control characters, and those that reorder or break a line. Here and elsewhere they are spelt
// out, as one \p{…} anywhere in the bundle makes V8 load Unicode tables at every start.
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Like JSON.stringify, which leaves DEL and the C1 controls for a terminal to act on. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** `text` with its control characters escaped. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => printableJson(character).slice(1, -1));
}
