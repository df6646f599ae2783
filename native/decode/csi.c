// Finds where a CSI sequence ends, and then hands it to the family that knows its meaning.
#include "families.h"
#include <string.h>

enum { PASTE_START = 200, MODIFY_OTHER_KEYS = 27, LONGEST_BROKEN_MOUSE = 64 };

static bool interpret(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  if (csi->irregular) return false;
  if (csi->final >= 'j' && csi->final <= 'y' && csi->count == 2 && tk_mintty_key(rules, csi, event))
    return true;
  if (csi->final == 'M' || csi->final == 'm') return tk_mouse_report(rules, csi, event);
  if (csi->negative) return false;
  if (csi->initial || csi->intermediate) return tk_status_report(rules, csi, event);
  switch (csi->final) {
  case 'u': return tk_kitty_key(rules, csi, event);
  case '~':
    if (tk_csi_arg(csi, 0, 0) == MODIFY_OTHER_KEYS) return tk_modified_other_key(rules, csi, event);
    break;
  case 'I':
  case 'O':
  case 'R':
  case 't':
    if (tk_status_report(rules, csi, event)) return true;
    break;
  }
  return tk_special_key(rules, csi, event);
}

static tk_step unknown(const tk_csi *csi, size_t start, size_t body_length, tk_event *event) {
  tk_event_set(event, TK_TYPE_UNKNOWN_CSI, (int32_t)start, 0);
  event->body.length = (int32_t)body_length;
  event->body.command = csi->intermediate << 16 | csi->initial << 8 | csi->final;
  return tk_finish(event, start + body_length + 1);
}

/// Only the first byte of the body counts, so that the event is the same however it was split.
static tk_step truncated(const tk_scan *scan, size_t start, size_t body_length, tk_event *event) {
  size_t end = start + body_length;
  tk_csi csi;
  tk_csi_read_body(scan->bytes + start, 1, &csi);
  if (end < scan->length && tk_is_csi_final(scan->bytes[end]))
    csi.final = scan->bytes[end++];
  else if (!tk_is_compat(scan->rules))
    end = tk_cut_end(scan, end);
  unknown(&csi, start, TK_MAX_CSI_BODY, event);
  event->flags = TK_EVENT_PARTIAL;
  return tk_finish(event, end);
}

/// Makes an unknown CSI of one whose `body_length` bytes were cut off at `at`.
static tk_step cut(const tk_scan *scan, size_t start, size_t body_length, size_t at,
                   tk_event *event) {
  tk_csi csi;
  tk_csi_read_body(scan->bytes + start, body_length, &csi);
  unknown(&csi, start, body_length, event);
  event->flags = TK_EVENT_PARTIAL;
  return tk_finish(event, tk_cut_end(scan, at));
}

/// Returns where the three numbers after the M end, or 0 if they have not all come.
static size_t read_x10_data(const tk_scan *scan, size_t at, int32_t data[3]) {
  for (int i = 0; i < 3; i++) {
    if (at == scan->length) return 0;
    data[i] = scan->bytes[at++];
    // Mode 1005 sends a number from 128 on as two bytes of UTF-8.
    if (!scan->rules->mouse_utf8 || data[i] < 0xc2 || data[i] > 0xdf) continue;
    if (at == scan->length) return scan->force && i == 2 ? at : 0;
    if ((scan->bytes[at] & 0xc0) == 0x80)
      data[i] = (data[i] & 0x1f) << 6 | (scan->bytes[at++] & 0x3f);
  }
  return at;
}

static tk_step read_x10_mouse(const tk_scan *scan, size_t start, tk_event *event) {
  int32_t data[3];
  size_t end = read_x10_data(scan, start + 1, data);
  if (!end) {
    bool is_terminals = !tk_is_compat(scan->rules) && (scan->rules->expects & TK_EXPECT_MOUSE);
    return scan->force && is_terminals ? cut(scan, start, 0, scan->length, event)
                                       : tk_unfinished(scan, start, event);
  }
  tk_x10_mouse(scan->rules, data, event);
  return tk_finish(event, end);
}

/// With a parameter or a private byte it can only be a terminal's. Else a person typed it.
static tk_step give_up(const tk_scan *scan, size_t start, size_t body_length, tk_event *event) {
  bool is_terminals = body_length > 0 && scan->bytes[start] >= '0' && !tk_is_compat(scan->rules);
  return is_terminals ? cut(scan, start, body_length, start + body_length, event)
                      : tk_abandon(scan, start, body_length, event);
}

static tk_step await_final(const tk_scan *scan, size_t start, tk_event *event) {
  tk_progress *progress = scan->progress;
  size_t body_length = scan->length - start;
  if (body_length > TK_MAX_CSI_BODY) {
    progress->overflowed = true;
    progress->excess = body_length - TK_MAX_CSI_BODY;
  }
  if (progress->overflowed && scan->force) return truncated(scan, start, body_length, event);
  if (scan->force) return give_up(scan, start, body_length, event);
  progress->scanned = body_length - progress->excess;
  return tk_unfinished(scan, start, event);
}

