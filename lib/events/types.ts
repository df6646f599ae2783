/** These are the values of an event's `type`. */
export const KeyType = Object.freeze({
  UNICODE: 'unicode',
  FUNCTION: 'function',
  KEYSYM: 'keysym',
  MOUSE: 'mouse',
  POSITION: 'position',
  MODEREPORT: 'modereport',
  DCS: 'dcs',
  OSC: 'osc',
  APC: 'apc',
  UNKNOWN_CSI: 'unknown-csi',
  PASTE: 'paste',
  FOCUS: 'focus',
  RESIZE: 'resize',
  COLOR_SCHEME: 'color-scheme',
} as const);
/** This is any value of an event's `type`. */
export type KeyType = (typeof KeyType)[keyof typeof KeyType];

/** This is Node's `Buffer` if Node's types are installed, and `Uint8Array` otherwise. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer Buffer } }
  ? Buffer
  : Uint8Array;

declare const matched: unique symbol;

/**
 * This marks an event for which `is()` was true, in types only. No event type has the mark, so a
 * false `is()` rules none of them out.
 */
export interface Matched {
  readonly [matched]?: true;
  /** Tells whether this is a press or repeat of any of the chords. */
  is(...chords: string[]): boolean;
}

/** Every event has these members. */
export interface KeyBase {
  /** Holds the modifiers, as `Mod` bits. */
  readonly modifiers: number;
  /** Returns a fresh copy of the bytes that the event came from. */
  readonly raw: Bytes;
  /** Tells when the event arrived, on the scale of `performance.now()`. */
  readonly time: number;
  /**
   * Tells whether this is a press or repeat of any of the chords, as in `key.is('ctrl+c', 'esc')`.
   * Where it is true, the event is known to be a `Keystroke`.
   * @throws TypeError for a chord that cannot be parsed.
   */
  is(...chords: string[]): this is Matched & Keystroke;
  /** Returns the event's fields, with `raw` in hexadecimal. */
  toJSON(): Record<string, unknown>;
  /**
   * Returns a key's chord, or a short description of any other event. Control characters are
   * escaped, so it is safe to print.
   */
  toString(): string;
}

/**
 * These tell whether each modifier is held. For a key they follow its chord, so `shift` is true for
 * `A` (`shift+a`) and false for `?`.
 */
export interface ModifierFlags {
  readonly ctrl: boolean;
  readonly alt: boolean;
  readonly shift: boolean;
  readonly super: boolean;
  readonly hyper: boolean;
  readonly meta: boolean;
}

/** All three types of keyboard event have these members. */
export interface KeystrokeBase extends KeyBase, ModifierFlags {
  /** Names the key press, as in `ctrl+shift+up`. The name is the same under every protocol. */
  readonly chord: string;
  /** Names the key without its modifiers, as in `up`. It is the last part of `chord`. */
  readonly name: string;
  /**
   * Tells a press from a repeat or a release. To get repeats and releases, set the mode
   * `releases`. The terminal must support the kitty protocol or win32-input-mode.
   */
  readonly action: 'press' | 'repeat' | 'release';
  /** Holds the text that the key types, or `''` if it types nothing. */
  readonly text: string;
  /** Holds the key's code point with Shift, if the terminal reports it. */
  readonly shifted?: number;
  /** Holds the code point of the same physical key on a US layout, if the terminal reports it. */
  readonly baseLayout?: number;
}

/** This event is a key that stands for a character. */
export interface UnicodeKey extends KeystrokeBase {
  readonly type: 'unicode';
  /** Holds the character's code point. With `Flag.RAW`, it holds the value of one byte. */
  readonly codepoint: number;
  /**
   * Holds `codepoint` as a string, or the whole cluster if `graphemes` is on. To find out what the
   * key types, use `text`.
   */
  readonly utf8: string;
}

/** This event is a function key, such as F1. */
export interface FunctionKey extends KeystrokeBase {
  readonly type: 'function';
  readonly number: number;
}

/** This event is a key with a name, such as Enter or Page Up. */
export interface SymbolKey extends KeystrokeBase {
  readonly type: 'keysym';
  /** Identifies the key, as one of the values of `Sym`. */
  readonly sym: number;
}

/** This event is a click, a drag, a turn of the wheel, or a move with no button down. */
export interface MouseKey extends KeyBase, ModifierFlags {
  readonly type: 'mouse';
  /** `unknown` comes only with `compat`, for buttons that libtermkey does not know. */
  readonly event: 'press' | 'drag' | 'release' | 'move' | 'unknown';
  /**
   * The main buttons are 1 to 3, the wheel is 4 to 7 (up, down, left, right), and extra buttons are
   * 8 to 11. It is 0 if no button is down or the terminal does not say which.
   */
  readonly button: number;
  /** Tells which way the wheel turned. It is `undefined` unless `button` is 4 to 7. */
  readonly wheel: 'up' | 'down' | 'left' | 'right' | undefined;
  /**
   * This is 1, 2 or 3 for the press and the release of a single, double or triple click in one
   * cell. It is 0 for other mouse events.
   */
  readonly clicks: number;
  /**
   * Lines count from 1. With `mousePixels`, the line is worked out from the window's size, and is 0
   * if that size is unknown.
   */
  readonly line: number;
  /**
   * Columns count from 1. With `mousePixels`, the column is worked out in the same way as `line`.
   */
  readonly col: number;
  /** Holds the horizontal position in pixels, if `mousePixels` is on. */
  readonly x?: number;
  /** Holds the vertical position in pixels, if `mousePixels` is on. */
  readonly y?: number;
}

