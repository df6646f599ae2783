// Characters, control codes, and the keys that a broken sequence falls back to.
#include "../keys/utf8.h"
#include "families.h"

static void control_key(const tk_rules *rules, int32_t code, tk_event *event) {
  int sym = code == '\t' ? TK_SYM_TAB : code == '\r' ? TK_SYM_ENTER : 0;
  if (code == TK_ESC) sym = TK_SYM_ESCAPE;
  if (sym && !(rules->flags & TK_FLAG_NOINTERPRET))
    tk_event_set(event, TK_TYPE_KEYSYM, sym, 0);
  else
    tk_event_set(event, TK_TYPE_UNICODE, code == 0 ? ' ' : code + (code <= 26 ? 0x60 : 0x40),
                 TK_MOD_CTRL);
}

void tk_key_from_code(const tk_rules *rules, int32_t code, tk_event *event) {
  if (code < 0x20) {
    control_key(rules, code, event);
  } else if (code == TK_DEL && !(rules->flags & TK_FLAG_NOINTERPRET)) {
    tk_event_set(event, TK_TYPE_KEYSYM, TK_SYM_DEL, 0);
  } else if (code >= 0x80 && code < 0xa0) {
    // A terminal that sets the eighth bit for Alt turns Ctrl+Alt chords into C1 codes.
    bool small_letter = !tk_is_compat(rules) && code >= 0x81 && code <= 0x9a;
    tk_event_set(event, TK_TYPE_UNICODE, code - (small_letter ? 0x20 : 0x40),
                 TK_MOD_CTRL | TK_MOD_ALT);
  } else {
    tk_event_set(event, TK_TYPE_UNICODE, code, 0);
  }
}

void tk_typed_key(const tk_rules *rules, int32_t code, tk_event *event) {
  if (code == TK_BS && !tk_is_compat(rules) && !(rules->flags & TK_FLAG_NOINTERPRET))
    tk_event_set(event, TK_TYPE_KEYSYM, TK_SYM_BACKSPACE, rules->erases_with_bs ? 0 : TK_MOD_CTRL);
  else
    tk_key_from_code(rules, code, event);
}

size_t tk_foreign_length(const tk_rules *rules, const uint8_t *bytes, size_t available) {
  uint8_t lead = bytes[0] < 0x80 ? 1 : rules->leads[bytes[0] - 0x80];
  size_t length = lead & TK_LEAD_LENGTH ? lead & TK_LEAD_LENGTH : 1;
  bool has_digits = (lead & TK_LEAD_DIGIT_FOLLOWS) && available > 1 && tk_is_digit(bytes[1]);
  if (has_digits) length = 4;
  for (size_t i = 1; i < length; i++) {
    if (i == available) return 0;
    bool may_be_ascii = (lead & TK_LEAD_ASCII_FOLLOWS) && !has_digits;
    bool follows = has_digits && i % 2
                       ? tk_is_digit(bytes[i])
                       : bytes[i] >= 0x80 || (may_be_ascii && tk_is_csi_final(bytes[i]));
    if (!follows) return 1;
  }
  return length;
}

static tk_step read_foreign(const tk_scan *scan, tk_event *event) {
  size_t length = tk_foreign_length(scan->rules, scan->bytes, scan->length);
  if (length == 0 && !scan->force) return TK_STEP_IN_SEQUENCE;
  if (length == 0) length = 1;
  uint32_t packed = 0;
  for (size_t i = 0; i < length; i++) packed = packed << 8 | scan->bytes[i];
  tk_event_set(event, TK_TYPE_UNICODE, (int32_t)packed, 0);
  event->flags = TK_EVENT_FOREIGN;
  return tk_finish(event, length);
}

tk_step tk_read_text(const tk_scan *scan, tk_event *event) {
  const tk_rules *rules = scan->rules;
  int32_t code = scan->bytes[0];
  size_t length = 1;
  bool compat = tk_is_compat(rules), utf8 = rules->flags & TK_FLAG_UTF8;

  if (code >= 0x80 && tk_is_foreign(rules) && !tk_is_c1(rules, (uint8_t)code))
    return read_foreign(scan, event);
  if (utf8 && code >= (compat ? 0xa0 : 0x80)) {
    length = tk_utf8_read(scan->bytes, scan->length, &code);
    // No key is a lone first byte, so the rest may take as long as that of a sequence.
    if (length == 0 && !scan->force) return compat ? TK_STEP_IN_KEY : TK_STEP_IN_SEQUENCE;
    if (length == 0) length = scan->length;
    if (compat && (code == 0xfffe || code == 0xffff)) code = TK_REPLACEMENT;
  }
  tk_typed_key(rules, code, event);
  if (!utf8 && code >= 0xa0) event->flags = TK_EVENT_BYTES;
  return tk_finish(event, length);
}

tk_step tk_abandon(const tk_scan *scan, size_t start, size_t body_length, tk_event *event) {
  uint8_t first = scan->bytes[0];
  if (start == 1) {
    // libtermkey drops the Ctrl from a timed-out 8-bit CSI or SS3, and from no other C1 code.
    if (first == 0x9b || (first == 0x8f && scan->length == 1))
      tk_event_set(event, TK_TYPE_UNICODE, first - 0x40, TK_MOD_ALT);
    else
      tk_key_from_code(scan->rules, first, event);
    return tk_finish(event, 1);
  }
  if (body_length == 0 || tk_is_compat(scan->rules)) {
    tk_event_set(event, TK_TYPE_UNICODE, scan->bytes[1], TK_MOD_ALT);
    return tk_finish(event, 2);
  }
  tk_key_from_code(scan->rules, TK_ESC, event);
  return tk_finish(event, 1);
}

tk_step tk_unfinished(const tk_scan *scan, size_t start, tk_event *event) {
  if (scan->force) return tk_abandon(scan, start, scan->length - start, event);
  return scan->length == start ? TK_STEP_IN_KEY : TK_STEP_IN_SEQUENCE;
}
