// SS3 letter, SS3 modifiers letter, and SS3 1 ; modifiers letter.
#include "families.h"

enum { MAX_PARAMETER_BYTES = 5 };

static int keypad_symbol(uint8_t letter) {
  if (letter >= 'p' && letter <= 'y') return TK_SYM_KP0 + (letter - 'p');
  switch (letter) {
  case 'M': return TK_SYM_KPENTER;
  case 'X': return TK_SYM_KPEQUALS;
  case 'j': return TK_SYM_KPMULT;
  case 'k': return TK_SYM_KPPLUS;
  case 'l': return TK_SYM_KPCOMMA;
  case 'm': return TK_SYM_KPMINUS;
  case 'n': return TK_SYM_KPPERIOD;
  case 'o': return TK_SYM_KPDIV;
  default: return TK_SYM_NONE;
  }
}

static bool key_for(const tk_rules *rules, uint8_t letter, tk_event *event) {
  if (tk_letter_key(letter, event)) return true;
  int sym = keypad_symbol(letter);
  if (sym) {
    tk_event_set(event, TK_TYPE_KEYSYM, sym, 0);
    tk_convert_keypad(rules, event);
    return true;
  }
  if (tk_is_compat(rules) || letter < 'a' || letter > 'e') return false;
  // rxvt's Ctrl with an arrow or Begin
  tk_letter_key(letter - 0x20, event);
  event->modifiers = TK_MOD_CTRL;
  return true;
}

/// An unknown letter may be the start of a word, as in Escape and then "Ohello". It is a key of the
/// terminal's if no text follows it, or if it is past the keypad's letters.
static tk_step unknown(const tk_scan *scan, size_t start, size_t at, tk_event *event) {
  uint8_t final = scan->bytes[at];
  bool is_terminals = tk_is_csi_final(final) && !tk_is_compat(scan->rules);
  if (is_terminals && at == start && final < 'z') {
    if (at + 1 == scan->length && !scan->force) return TK_STEP_IN_KEY;
    is_terminals = at + 1 == scan->length || scan->bytes[at + 1] == TK_ESC;
  }
  if (!is_terminals) return tk_abandon(scan, start, at - start, event);
  tk_event_set(event, TK_TYPE_UNKNOWN_CSI, (int32_t)start, 0);
  event->body.length = (int32_t)(at - start);
  event->body.command = 'O' << 8 | final;
  return tk_finish(event, at + 1);
}

tk_step tk_read_ss3(const tk_scan *scan, size_t start, tk_event *event) {
  size_t at = start, limit = tk_is_compat(scan->rules) ? start : start + MAX_PARAMETER_BYTES;
  int32_t field = 0;
  for (; at < scan->length && at < limit; at++) {
    uint8_t byte = scan->bytes[at];
    if (!tk_is_digit(byte) && (byte != ';' || at == start)) break;
    field = byte == ';' ? 0 : field * 10 + (byte - '0');
  }
  if (at == scan->length) return tk_unfinished(scan, start, event);
  if (field > 256 || !key_for(scan->rules, scan->bytes[at], event))
    return unknown(scan, start, at, event);
  if (field > 1) event->modifiers |= field - 1;
  return tk_finish(event, at + 1);
}
