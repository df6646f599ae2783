export { type EncodeOptions, encode, formatChord, parseChord } from './events/functions';
export type {
  Chord,
  ColorSchemeKey,
  FocusKey,
  FunctionKey,
  Key,
  KeyLike,
  Keystroke,
  Matched,
  ModeReportKey,
  MouseKey,
  PasteKey,
  PositionKey,
  ResizeKey,
  StringKey,
  SymbolKey,
  UnicodeKey,
  UnknownCsiKey,
} from './events/types';
export { KeyType } from './events/types';
export { Canon, Flag, Format, Kitty, Mod, Sym } from './generated/constants';
export type { BatchOptions } from './input/iterator';
export type { TermKeyEvents } from './input/listeners';
export type { InputStream, OutputStream } from './input/stream-types';
export type { HeldNames } from './instance/held-names';
export type { CurrentModes, CustomMode, Modes } from './instance/modes';
export type { AbstractOptions, StreamOptions, TermKeyOptions } from './instance/options';
export { type GetkeyResult, Result } from './instance/result';
export type { KeyboardSupport, Queries, QueryOptions } from './query/methods';
export type { Color, PixelSize, Position } from './query/queries';
export { TermKey } from './termkey';
