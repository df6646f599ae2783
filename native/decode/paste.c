// CSI 200 ~ text CSI 201 ~, where the text is any bytes at all.
#include "../keys/utf8.h"
#include "families.h"
#include <string.h>

static const char closing[] = "\033[201~";
enum { CLOSING_LENGTH = sizeof closing - 1, LONGEST_CHARACTER = 4 };

/// The first place from `at` on where the closing bracket starts, or may yet turn out to.
static size_t find_closing(const uint8_t *text, size_t at, size_t available, size_t stop) {
  for (; at < stop; at++) {
    const uint8_t *found = memchr(text + at, TK_ESC, stop - at);
    if (!found) break;
    at = (size_t)(found - text);
    size_t left = available - at;
    if (memcmp(found, closing, left < CLOSING_LENGTH ? left : CLOSING_LENGTH) == 0) return at;
  }
  return stop;
}

/// A piece ends between characters, so that the pieces' texts add up to the whole.
static size_t piece_length(const tk_rules *rules, const uint8_t *text, size_t limit) {
  if (tk_is_foreign(rules)) {
    size_t at = 0;
    for (size_t next; at < limit && (next = tk_foreign_length(rules, text + at, limit - at));)
      at += next;
    return at;
  }
  for (size_t back = 0; back < LONGEST_CHARACTER; back++)
    if (!tk_is_continuation(text[limit - back])) return limit - back;
  return limit;
}

tk_step tk_read_paste(const tk_scan *scan, size_t start, tk_event *event) {
  tk_progress *progress = scan->progress;
  const uint8_t *text = scan->bytes + start;
  size_t available = scan->length - start, limit = scan->rules->max_payload;
  if (limit < LONGEST_CHARACTER) limit = LONGEST_CHARACTER;

  size_t stop = available <= limit ? available : limit + 1;
  size_t length = find_closing(text, progress->paste_scanned, available, stop);
  progress->paste_scanned = length;
  bool closed = length <= limit && available - length >= CLOSING_LENGTH;
  if (!closed && length <= limit) {
    if (!scan->force) return TK_STEP_IN_PASTE;
    length = available;
  }
  progress->in_paste = length > limit;
  if (progress->in_paste) length = piece_length(scan->rules, text, limit);

  tk_event_set(event, TK_TYPE_PASTE, (int32_t)start, 0);
  event->body.length = (int32_t)length;
  if (!closed) event->flags |= TK_EVENT_PARTIAL;
  if (scan->rules->expects & TK_EXPECT_KEYS) event->flags |= TK_EVENT_ENCODED;
  event->flags |= tk_payload_flag(scan->rules);
  return tk_finish(event, start + length + (closed ? CLOSING_LENGTH : 0));
}
