// What steers decoding, and what the steps of the decoder have in common.
#ifndef TK_DECODE_RULES_H
#define TK_DECODE_RULES_H

#include "../keys/event.h"
#include "keymap.h"

typedef enum { // typescript: Dialect
  /// What the user pressed.
  TK_DIALECT_DEFAULT = 0,
  /// The events of libtermkey 0.22.
  TK_DIALECT_COMPAT = 1,
  /// Terminfo's keys as function events that hold curses codes; all else as single bytes.
  TK_DIALECT_CURSES = 2,
} tk_dialect;

/// How a step ended: with an event, with no input, or in need of more.
typedef enum { // typescript: Step
  TK_STEP_EVENT = 0,
  TK_STEP_EMPTY = 1,
  /// Pending bytes that are a key as they stand: ESC, or a bare introducer.
  TK_STEP_IN_KEY = 2,
  TK_STEP_IN_SEQUENCE = 3,
  TK_STEP_IN_PASTE = 4,
} tk_step;

/// What the terminal has been asked to send.
enum {
  TK_EXPECT_MOUSE = 1 << 0,
  TK_EXPECT_PASTE = 1 << 1,
  TK_EXPECT_FOCUS = 1 << 2,
  TK_EXPECT_RESIZE = 1 << 3,
  TK_EXPECT_COLOR_SCHEME = 1 << 4,
  TK_EXPECT_KEYS = 1 << 5,
  TK_EXPECT_REPLIES = 1 << 6,
};

/// A charset other than UTF-8 is known only by its shape. For each byte from 0x80 on, that is the
/// length of a character that starts with it, or 0 for a control code, and these bits.
enum { // typescript: Lead
  TK_LEAD_LENGTH = 3,
  /// Bytes from 0x40 to 0x7e may follow it.
  TK_LEAD_ASCII_FOLLOWS = 4,
  /// If a digit follows it, the character has four bytes.
  TK_LEAD_DIGIT_FOLLOWS = 8,
};

typedef struct {
  tk_dialect dialect;
  int flags, canon;
  tk_keymap keymap;
  size_t max_payload;
  int positions_asked; // while above 0, `CSI 1;2 R` is a position and not Shift+F3
  int expects;         // TK_EXPECT_ bits
  int kitty;           // the TK_KITTY_ bits that were asked for
  bool mouse_pixels;
  bool mouse_utf8;     // the numbers after `CSI M` are characters, as under mode 1005
  bool erases_with_bs; // so says termios
  bool has_charset;    // `leads` holds, unless TK_FLAG_UTF8 is set
  uint8_t leads[128];
} tk_rules;

/// How far an unfinished sequence has been read, so that no byte is read again for each new one.
typedef struct {
  size_t scanned;        // bytes of the body that do not end it
  size_t paste_scanned;  // the same for a paste, whose opening bracket is a body too
  size_t excess;         // bytes at the end of the input that the owner is to drop
  bool begun;            // any of this may be set
  bool overflowed;       // some were dropped
  bool in_paste;         // a piece of a paste has been delivered, and the rest follows
  uint8_t continuations; // still due in a string's current UTF-8 character
} tk_progress;

/// The input of one step, from the first byte of the event on.
typedef struct {
  const tk_rules *rules;
  tk_progress *progress;
  const uint8_t *bytes;
  size_t length; // at least 1
  bool force;    // no more is coming
} tk_scan;

enum { TK_BEL = 0x07, TK_BS = 0x08, TK_CAN = 0x18, TK_SUB = 0x1a, TK_ESC = 0x1b, TK_DEL = 0x7f };

static inline bool tk_is_compat(const tk_rules *rules) {
  return rules->dialect == TK_DIALECT_COMPAT;
}

static inline bool tk_is_foreign(const tk_rules *rules) {
  return rules->has_charset && !(rules->flags & TK_FLAG_UTF8);
}

/// Whether a byte from 0x80 on is a control code, and no part of text.
static inline bool tk_is_c1(const tk_rules *rules, uint8_t byte) {
  if (tk_is_foreign(rules)) return rules->leads[byte - 0x80] == 0;
  return byte < 0xa0 && (tk_is_compat(rules) || !(rules->flags & TK_FLAG_UTF8));
}

/// The flag that says how the bytes of a payload are to be read.
static inline int tk_payload_flag(const tk_rules *rules) {
  return rules->flags & TK_FLAG_UTF8 ? 0 : rules->has_charset ? TK_EVENT_FOREIGN : TK_EVENT_BYTES;
}

/// Whether ESC and this start a CSI, an OSC, a DCS or an APC.
static inline bool tk_is_introducer(uint8_t byte) {
  return byte == '[' || byte == ']' || byte == 'P' || byte == '_';
}

static inline tk_step tk_finish(tk_event *event, size_t length) {
  event->length = (int32_t)length;
  return TK_STEP_EVENT;
}

#endif