// CSI [ number ~: PuTTY's editing keys
static tk_step putty_key(const tk_scan *scan, size_t start, const tk_csi *csi, tk_event *event) {
  size_t at = start + 1;
  int32_t number = 0;
  for (; at < scan->length && at < start + 3 && tk_is_digit(scan->bytes[at]); at++)
    number = number * 10 + (scan->bytes[at] - '0');
  if (at == scan->length && !scan->force) return TK_STEP_IN_SEQUENCE;
  if (at == scan->length || scan->bytes[at] != '~') return cut(scan, start, 0, at, event);
  if (!tk_numbered_key(scan->rules, number, event)) unknown(csi, start, 0, event);
  return tk_finish(event, at + 1);
}

// CSI [ A to CSI [ E: F1 to F5 on the Linux console
static tk_step linux_function_key(const tk_scan *scan, size_t start, const tk_csi *csi,
                                  tk_event *event) {
  if (scan->length == start + 1) return tk_unfinished(scan, start, event);
  uint8_t letter = scan->bytes[start + 1];
  if (tk_is_digit(letter)) return putty_key(scan, start, csi, event);
  if (letter < 'A' || letter > 'E') return unknown(csi, start, 0, event);
  tk_event_set(event, TK_TYPE_FUNCTION, letter - 'A' + 1, 0);
  return tk_finish(event, start + 2);
}

// CSI number $: rxvt's Shift, which ends on a byte that the grammar calls an intermediate
static bool rxvt_shifted_key(const tk_scan *scan, size_t start, tk_event *event) {
  size_t at = start;
  int32_t number = 0;
  for (; at < scan->length && at < start + 2 && tk_is_digit(scan->bytes[at]); at++)
    number = number * 10 + (scan->bytes[at] - '0');
  if (at == scan->length || scan->bytes[at] != '$') return false;
  if (!tk_numbered_key(scan->rules, number, event)) return false;
  event->modifiers = TK_MOD_SHIFT;
  tk_finish(event, at + 1);
  return true;
}

/// How many bytes of what JavaScript prints for a number that is none are at `at`.
static size_t non_number_length(const tk_scan *scan, size_t at) {
  static const char *const words[] = {"NaN", "Infinity", "undefined", "null"};
  for (size_t i = 0; i < TK_COUNT(words); i++) {
    size_t length = 0;
    while (words[i][length] && at + length < scan->length &&
           scan->bytes[at + length] == words[i][length])
      length++;
    if (length) return length;
  }
  return 0;
}

// CSI < 65 ; NaN ; NaN M, from a web terminal, where the grammar would end at the first N
static tk_step broken_mouse(const tk_scan *scan, size_t start, tk_csi *csi, size_t body_length,
                            tk_event *event) {
  size_t at = start + body_length, word;
  while (at < scan->length && at - start - body_length < LONGEST_BROKEN_MOUSE) {
    if (tk_is_csi_body(scan->bytes[at]))
      at++;
    else if ((word = non_number_length(scan, at)))
      at += word;
    else
      break;
  }
  if (at == scan->length && !scan->force) return TK_STEP_IN_SEQUENCE;
  if (at == scan->length || (scan->bytes[at] | 0x20) != 'm')
    return cut(scan, start, body_length, at, event);
  csi->final = scan->bytes[at];
  unknown(csi, start, body_length, event);
  return tk_finish(event, at + 1);
}

static bool is_broken_mouse(const tk_scan *scan, const tk_csi *csi, size_t final_at) {
  uint8_t before = scan->bytes[final_at - 1];
  return csi->initial == '<' && strchr("NIun", csi->final) &&
         (before == ';' || before == '-' || (before == '<' && csi->final == 'N'));
}

static bool opens_paste(const tk_csi *csi) {
  return csi->final == '~' && csi->count == 1 && csi->args[0] == PASTE_START && !csi->initial &&
         !csi->intermediate && !csi->irregular;
}

tk_step tk_read_csi(const tk_scan *scan, size_t start, tk_event *event) {
  const uint8_t *body = scan->bytes + start;
  size_t available = scan->length - start;
  bool compat = tk_is_compat(scan->rules);

  // When resuming, look only for the end. A `$` among the first three bytes may be one.
  size_t body_length = scan->progress->scanned;
  if (body_length > 2) {
    while (body_length < available && tk_is_csi_body(body[body_length])) body_length++;
    if (body_length == available) return await_final(scan, start, event);
  }

  tk_csi csi;
  body_length = tk_csi_read_body(body, available, &csi);
  if (csi.intermediate == '$' && !compat && rxvt_shifted_key(scan, start, event))
    return TK_STEP_EVENT;
  if (body_length == available) return await_final(scan, start, event);
  if (body_length > TK_MAX_CSI_BODY || scan->progress->overflowed)
    return truncated(scan, start, body_length, event);
  if (!tk_is_csi_final(body[body_length])) return give_up(scan, start, body_length, event);

  csi.final = body[body_length];
  size_t length = start + body_length + 1;
  if (body_length == 0 && csi.final == 'M') return read_x10_mouse(scan, start, event);
  if (interpret(scan->rules, &csi, event)) return tk_finish(event, length);
  if (!compat && body_length == 0 && csi.final == '[')
    return linux_function_key(scan, start, &csi, event);
  if (!compat && is_broken_mouse(scan, &csi, length - 1))
    return broken_mouse(scan, start, &csi, body_length, event);
  if (!compat && opens_paste(&csi)) return tk_read_paste(scan, length, event);
  return unknown(&csi, start, body_length, event);
}
