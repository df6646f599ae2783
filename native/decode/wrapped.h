// Text and sequences whose characters come as keys, which is how a Windows console in
// win32-input-mode passes on what it does not know, and how tmux writes a newline in a paste.
#ifndef TK_DECODE_WRAPPED_H
#define TK_DECODE_WRAPPED_H

#include "rules.h"

/// How far a wrapped sequence has been read. Zeroed, none has begun.
typedef struct {
  uint8_t *bytes; // unwrapped
  size_t length, capacity;
  size_t scanned; // of the input
  int32_t high_surrogate;
  tk_progress progress;
} tk_wrapped;

static inline bool tk_wrapped_has_begun(const tk_wrapped *wrapped) {
  return wrapped->scanned || wrapped->progress.in_paste;
}

/// Reads the event that `scan` starts with. Its length counts the input, and the offset of its body
/// what tk_unwrap makes of that, which stays in `wrapped->bytes` until the next call.
tk_step tk_read_wrapped(tk_wrapped *wrapped, const tk_scan *scan, tk_event *event);

/// Writes the bytes with each record as its character, and returns how many: at most `length`.
/// In pasted text, an encoded tab, newline or return is unwrapped too.
size_t tk_unwrap(const uint8_t *bytes, size_t length, bool is_pasted, uint8_t *out);

#endif
