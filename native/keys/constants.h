// The public numbers. scripts/generate.mts turns each `typescript:` enum into its twin.
#ifndef TK_KEYS_CONSTANTS_H
#define TK_KEYS_CONSTANTS_H

/// Control flags, combined with `|`.
enum { // typescript: public Flag
  /// Report C0 bytes as Ctrl with a letter, not as Tab, Enter or Escape.
  TK_FLAG_NOINTERPRET = 1 << 0,
  /// Report keypad keys as the characters that they type.
  TK_FLAG_CONVERTKP = 1 << 1,
  /// Each byte is one character.
  TK_FLAG_RAW = 1 << 2,
  /// Input is UTF-8. Overrides `RAW`.
  TK_FLAG_UTF8 = 1 << 3,
  /// Leave the terminal's termios settings alone.
  TK_FLAG_NOTERMIOS = 1 << 4,
  /// The same as `Canon.SPACESYMBOL`.
  TK_FLAG_SPACESYMBOL = 1 << 5,
  /// Ctrl+C is a key, and raises no SIGINT.
  TK_FLAG_CTRLC = 1 << 6,
  /// A signal ends a blocking wait with `EINTR`.
  TK_FLAG_EINTR = 1 << 7,
  /// Do nothing to the terminal until `start()`.
  TK_FLAG_NOSTART = 1 << 8,
};

/// Canonicalisation flags, combined with `|`.
enum { // typescript: public Canon
  /// Space is `Sym.SPACE`, not U+0020.
  TK_CANON_SPACESYMBOL = 1 << 0,
  /// `Sym.DEL` becomes `Sym.BACKSPACE`.
  TK_CANON_DELBS = 1 << 1,
};

/// The bits of an event's `modifiers`.
enum { // typescript: public Mod
  /// Shift.
  TK_MOD_SHIFT = 1 << 0,
  /// Alt, or Option.
  TK_MOD_ALT = 1 << 1,
  /// Control.
  TK_MOD_CTRL = 1 << 2,
  /// The Windows or Command key.
  TK_MOD_SUPER = 1 << 3,
  /// Hyper.
  TK_MOD_HYPER = 1 << 4,
  /// Meta, where it is not the Alt key.
  TK_MOD_META = 1 << 5,
  /// Caps Lock is on. Never part of a chord.
  TK_MOD_CAPSLOCK = 1 << 6,
  /// Num Lock is on. Never part of a chord.
  TK_MOD_NUMLOCK = 1 << 7,
};
#define TK_LOCKS (TK_MOD_CAPSLOCK | TK_MOD_NUMLOCK)

/// How `strfkey` writes a key and `strpkey` reads one, combined with `|`.
enum { // typescript: public Format
  /// `Shift-`, not `S-`.
  TK_FORMAT_LONGMOD = 1 << 0,
  /// `^X`, not `C-x`.
  TK_FORMAT_CARETCTRL = 1 << 1,
  /// Alt is called Meta.
  TK_FORMAT_ALTISMETA = 1 << 2,
  /// Angle brackets around all but plain characters.
  TK_FORMAT_WRAPBRACKET = 1 << 3,
  /// A space after each modifier, not a hyphen.
  TK_FORMAT_SPACEMOD = 1 << 4,
  /// Modifiers in lower case.
  TK_FORMAT_LOWERMOD = 1 << 5,
  /// `page down`, not `PageDown`.
  TK_FORMAT_LOWERSPACE = 1 << 6,
  /// A mouse event ends in ` @ (col,line)`.
  TK_FORMAT_MOUSE_POS = 1 << 8,
  /// As in `<M-C-PageDown>`.
  TK_FORMAT_VIM = TK_FORMAT_ALTISMETA | TK_FORMAT_WRAPBRACKET,
  /// As in `meta ctrl page down`.
  TK_FORMAT_URWID = TK_FORMAT_LONGMOD | TK_FORMAT_ALTISMETA | TK_FORMAT_SPACEMOD |
                    TK_FORMAT_LOWERMOD | TK_FORMAT_LOWERSPACE,
};

/// The bits of the kitty keyboard protocol, for the `keyboard` mode.
enum { // typescript: public Kitty
  /// Escape, Alt and Ctrl chords have sequences of their own.
  TK_KITTY_DISAMBIGUATE = 1 << 0,
  /// Repeats and releases are reported.
  TK_KITTY_ACTIONS = 1 << 1,
  /// Shifted and base-layout keys are reported.
  TK_KITTY_ALTERNATES = 1 << 2,
  /// Every key is a sequence, modifier keys included.
  TK_KITTY_ALL_KEYS = 1 << 3,
  /// With `ALL_KEYS`, the text that a key types is reported.
  TK_KITTY_TEXT = 1 << 4,
  /// All of the above.
  TK_KITTY_ALL = 31,
};

enum {
  TK_SYM_UNKNOWN = -1,
  TK_SYM_NONE = 0,
#define TK_SYMBOL(id, number, name) TK_SYM_##id = number,
#define TK_NEW_SYMBOL TK_SYMBOL
#include "symbols.def"
};

/// What the keys from KP0 to KPEquals type.
#define TK_KEYPAD_CHARACTERS "0123456789\r+-*/,.=" // typescript: KEYPAD_CHARACTERS

/// Greek starts here. Below it every letter is Latin, and a shortcut means the letter itself.
#define TK_FIRST_NON_LATIN 0x370 // typescript: FIRST_NON_LATIN

#endif