/** This event reports the cursor's position. Lines and columns count from 1. */
export interface PositionKey extends KeyBase {
  readonly type: 'position';
  readonly line: number;
  readonly col: number;
}

/** This event reports the state of a terminal mode. */
export interface ModeReportKey extends KeyBase {
  readonly type: 'modereport';
  /** This is `'?'` for a DEC private mode, and `''` for an ANSI mode. */
  readonly initial: string;
  readonly mode: number;
  /** The mode is not recognised (0), set (1), reset (2), always set (3) or always reset (4). */
  readonly value: number;
}

/** This event is a control string: a DCS, an OSC or an APC. */
export interface StringKey<Type extends 'dcs' | 'osc' | 'apc' = 'dcs' | 'osc' | 'apc'>
  extends KeyBase {
  readonly type: Type;
  /** Holds the text between the string's introducer and its terminator. */
  readonly body: string;
  /**
   * This is true if the string was cut off, or if it was longer than `maxPayload` and the rest was
   * dropped.
   */
  readonly truncated: boolean;
}

/** This event is a well-formed control sequence whose meaning termkey does not know. */
export interface UnknownCsiKey extends KeyBase {
  readonly type: 'unknown-csi';
  /** Holds the private marker, which is one of `<=>?`, or `''`. It is `O` for an unknown SS3. */
  readonly initial: string;
  /** Holds the numeric parameters, with -1 for one that is omitted. */
  readonly args: readonly number[];
  /** Holds a list for each of `args`, with the numbers that follow that parameter after colons. */
  readonly subargs: readonly (readonly number[])[];
  /** Holds the intermediate, such as `$`, or `''` if there is none. */
  readonly intermediate: string;
  readonly final: string;
  /**
   * This is true if the sequence was cut off, in which case it has no `final`. It is also true if
   * the sequence was longer than 64 KiB, in which case it has no `args`.
   */
  readonly truncated: boolean;
}

/** This event is a bracketed paste. */
export interface PasteKey extends KeyBase {
  readonly type: 'paste';
  /** Holds the text exactly as it was pasted, including line ends and control characters. */
  readonly text: string;
  /** Returns `text` with `\n` for each line end, and with no escape sequence or control character but the tab. */
  readonly plainText: string;
  /**
   * This is false if the paste ended without its end marker, as after a timeout. A paste longer
   * than `maxPayload` comes in pieces, and only the last piece is complete.
   */
  readonly complete: boolean;
}

/** The terminal gained or lost the focus. */
export interface FocusKey extends KeyBase {
  readonly type: 'focus';
  readonly focused: boolean;
}

/** The terminal has a new size. */
export interface ResizeKey extends KeyBase {
  readonly type: 'resize';
  readonly rows: number;
  readonly cols: number;
  /** Holds the width in pixels, if it is known. */
  readonly width?: number;
  /** Holds the height in pixels, if it is known. */
  readonly height?: number;
}

/** The terminal changed between dark and light. */
export interface ColorSchemeKey extends KeyBase {
  readonly type: 'color-scheme';
  readonly scheme: 'dark' | 'light';
}

/** This is any event from the keyboard. */
export type Keystroke = UnicodeKey | FunctionKey | SymbolKey;

/** This is any event. Test `type` to narrow it. */
export type Key =
  | Keystroke
  | MouseKey
  | PositionKey
  | ModeReportKey
  | StringKey<'dcs'>
  | StringKey<'osc'>
  | StringKey<'apc'>
  | UnknownCsiKey
  | PasteKey
  | FocusKey
  | ResizeKey
  | ColorSchemeKey;

/** This is an event, or a key written as a plain object, like a `TermKeyKey` in C. */
export type KeyLike =
  | Key
  | { readonly type: 'unicode'; readonly codepoint: number; readonly modifiers?: number }
  | { readonly type: 'function'; readonly number: number; readonly modifiers?: number }
  | { readonly type: 'keysym'; readonly sym: number; readonly modifiers?: number };

/** `parseChord` returns these parts of a chord. */
export interface Chord {
  /** Holds the chord, spelled in the same way as an event's `chord`. */
  readonly chord: string;
  /** Names the key without its modifiers. */
  readonly name: string;
  /** Holds the modifiers, as `Mod` bits. */
  readonly modifiers: number;
}
