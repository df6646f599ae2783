export type {
  ColorSchemeKey,
  FocusKey,
  FunctionKey,
  Key,
  KeyLike,
  Keystroke,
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
export type { TermKeyEvents } from './input/emitter';
export { type GetkeyResult, Result } from './input/result';
export type { InputStream, OutputStream } from './input/stream-types';
export type { AbstractOptions, StreamOptions, TermKeyOptions } from './options';
export type { CurrentModes, Modes } from './terminal/modes';
export type { Queries, QueryOptions } from './terminal/queries';
export type { Color, Position } from './terminal/questions';
export { TermKey } from './termkey';
