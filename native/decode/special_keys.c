// Cursor, editing and function keys in their CSI forms, and the keypad's conversion.
#include "families.h"

typedef struct {
  uint8_t type, code;
} table_key;

#define SYM(name)                                                                                  \
  { TK_TYPE_KEYSYM, TK_SYM_##name }
#define FN(number)                                                                                 \
  { TK_TYPE_FUNCTION, number }

static const table_key letter_keys[] = {
    ['A'] = SYM(UP),    ['B'] = SYM(DOWN), ['C'] = SYM(RIGHT), ['D'] = SYM(LEFT),
    ['E'] = SYM(BEGIN), ['F'] = SYM(END),  ['H'] = SYM(HOME),  ['P'] = FN(1),
    ['Q'] = FN(2),      ['R'] = FN(3),     ['S'] = FN(4),      ['Z'] = SYM(TAB),
};

static const table_key numbered_keys[] = {
    [1] = SYM(FIND),     [2] = SYM(INSERT), [3] = SYM(DELETE), [4] = SYM(SELECT), [5] = SYM(PAGEUP),
    [6] = SYM(PAGEDOWN), [7] = SYM(HOME),   [8] = SYM(END),    [11] = FN(1),      [12] = FN(2),
    [13] = FN(3),        [14] = FN(4),      [15] = FN(5),      [17] = FN(6),      [18] = FN(7),
    [19] = FN(8),        [20] = FN(9),      [21] = FN(10),     [23] = FN(11),     [24] = FN(12),
    [25] = FN(13),       [26] = FN(14),     [28] = FN(15),     [29] = FN(16),     [31] = FN(17),
    [32] = FN(18),       [33] = FN(19),     [34] = FN(20),
};

enum { XTERM_F21 = 42, XTERM_F35 = 56, KITTY_KP_BEGIN = 57427 };

static bool look_up(const table_key *table, size_t count, size_t index, tk_event *event) {
  if (index >= count || !table[index].code) return false;
  tk_event_set(event, table[index].type, table[index].code, 0);
  return true;
}

bool tk_letter_key(uint8_t letter, tk_event *event) {
  if (!look_up(letter_keys, TK_COUNT(letter_keys), letter, event)) return false;
  if (letter == 'Z') event->modifiers = TK_MOD_SHIFT;
  return true;
}

bool tk_numbered_key(const tk_rules *rules, int32_t number, tk_event *event) {
  if (!tk_is_compat(rules)) {
    // Today's keyboards have Home and End where the VT220 had Find and Select.
    if (number == 1 || number == 4) number = number == 1 ? 7 : 8;
    if (number == KITTY_KP_BEGIN) return tk_letter_key('E', event);
    if (number >= XTERM_F21 && number <= XTERM_F35) {
      tk_event_set(event, TK_TYPE_FUNCTION, number - XTERM_F21 + 21, 0);
      return true;
    }
  }
  return look_up(numbered_keys, TK_COUNT(numbered_keys), (size_t)number, event);
}

void tk_convert_keypad(const tk_rules *rules, tk_event *event) {
  static const uint8_t moves[] = {TK_SYM_LEFT,   TK_SYM_RIGHT,    TK_SYM_UP,   TK_SYM_DOWN,
                                  TK_SYM_PAGEUP, TK_SYM_PAGEDOWN, TK_SYM_HOME, TK_SYM_END,
                                  TK_SYM_INSERT, TK_SYM_DELETE};
  int32_t sym = event->key.code;
  if (!(rules->flags & TK_FLAG_CONVERTKP) || event->type != TK_TYPE_KEYSYM) return;
  if (sym >= TK_SYM_KPLEFT && sym <= TK_SYM_KPDELETE) {
    event->key.code = moves[sym - TK_SYM_KPLEFT];
  } else if (sym >= TK_SYM_KP0 && sym <= TK_SYM_KPEQUALS && sym != TK_SYM_KPENTER) {
    event->type = TK_TYPE_UNICODE;
    event->key.code = TK_KEYPAD_CHARACTERS[sym - TK_SYM_KP0];
  }
}

bool tk_add_modifiers(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  int32_t field = tk_csi_arg(csi, 1, 1), action = tk_csi_subarg(csi, 1, 0, 1);
  if (action < 1 || action > 3 || (field > 256 && !tk_is_compat(rules))) return false;
  if (field > 1) event->modifiers |= field - 1;
  if (action > 1) event->flags |= action == 2 ? TK_EVENT_REPEAT : TK_EVENT_RELEASE;
  return true;
}

// CSI 1 ; modifiers letter, or from older terminals CSI modifiers letter
static bool lettered(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  if (!tk_letter_key(csi->final, event)) return false;
  int32_t first = tk_csi_arg(csi, 0, 1);
  if (first <= 1 || tk_is_compat(rules)) return tk_add_modifiers(rules, csi, event);
  event->modifiers |= first - 1;
  return csi->count == 1 && first <= 16;
}

// CSI a to CSI e: Shift with an arrow or Begin. CSI number ^: Ctrl. CSI number @: Ctrl+Shift.
static bool rxvt_key(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  if (csi->final >= 'a' && csi->final <= 'e' && csi->count == 0) {
    tk_letter_key(csi->final - 0x20, event);
    event->modifiers = TK_MOD_SHIFT;
    return true;
  }
  if ((csi->final != '^' && csi->final != '@') || csi->count != 1) return false;
  if (!tk_numbered_key(rules, tk_csi_arg(csi, 0, 0), event)) return false;
  event->modifiers = csi->final == '^' ? TK_MOD_CTRL : TK_MOD_CTRL | TK_MOD_SHIFT;
  return true;
}

bool tk_special_key(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  bool compat = tk_is_compat(rules);
  // Beyond kitty's text field, parameters mark a reply.
  if (csi->count > 3 && !compat) return false;
  // CSI number ; modifiers ~
  if (csi->final == '~')
    return tk_numbered_key(rules, tk_csi_arg(csi, 0, 0), event) &&
           tk_add_modifiers(rules, csi, event);
  return lettered(rules, csi, event) || (!compat && rxvt_key(rules, csi, event));
}
