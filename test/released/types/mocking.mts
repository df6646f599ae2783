import type * as termkey from 'termkey';
import type { Handler, KeymapOptions } from 'termkey/keymap';
import type { Termios } from 'termkey/termios';

declare const real: termkey.TermKey;
const base = { modifiers: 0, raw: Buffer.of(), time: 0, toJSON: () => ({}), toString: () => '' };
const flags = { ctrl: false, alt: false, shift: false, super: false, hyper: false, meta: false };
const never = async () => null;
declare const is: termkey.Key['is'];
const modes = {
  mouse: false,
  mousePixels: false,
  paste: false,
  focus: false,
  resize: false,
} as const;
const moreModes = {
  colorScheme: false,
  keyboard: 'legacy',
  altScreen: false,
  custom: false,
} as const;

// Each statement from here on is one case.
({ ...base, is, type: 'focus', focused: true }) satisfies termkey.Key;
({ ...base, is: () => false, type: 'focus', focused: true }) satisfies termkey.Key;
({ ...base, is, type: 'paste', text: '', complete: true }) satisfies termkey.Key;
({ ...base, is, type: 'paste', text: '', plainText: '', complete: true }) satisfies termkey.Key;
({ ...base, is, type: 'resize', rows: 1, cols: 1 }) satisfies termkey.Key;
({
  ...base,
  ...flags,
  is,
  type: 'keysym',
  sym: 1,
  chord: '',
  name: '',
  action: 'press',
  text: '',
}) satisfies termkey.Key;
({
  ...base,
  ...flags,
  is,
  type: 'mouse',
  event: 'press',
  button: 1,
  line: 1,
  col: 1,
  wheel: undefined,
  clicks: 1,
}) satisfies termkey.Key;
({ ...modes, ...moreModes, hideCursor: false }) satisfies termkey.CurrentModes;
({
  ...modes,
  ...moreModes,
  hideCursor: false,
  releases: false,
  keypad: true,
}) satisfies termkey.CurrentModes;
({ protocol: 'kitty', releases: true }) satisfies termkey.KeyboardSupport;
({
  ...{ cursorPosition: never, mode: never, deviceAttributes: never, kittyFlags: never },
  ...{ version: never, color: never, colorScheme: never, secondaryAttributes: never },
  ...{ cellSize: never, windowSize: never, clipboard: never, capability: never, send: never },
  keyboard: real.query.keyboard,
}) satisfies termkey.Queries;
({ waitkey: never, destroy() {}, fd: 0 }) satisfies Pick<
  termkey.TermKey,
  'waitkey' | 'destroy' | 'fd'
>;
({ held: new Set(['a']) }) satisfies Pick<termkey.TermKey, 'held'>;
({ held: new Set() as ReadonlySet<string> }) satisfies Pick<termkey.TermKey, 'held'>;
({ on() {}, removeListener() {} }) satisfies termkey.InputStream;
({ write() {} }) satisfies termkey.OutputStream;
({ chord: 'a', name: 'a', modifiers: 0 }) satisfies termkey.Chord;
({ iflag: 0, oflag: 0, cflag: 0, lflag: 0, cc: [0], ispeed: 0, ospeed: 0 }) satisfies Termios;
({ timeout: 1, unmatched() {} }) satisfies KeymapOptions;
((handler: Handler) => handler([])) satisfies (handler: () => void) => unknown;
({
  ...{ unicode: 0, function: 0, keysym: 0, mouse: 0, position: 0, modereport: 0, dcs: 0, osc: 0 },
  ...{ apc: 0, 'unknown-csi': 0, paste: 0, focus: 0, resize: 0, 'color-scheme': 0 },
}) satisfies Record<termkey.KeyType, number>;
({ key: 0, end: 0, error: 0, suspend: 0, resume: 0 }) satisfies Record<
  keyof termkey.TermKeyEvents,
  number
>;
