// Quick ways to the commonest events. Each gives just what tk_dispatch would, or declines.
#ifndef TK_DECODE_SHORTCUTS_H
#define TK_DECODE_SHORTCUTS_H

#include "../os/compiler.h"
#include "rules.h"
#include <string.h>

/// The shortcuts read words, so they need this many bytes. With fewer, speed is of no concern.
enum { TK_SHORTCUT_BYTES = 32, TK_MEMO_BITS = 11 };

/// People press the same few keys again and again, so a key of up to eight bytes is decoded once.
typedef struct {
  uint64_t bytes;
  int32_t code;
  uint8_t length, type, modifiers, flags;
} tk_memo;

/// To be zeroed whenever the rules change.
typedef struct {
  tk_memo memos[1 << TK_MEMO_BITS];
  bool reads_sgr_mouse; // it has been seen that no terminfo key starts as those reports do
} tk_shortcuts;

/// Where the key that `word` starts with would end. It has no branches, as input is unpredictable.
static inline unsigned tk_guess_length(uint64_t word) {
  unsigned first = word & 0xff, second = word >> 8 & 0xff;
  unsigned character = 1 + (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0);
  // Of the bytes after an introducer, only the final one has bit 6 set.
  uint64_t finals = (word & TK_EACH_BYTE(0x40) & ~UINT64_C(0xffff)) | UINT64_C(1) << 63;
  unsigned sequence = tk_trailing_zeros(finals) / 8 + 1;
  unsigned is_escape = first == TK_ESC,
           is_sequence = is_escape & ((second == '[') | (second == 'O'));
  return character + is_escape + ((0 - is_sequence) & (sequence - 2));
}

/// Fills `memo` if the first `length` bytes are one plain key whatever follows them.
bool tk_memorise(const tk_rules *rules, const uint8_t *bytes, unsigned length, tk_memo *memo);

bool tk_quick_sgr_mouse(tk_shortcuts *shortcuts, const tk_rules *rules, const uint8_t *bytes,
                        tk_event *event);

static inline bool tk_take_shortcut(tk_shortcuts *shortcuts, const tk_rules *rules,
                                    const uint8_t *bytes, tk_event *event) {
  uint64_t word = tk_load_word(bytes);
  if ((word & 0xffffff) == ('<' << 16 | '[' << 8 | TK_ESC))
    return tk_quick_sgr_mouse(shortcuts, rules, bytes, event);
  unsigned length = tk_guess_length(word);
  word <<= 64 - 8 * length;
  tk_memo *memo =
      &shortcuts->memos[(word ^ word >> 29) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - TK_MEMO_BITS)];
  if (memo->bytes != word || memo->length != length) {
    if (!tk_memorise(rules, bytes, length, memo)) return false;
    memo->bytes = word;
  }
  tk_event_set(event, memo->type, memo->code, memo->modifiers);
  event->flags = memo->flags;
  event->length = (int32_t)length;
  return true;
}

#endif
