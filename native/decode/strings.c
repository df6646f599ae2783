// DCS, OSC and APC: an introducer, a body, and ESC \ (or for OSC, BEL).
#include "../keys/utf8.h"
#include "families.h"

enum { C1_ST = 0x9c };

/// Whether `byte` can be part of the body, at `index`.
static inline bool belongs(const tk_scan *scan, uint8_t byte, size_t index) {
  tk_progress *progress = scan->progress;
  const tk_rules *rules = scan->rules;
  if (byte < 0x80) {
    progress->continuations = 0;
    if (byte >= 0x20 && byte != TK_DEL) return true;
    // ECMA-48 allows these, but straight after Alt+] they are more likely typed.
    return byte >= TK_BS && byte <= '\r' && (index > 0 || tk_is_compat(rules));
  }
  if (tk_is_foreign(rules)) return !tk_is_c1(rules, byte);
  // Within a UTF-8 character, a C1 byte is no control code.
  if (progress->continuations && tk_is_continuation(byte)) {
    progress->continuations--;
    return true;
  }
  progress->continuations = (uint8_t)(tk_utf8_length(byte) - 1);
  return !tk_is_c1(rules, byte);
}

static size_t terminator_length(const uint8_t *bytes, size_t available, int type) {
  if (available == 0) return 0;
  if (bytes[0] == C1_ST || (bytes[0] == TK_BEL && type == TK_TYPE_OSC)) return 1;
  return available > 1 && bytes[0] == TK_ESC && bytes[1] == '\\' ? 2 : 0;
}

bool tk_string_is_terminals(const tk_rules *rules, int type, const uint8_t *body, size_t length) {
  if (length == 0 || tk_is_compat(rules)) return false;
  size_t digits = 0;
  while (digits < length && tk_is_digit(body[digits])) digits++;
  // Less will do when a reply is due.
  bool awaited = rules->expects & TK_EXPECT_REPLIES;
  // Kitty's graphics: G i = 1
  if (type == TK_TYPE_APC) return body[0] == 'G' && (length > 2 ? body[2] == '=' : awaited);
  if (digits == length) return awaited;
  uint8_t next = body[digits];
  if (type == TK_TYPE_OSC) return digits > 0 && next == ';';
  // 1 $ r for a setting, 1 + r for a capability, 1 ! ~ for a checksum; > | and ! | for a name
  if (digits > 0) return next == '$' || next == '+' || next == '!';
  return (next == '>' || next == '!') && (length > 1 ? body[1] == '|' : awaited);
}

tk_step tk_read_string(const tk_scan *scan, size_t start, int type, tk_event *event) {
  tk_progress *progress = scan->progress;
  const uint8_t *body = scan->bytes + start;
  size_t available = scan->length - start, limit = scan->rules->max_payload;

  size_t length = progress->scanned;
  while (length < available && belongs(scan, body[length], length)) length++;
  progress->scanned = length;
  progress->overflowed |= length > limit;

  size_t left = available - length;
  if (!scan->force && (left == 0 || (left == 1 && body[length] == TK_ESC))) {
    if (left == 0 && length > limit) {
      progress->excess = length - limit;
      progress->scanned = limit;
    }
    return length == 0 ? TK_STEP_IN_KEY : TK_STEP_IN_SEQUENCE;
  }

  size_t terminator = terminator_length(body + length, left, type);
  size_t end = start + length + terminator;
  if (!terminator) {
    if (!progress->overflowed && !tk_string_is_terminals(scan->rules, type, body, length))
      return tk_abandon(scan, start, length, event);
    // An ESC at the very end is the first half of the terminator.
    bool half_ended = left == 1 && body[length] == TK_ESC;
    if (!tk_is_compat(scan->rules)) end = half_ended ? end + 1 : tk_cut_end(scan, end);
  }
  tk_event_set(event, type, (int32_t)start, 0);
  event->body.length = (int32_t)(progress->overflowed ? limit : length);
  if (progress->overflowed || !terminator) event->flags |= TK_EVENT_PARTIAL;
  event->flags |= tk_payload_flag(scan->rules);
  return tk_finish(event, end);
}
