// Keys sent by code point: the kitty keyboard protocol, and xterm's modifyOtherKeys.
#include "../keys/utf8.h"
#include "families.h"
#include <string.h>

enum {
  KITTY_ESCAPE = 57344,
  KITTY_F1 = 57364,
  KITTY_F35 = 57398,
  KITTY_KP_0 = 57399,
  KITTY_KP_BEGIN = 57427,
};

/// Kitty's functional keys. Those that libtermkey lacks have the same number as symbols.
static bool functional_key(int32_t code, tk_event *event) {
  static const uint8_t editing[] = {TK_SYM_ESCAPE, TK_SYM_ENTER,  TK_SYM_TAB,    TK_SYM_BACKSPACE,
                                    TK_SYM_INSERT, TK_SYM_DELETE, TK_SYM_LEFT,   TK_SYM_RIGHT,
                                    TK_SYM_UP,     TK_SYM_DOWN,   TK_SYM_PAGEUP, TK_SYM_PAGEDOWN,
                                    TK_SYM_HOME,   TK_SYM_END};
  static const uint8_t operators[] = {TK_SYM_KPPERIOD, TK_SYM_KPDIV,  TK_SYM_KPMULT,
                                      TK_SYM_KPMINUS,  TK_SYM_KPPLUS, TK_SYM_KPENTER,
                                      TK_SYM_KPEQUALS, TK_SYM_KPCOMMA};
  if (code < KITTY_ESCAPE || code > TK_SYM_ISOLEVEL5SHIFT) return false;
  if (code >= KITTY_F1 && code <= KITTY_F35) {
    tk_event_set(event, TK_TYPE_FUNCTION, code - KITTY_F1 + 1, 0);
    return true;
  }
  int32_t sym = code, keypad = code - KITTY_KP_0;
  if (code < TK_SYM_CAPSLOCK) sym = editing[code - KITTY_ESCAPE];
  if (keypad >= 0 && code < TK_SYM_KPLEFT)
    sym = keypad < 10 ? TK_SYM_KP0 + keypad : operators[keypad - 10];
  if (code == KITTY_KP_BEGIN) sym = TK_SYM_BEGIN;
  tk_event_set(event, TK_TYPE_KEYSYM, sym, 0);
  return true;
}

bool tk_encoded_key(const tk_rules *rules, int32_t code, tk_event *event) {
  bool interprets = !(rules->flags & TK_FLAG_NOINTERPRET);
  if (!tk_is_scalar(code)) return false;
  if (tk_is_compat(rules))
    tk_key_from_code(rules, code, event);
  else if (functional_key(code, event))
    tk_convert_keypad(rules, event);
  else if ((code == TK_DEL || code == TK_BS) && interprets)
    tk_event_set(event, TK_TYPE_KEYSYM, TK_SYM_BACKSPACE, 0);
  else
    tk_key_from_code(rules, code, event);
  event->flags = TK_EVENT_ENCODED;
  return true;
}

static int32_t printable_or_none(int32_t code) {
  return code >= 0x20 && (code < TK_DEL || code >= 0xa0) && tk_is_scalar(code) ? code : 0;
}

static bool is_shifted_character(const tk_event *event) {
  return event->type == TK_TYPE_UNICODE && (event->modifiers & TK_MOD_SHIFT) &&
         event->key.code != ' ';
}

// CSI 1 ; modifiers letter: mintty's Ctrl with a digit or with * + , - . /, sent as that plus 0x40
bool tk_mintty_key(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  if (csi->final < 'j' || csi->final > 'y' || csi->count != 2 || csi->args[0] != 1 ||
      csi->initial || csi->intermediate || csi->has_subargs || tk_is_compat(rules))
    return false;
  int32_t modifiers = tk_csi_arg(csi, 1, 1) - 1;
  if (modifiers < 0 || modifiers > 15 || !(modifiers & TK_MOD_CTRL)) return false;
  tk_event_set(event, TK_TYPE_UNICODE, csi->final - 0x40, modifiers);
  return true;
}

// CSI key:shifted:base ; modifiers:action ; text u
bool tk_kitty_key(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  int32_t code = tk_csi_arg(csi, 0, -1), text = printable_or_none(tk_csi_arg(csi, 2, 0));
  if (code == 0 && text) code = text;
  if (!tk_encoded_key(rules, code, event) || !tk_add_modifiers(rules, csi, event)) return false;
  event->key.text = text;
  if (csi->has_subargs) {
    event->key.shifted = printable_or_none(tk_csi_subarg(csi, 0, 0, 0));
    event->key.base = printable_or_none(tk_csi_subarg(csi, 0, 1, 0));
    if (tk_csi_subarg(csi, 2, 0, 0)) event->flags |= TK_EVENT_LONG_TEXT;
  }
  // xterm and tmux use this form too, but send the symbol that Shift made.
  if (is_shifted_character(event) && !event->key.shifted && !text && code < TK_DEL &&
      strchr("~!@#$%^&*()_+{}|:\"<>?", code))
    event->key.shifted = event->key.code;
  return true;
}

// CSI 27 ; modifiers ; character ~, where the character is the one that Shift or Caps Lock made
bool tk_modified_other_key(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  if (!tk_encoded_key(rules, tk_csi_arg(csi, 2, -1), event) || !tk_add_modifiers(rules, csi, event))
    return false;
  int32_t code = event->key.code;
  if (is_shifted_character(event)) {
    event->key.shifted = code;
  } else if (event->type == TK_TYPE_UNICODE && code >= 'A' && code <= 'Z' && !tk_is_compat(rules)) {
    event->key.code += 0x20;
    event->modifiers |= TK_MOD_CAPSLOCK;
  }
  return true;
}
