export type { BatchOptions } from './delivery/iterator';
export type { TermKeyEvents } from './delivery/listeners';
export { type Chord, type EncodeOptions, encode, parseChord } from './events/functions';
export type {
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
export { type GetkeyResult, Result } from './instance/result';
export type { AbstractOptions, StreamOptions, TermKeyOptions } from './options';
export type { InputStream, OutputStream } from './sources/stream-types';
export type { CurrentModes, CustomMode, Modes } from './terminal/modes';
export type { KeyboardSupport, Queries, QueryOptions } from './terminal/queries';
export type { Color, PixelSize } from './terminal/query-questions';
export type { Position } from './terminal/questions';
export { TermKey } from './termkey';
