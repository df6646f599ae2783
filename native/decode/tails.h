// On a slow link a sequence may time out, and its tail come later. This puts the two together
// again, so that the tail is not taken for typing.
#ifndef TK_DECODE_TAILS_H
#define TK_DECODE_TAILS_H

#include "rules.h"

/// The start of a sequence that was forced.
typedef struct {
  uint8_t bytes[96];
  uint8_t length; // 0 for none
  bool shortened; // it was longer
  bool is_fresh;  // all that is pending came in one burst, soon after it; only a clock can tell
} tk_head;

/// `event` was forced, and took all of `scan`.
void tk_head_keep(tk_head *head, const tk_scan *scan, const tk_event *event);

typedef enum { TK_TAIL_NO, TK_TAIL_YES, TK_TAIL_TOO_SOON } tk_tail;

/// Whether `scan` goes on from `head`, as something that the terminal is expected to send.
tk_tail tk_head_judge(const tk_head *head, const tk_scan *scan);

#endif
