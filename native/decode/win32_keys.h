// The key that a win32-input-mode record stands for, with the chord that other protocols give it.
#ifndef TK_DECODE_WIN32_KEYS_H
#define TK_DECODE_WIN32_KEYS_H

#include "rules.h"
#include "win32_record.h"

/// What one record leaves for the next.
typedef struct {
  int32_t high_surrogate;
  int32_t held_key;
} tk_win32_keyboard;

/// Returns false if the record is no event. It leaves the event's length alone.
bool tk_win32_key(const tk_rules *rules, tk_win32_keyboard *keyboard, const tk_win32_record *record,
                  tk_event *event);

#endif
