// win32-input-mode: a Windows key record as CSI Vk ; Sc ; Uc ; Kd ; Cs ; Rc _
#ifndef TK_DECODE_WIN32_RECORD_H
#define TK_DECODE_WIN32_RECORD_H

#include "../keys/event.h"

typedef struct {
  int32_t key, unit, state, count; // virtual key, UTF-16 unit, control state, repeats
  bool down;
} tk_win32_record;

enum {
  TK_WIN32_RIGHT_ALT = 1,
  TK_WIN32_LEFT_ALT = 2,
  TK_WIN32_RIGHT_CTRL = 4,
  TK_WIN32_LEFT_CTRL = 8,
  TK_WIN32_ALT = TK_WIN32_LEFT_ALT | TK_WIN32_RIGHT_ALT,
  TK_WIN32_CTRL = TK_WIN32_LEFT_CTRL | TK_WIN32_RIGHT_CTRL,
  TK_WIN32_SHIFT = 16,
  TK_WIN32_NUM_LOCK = 32,
  TK_WIN32_CAPS_LOCK = 128,
  TK_WIN32_ENHANCED = 256,
  TK_VK_ALT = 18,
};

/// Returns the length of the record that `bytes` starts with; 0 if there is none; or -1 if there
/// may be when more has come.
int tk_win32_read_record(const uint8_t *bytes, size_t available, tk_win32_record *record);

/// Whether the record types its unit. Alt with keypad digits does that when Alt is let go.
static inline bool tk_win32_types(const tk_win32_record *record) {
  return record->unit && (record->down || record->key == TK_VK_ALT);
}

/// The character that a record types, or 0. `high` holds the first half of a surrogate pair.
int32_t tk_win32_character(const tk_win32_record *record, int32_t *high);

#endif
