import type { Key } from '../events/types';

/** These tell how `getkey` or `advisereadable` ended. libtermkey's `ERROR` is a thrown error here. */
export const Result = Object.freeze({
  /** No bytes are waiting. */
  NONE: 'none',
  /** There is a key. */
  KEY: 'key',
  /** No bytes are waiting, and the input has ended. */
  EOF: 'eof',
  /** From `getkey`, part of a key is waiting. From `advisereadable`, bytes came. */
  AGAIN: 'again',
} as const);
/** One of the values of `Result`. */
export type Result = (typeof Result)[keyof typeof Result];

/**
 * `getkey` returns this. Test `result` to narrow it. With `again`, `key` is a preview of what
 * `getkeyForce` would return.
 */
export type GetkeyResult =
  | { readonly result: 'key'; readonly key: Key }
  | { readonly result: 'again'; readonly key: Key }
  | { readonly result: 'none'; readonly key: null }
  | { readonly result: 'eof'; readonly key: null };
