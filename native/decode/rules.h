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
  /// Pending bytes that are a key as they stand: ESC, a bare introducer, part of a character.
  TK_STEP_IN_KEY = 2,
  TK_STEP_IN_SEQUENCE = 3,
  TK_STEP_IN_PASTE = 4,
} tk_step;

typedef struct {
  tk_dialect dialect;
  int flags, canon;
  tk_keymap keymap;
  size_t max_payload;
  int positions_asked; // while above 0, `CSI 1;2 R` is a position and not Shift+F3
  bool mouse_pixels;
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

enum { TK_BEL = 0x07, TK_BS = 0x08, TK_ESC = 0x1b, TK_DEL = 0x7f };

static inline bool tk_is_compat(const tk_rules *rules) {
  return rules->dialect == TK_DIALECT_COMPAT;
}

static inline tk_step tk_finish(tk_event *event, size_t length) {
  event->length = (int32_t)length;
  return TK_STEP_EVENT;
}

#endif
