#include "wrapped.h"
#include "../keys/utf8.h"
#include "dispatch.h"
#include "win32_record.h"
#include <stdlib.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4, LONGEST_KEY = 16, SLACK = 4096 };

/// One record, or one byte that is part of none.
typedef struct {
  int length; // -1 if more must come to tell
  bool is_record, is_real_key;
  char text[LONGEST_CHARACTER + 1];
  size_t text_length;
} unit;

static unit read_unit(const uint8_t *bytes, size_t available, bool is_all, int32_t *high) {
  tk_win32_record record;
  unit found = {.length = tk_win32_read_record(bytes, available, &record)};
  if (found.length < 0 && !is_all) return found;
  if (found.length <= 0) return (unit){.length = 1, .text = {(char)bytes[0]}, .text_length = 1};
  int32_t code = tk_win32_character(&record, high);
  found.is_record = true;
  found.is_real_key = record.key != 0 && record.down;
  if (code) tk_utf8_write(code, found.text);
  found.text_length = strlen(found.text);
  return found;
}

/// Reads a key such as CSI 106;5 u, and returns its length or 0.
static size_t read_white_space(const uint8_t *bytes, size_t available, uint8_t *out) {
  static const tk_rules rules = {.flags = TK_FLAG_UTF8 | TK_FLAG_NOINTERPRET};
  tk_progress progress = {0};
  tk_scan scan = {&rules, &progress, bytes, available < LONGEST_KEY ? available : LONGEST_KEY,
                  false};
  tk_event key;
  if (available < 2 || bytes[1] != '[' || tk_dispatch(&scan, &key) != TK_STEP_EVENT ||
      key.type != TK_TYPE_UNICODE || key.flags != TK_EVENT_ENCODED ||
      key.modifiers != TK_MOD_CTRL ||
      (key.key.code != 'i' && key.key.code != 'j' && key.key.code != 'm'))
    return 0;
  *out = key.key.code & 0x1f;
  return (size_t)key.length;
}

size_t tk_unwrap(const uint8_t *bytes, size_t length, bool is_pasted, uint8_t *out) {
  size_t written = 0;
  int32_t high = 0;
  for (size_t at = 0; at < length;) {
    size_t key = is_pasted && bytes[at] == TK_ESC
                     ? read_white_space(bytes + at, length - at, out + written)
                     : 0;
    if (key) {
      at += key;
      written++;
      continue;
    }
    unit next = read_unit(bytes + at, length - at, true, &high);
    memcpy(out + written, next.text, next.text_length);
    written += next.text_length;
    at += (size_t)next.length;
  }
  return written;
}

static bool add(tk_wrapped *wrapped, const unit *next) {
  if (wrapped->capacity - wrapped->length < LONGEST_CHARACTER) {
    uint8_t *grown = realloc(wrapped->bytes, 2 * wrapped->capacity + 64);
    if (!grown) return false;
    wrapped->bytes = grown;
    wrapped->capacity = 2 * wrapped->capacity + 64;
  }
  memcpy(wrapped->bytes + wrapped->length, next->text, next->text_length);
  wrapped->length += next->text_length;
  wrapped->scanned += (size_t)next->length;
  return true;
}

static tk_step read_unwrapped(tk_wrapped *wrapped, const tk_rules *rules, bool force,
                              tk_event *event) {
  if (wrapped->length == 0) return TK_STEP_IN_PASTE; // between two pieces
  tk_scan scan = {rules, &wrapped->progress, wrapped->bytes, wrapped->length, force};
  tk_step step = tk_dispatch(&scan, event);
  wrapped->progress.excess = 0;
  return step;
}

/// How much of the input makes the first `length` unwrapped bytes.
static size_t wrapped_length(const tk_wrapped *wrapped, const uint8_t *bytes, size_t length) {
  if (length == wrapped->length) return wrapped->scanned;
  size_t at = 0;
  int32_t high = 0;
  for (size_t made = 0; made < length;) {
    unit next = read_unit(bytes + at, wrapped->scanned - at, true, &high);
    made += next.text_length;
    at += (size_t)next.length;
  }
  return at;
}

static tk_step finish(tk_wrapped *wrapped, const tk_scan *scan, tk_event *event) {
  size_t length = wrapped_length(wrapped, scan->bytes, (size_t)event->length);
  wrapped->progress = (tk_progress){.in_paste = wrapped->progress.in_paste};
  wrapped->length = wrapped->scanned = 0;
  wrapped->high_surrogate = 0;
  event->flags |= TK_EVENT_WRAPPED;
  return tk_finish(event, length);
}

/// A paste is not cut within what may be its closing bracket, unless that never ends.
static bool is_too_long(const tk_wrapped *wrapped, const tk_rules *rules) {
  size_t recent = wrapped->length < 5 ? wrapped->length : 5, limit = rules->max_payload + SLACK;
  return wrapped->scanned > limit &&
         (wrapped->scanned > limit + SLACK || recent == 0 ||
          !memchr(wrapped->bytes + wrapped->length - recent, TK_ESC, recent));
}

tk_step tk_read_wrapped(tk_wrapped *wrapped, const tk_scan *scan, tk_event *event) {
  tk_rules rules = *scan->rules;
  rules.flags |= TK_FLAG_UTF8;
  tk_step step = wrapped->scanned || wrapped->progress.in_paste
                     ? read_unwrapped(wrapped, &rules, false, event)
                     : TK_STEP_IN_KEY;
  bool paste_goes_on = false;
  while (step != TK_STEP_EVENT) {
    size_t left = scan->length - wrapped->scanned;
    if (is_too_long(wrapped, &rules)) {
      paste_goes_on = step == TK_STEP_IN_PASTE;
      break;
    }
    if (left == 0 && scan->force) break;
    if (left == 0) return step;
    unit next =
        read_unit(scan->bytes + wrapped->scanned, left, scan->force, &wrapped->high_surrogate);
    if (next.length < 0) return step;
    // Only a paste holds anything but the console's own characters.
    bool belongs = step == TK_STEP_IN_PASTE || (next.is_record && !next.is_real_key);
    if (!belongs || !add(wrapped, &next)) break;
    if (next.text_length) step = read_unwrapped(wrapped, &rules, false, event);
  }
  if (step != TK_STEP_EVENT && read_unwrapped(wrapped, &rules, true, event) != TK_STEP_EVENT) {
    tk_event_set(event, TK_TYPE_SWALLOWED, 0, 0);
    wrapped->progress.in_paste = false;
    if (wrapped->scanned == 0) wrapped->scanned = 1; // memory is out, and we must move on
  }
  wrapped->progress.in_paste |= paste_goes_on;
  return finish(wrapped, scan, event);
}
