#include "dispatch.h"
#include "../keys/compare.h"
#include "families.h"

// libtermkey folds any run of ESCs into one Alt. We fold this many, to bound memory.
enum { MAX_COMPAT_PREFIXES = 32 };

static tk_step read_event(const tk_scan *scan, int prefixes, tk_event *event);

static bool read_terminfo_key(const tk_scan *scan, tk_event *event, tk_step *step) {
  const tk_rules *rules = scan->rules;
  bool open;
  size_t length = tk_keymap_match(&rules->keymap, scan->bytes, scan->length, event, &open);
  if (open && !scan->force) {
    *step = scan->length > 2 && scan->bytes[1] == '[' ? TK_STEP_IN_SEQUENCE : TK_STEP_IN_KEY;
    return true;
  }
  if (length == 0) return false;
  bool default_bs = length == 1 && scan->bytes[0] == TK_BS && rules->dialect == TK_DIALECT_DEFAULT;
  if (default_bs && (rules->flags & TK_FLAG_NOINTERPRET)) return false;
  if (rules->positions_asked && length > 3 && scan->bytes[length - 1] == 'R') return false;
  *step = tk_finish(event, length);
  return true;
}

static tk_step escape_key(const tk_scan *scan, tk_event *event) {
  tk_key_from_code(scan->rules, TK_ESC, event);
  return tk_finish(event, 1);
}

/// ESC before a key is Alt. In the default dialect, before anything else it is Escape.
static tk_step read_prefixed(const tk_scan *scan, int prefixes, tk_event *event) {
  tk_scan rest = *scan;
  rest.bytes++;
  rest.length--;
  tk_step step = read_event(&rest, prefixes + 1, event);

  if (!tk_is_compat(scan->rules)) {
    bool may_be_key = step == TK_STEP_IN_KEY || step == TK_STEP_IN_SEQUENCE;
    if (may_be_key && !scan->progress->overflowed) return step;
    bool is_press = step == TK_STEP_EVENT && tk_is_key(event) && !(event->flags & TK_EVENT_RELEASE);
    // In ESC ESC [, the second ESC is already the Alt of Alt+[.
    bool prefixed_twice =
        is_press && rest.bytes[0] == TK_ESC && event->length == 2 && event->modifiers == TK_MOD_ALT;
    if (!is_press || prefixed_twice) {
      scan->progress->in_paste = false;
      return escape_key(scan, event);
    }
  }
  if (step != TK_STEP_EVENT) return step;
  event->modifiers |= TK_MOD_ALT;
  if (tk_has_body(event)) event->body.offset++;
  return tk_finish(event, (size_t)event->length + 1);
}

static tk_step read_escaped(const tk_scan *scan, int prefixes, tk_event *event) {
  bool compat = tk_is_compat(scan->rules);
  if (scan->length == 1) return scan->force ? escape_key(scan, event) : TK_STEP_IN_KEY;
  switch (scan->bytes[1]) {
  case '[': return tk_read_csi(scan, 2, event);
  case 'O': return tk_read_ss3(scan, 2, event);
  case 'P': return tk_read_string(scan, 2, TK_TYPE_DCS, event);
  case ']': return tk_read_string(scan, 2, TK_TYPE_OSC, event);
  case '_':
    if (!compat) return tk_read_string(scan, 2, TK_TYPE_APC, event);
    break;
  }
  if (prefixes >= (compat ? MAX_COMPAT_PREFIXES : 1)) return escape_key(scan, event);
  return read_prefixed(scan, prefixes, event);
}

static tk_step read_event(const tk_scan *scan, int prefixes, tk_event *event) {
  const tk_rules *rules = scan->rules;
  uint8_t first = scan->bytes[0];
  tk_step step;
  if (rules->keymap.roots[first] && read_terminfo_key(scan, event, &step)) return step;
  if (first == TK_ESC) return read_escaped(scan, prefixes, event);
  if (first >= 0x80 && tk_is_c1(rules, first)) {
    switch (first) {
    case 0x9b: return tk_read_csi(scan, 1, event);
    case 0x8f: return tk_read_ss3(scan, 1, event);
    case 0x90: return tk_read_string(scan, 1, TK_TYPE_DCS, event);
    case 0x9d: return tk_read_string(scan, 1, TK_TYPE_OSC, event);
    }
  }
  return tk_read_text(scan, event);
}

/// Curses turns the keypad off with the flag that means "do not interpret".
static tk_step read_curses(const tk_scan *scan, tk_event *event) {
  tk_step step;
  if (!(scan->rules->flags & TK_FLAG_NOINTERPRET) && read_terminfo_key(scan, event, &step))
    return step == TK_STEP_EVENT ? step : TK_STEP_IN_KEY;
  tk_event_set(event, TK_TYPE_UNICODE, scan->bytes[0], 0);
  return tk_finish(event, 1);
}

tk_step tk_dispatch(const tk_scan *scan, tk_event *event) {
  if (scan->rules->dialect == TK_DIALECT_CURSES) return read_curses(scan, event);
  if (scan->progress->in_paste) return tk_read_paste(scan, 0, event);
  tk_step step = read_event(scan, 0, event);
  if (step == TK_STEP_EVENT && scan->rules->canon) tk_canonicalise(scan->rules->canon, event);
  return step;
}

bool tk_may_be_reply(const tk_scan *scan) {
  if (scan->length < 2 || scan->bytes[0] != TK_ESC || !tk_is_introducer(scan->bytes[1]))
    return false;
  uint8_t introducer = scan->bytes[1];
  int type = introducer == ']' ? TK_TYPE_OSC : introducer == 'P' ? TK_TYPE_DCS : TK_TYPE_APC;
  return scan->length == 2 || introducer == '[' ||
         tk_string_is_terminals(scan->rules, type, scan->bytes + 2, scan->length - 2);
}
