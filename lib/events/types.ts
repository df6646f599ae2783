/** The values of an event's `type`. */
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
/** The `type` of an event. */
export type KeyType = (typeof KeyType)[keyof typeof KeyType];

/** Node's `Buffer` where its types are installed, and else the `Uint8Array` that it is too. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer Buffer } }
  ? Buffer
  : Uint8Array;

/** What every event has. */
export interface KeyBase {
  /** `Mod` bits. */
  readonly modifiers: number;
  /** A fresh copy of the bytes that the event came from. */
  readonly raw: Bytes;
  /** When it arrived, on the scale of `performance.now()`. */
  readonly time: number;
  /**
   * Whether this is a press or repeat of any of the chords, as in `key.is('ctrl+c', 'esc')`.
   * @throws TypeError for a chord that cannot be parsed.
   */
  is(...chords: string[]): boolean;
  /** The fields, with `raw` in hexadecimal. */
  toJSON(): Record<string, unknown>;
  /** A key's chord, or a few words, with control characters escaped. */
  toString(): string;
}

/** The modifiers one by one. A key's are those of its chord: `A` has `shift`, and `?` has not. */
export interface ModifierFlags {
  readonly ctrl: boolean;
  readonly alt: boolean;
  readonly shift: boolean;
  readonly super: boolean;
  readonly hyper: boolean;
  readonly meta: boolean;
}

/** What the three types of keyboard event have. */
export interface KeystrokeBase extends KeyBase, ModifierFlags {
  /** The one name of this key press under every protocol, such as `ctrl+shift+up`. */
  readonly chord: string;
  /** The last part of `chord`, such as `up`. */
  readonly name: string;
  /** Only the kitty protocol tells repeats and releases. */
  readonly action: 'press' | 'repeat' | 'release';
  /** What the key types, or `''`. */
  readonly text: string;
  /** The code point that the key has with Shift, where the terminal tells. */
  readonly shifted?: number;
  /** The code point of the same physical key on a US keyboard, where the terminal tells. */
  readonly baseLayout?: number;
}

/** A key that stands for a character. */
export interface UnicodeKey extends KeystrokeBase {
  readonly type: 'unicode';
  /** Under `Flag.RAW`, one byte. */
  readonly codepoint: number;
  /** `codepoint` as a string, or with `graphemes` the whole cluster. For what the key types, see `text`. */
  readonly utf8: string;
}

/** F1, F2 and so on. */
export interface FunctionKey extends KeystrokeBase {
  readonly type: 'function';
  readonly number: number;
}

/** A key with a name, such as Enter or Page Up. */
export interface SymbolKey extends KeystrokeBase {
  readonly type: 'keysym';
  /** One of `Sym`. */
  readonly sym: number;
}

/** A click, a drag, a turn of the wheel, or a move with no button down. */
export interface MouseKey extends KeyBase, ModifierFlags {
  readonly type: 'mouse';
  /** `unknown` comes only with `compat`, for buttons that libtermkey does not know. */
  readonly event: 'press' | 'drag' | 'release' | 'move' | 'unknown';
  /** 1 to 3; the wheel up, down, left and right as 4 to 7; 8 to 11; or 0 for none or not told. */
  readonly button: number;
  /** Which way the wheel turned, if `button` is one of its four. */
  readonly wheel: 'up' | 'down' | 'left' | 'right' | undefined;
  /** 1, 2 or 3 for quick presses of a button in one cell, and for their releases; else 0. */
  readonly clicks: number;
  /** From 1. With `mousePixels` it follows from the window's size, or is 0 if that is unknown. */
  readonly line: number;
  /** From 1, like `line`. */
  readonly col: number;
  /** In pixels, with `mousePixels`. */
  readonly x?: number;
  /** In pixels, with `mousePixels`. */
  readonly y?: number;
}

/** Where the cursor is, from 1. */
export interface PositionKey extends KeyBase {
  readonly type: 'position';
  readonly line: number;
  readonly col: number;
}

/** The state of a terminal mode. */
export interface ModeReportKey extends KeyBase {
  readonly type: 'modereport';
  /** `'?'` for a DEC private mode, `''` for an ANSI one. */
  readonly initial: string;
  readonly mode: number;
  /** 0 not recognised, 1 set, 2 reset, 3 always set, 4 always reset. */
  readonly value: number;
}

/** A control string. */
export interface StringKey<Type extends 'dcs' | 'osc' | 'apc' = 'dcs' | 'osc' | 'apc'>
  extends KeyBase {
  readonly type: Type;
  /** What lies between the introducer and the terminator. */
  readonly body: string;
  /** It was cut off; or it was longer than `maxPayload`, and the rest was dropped. */
  readonly truncated: boolean;
}

/** A well-formed control sequence with no meaning that we know. */
export interface UnknownCsiKey extends KeyBase {
  readonly type: 'unknown-csi';
  /** One of `<=>?`, or `''`; `O` for an unknown SS3. */
  readonly initial: string;
  /** -1 where a number is left out. */
  readonly args: readonly number[];
  /** For each of `args`, the numbers that follow it after colons. */
  readonly subargs: readonly (readonly number[])[];
  /** Such as `$`, or `''`. */
  readonly intermediate: string;
  readonly final: string;
  /** It was cut off, and has no `final`; or it was longer than 64 KiB, and has no `args`. */
  readonly truncated: boolean;
}

/** A bracketed paste. */
export interface PasteKey extends KeyBase {
  readonly type: 'paste';
  /** As it was pasted, line ends and control characters included. */
  readonly text: string;
  /** False for each piece but the last of a paste beyond `maxPayload`, and after a timeout. */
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
  /** In pixels, where known. */
  readonly width?: number;
  /** In pixels, where known. */
  readonly height?: number;
}

/** The terminal changed between dark and light. */
export interface ColorSchemeKey extends KeyBase {
  readonly type: 'color-scheme';
  readonly scheme: 'dark' | 'light';
}

/** An event from the keyboard. */
export type Keystroke = UnicodeKey | FunctionKey | SymbolKey;

/** Any event. It narrows on `type`. */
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

/** An event, or a key written out by hand as a C program would fill a `TermKeyKey`. */
export type KeyLike =
  | Key
  | { readonly type: 'unicode'; readonly codepoint: number; readonly modifiers?: number }
  | { readonly type: 'function'; readonly number: number; readonly modifiers?: number }
  | { readonly type: 'keysym'; readonly sym: number; readonly modifiers?: number };
