// win32-input-mode as a whole: records, their repeats, and what comes wrapped in them.
#ifndef TK_DECODE_WIN32_H
#define TK_DECODE_WIN32_H

#include "win32_keys.h"
#include "wrapped.h"

/// Zeroed, nothing has come.
typedef struct {
  tk_win32_keyboard keyboard;
  tk_wrapped wrapped;
  tk_event repeated;
  int32_t repeats; // of `repeated`, still to be given
  int32_t debt;    // repeats that have been given, less what records have earned since
} tk_win32;

/// Whether `event`, as tk_dispatch gave it, may be a record.
static inline bool tk_may_be_win32(const tk_rules *rules, const tk_event *event) {
  return event->type == TK_TYPE_UNKNOWN_CSI && event->body.command == '_' &&
         rules->dialect == TK_DIALECT_DEFAULT;
}

/// Reads `scan` again if it starts with a record, or goes on with a wrapped sequence. A record that
/// is no event gives TK_TYPE_SWALLOWED.
tk_step tk_read_win32(tk_win32 *win32, const tk_scan *scan, tk_event *event);

#endif
