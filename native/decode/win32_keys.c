#include "win32_keys.h"
#include "../keys/compare.h"
#include "../keys/utf8.h"
#include "families.h"

enum {
  ALT_GR = TK_WIN32_LEFT_CTRL | TK_WIN32_RIGHT_ALT,
  VK_BACK = 8,
  VK_TAB = 9,
  VK_RETURN = 13,
  VK_ESCAPE = 27,
  VK_NUMPAD0 = 96,
  VK_NUMPAD9 = 105,
  VK_F1 = 112,
  VK_F24 = 135,
  VK_OEM_1 = 186,
  VK_OEM_3 = 192,
  VK_OEM_4 = 219,
  VK_OEM_7 = 222,
  VK_PACKET = 231,
};

#define SYM(name) TK_SYM_##name

/// By virtual key: the symbol, and the one for an enhanced key where that is another.
static const struct {
  uint8_t key;
  uint16_t sym, enhanced;
} named_keys[] = {
    {3, SYM(PAUSE), 0},
    {12, SYM(BEGIN), 0},
    {16, SYM(LEFTSHIFT), 0},
    {17, SYM(LEFTCONTROL), SYM(RIGHTCONTROL)},
    {18, SYM(LEFTALT), SYM(RIGHTALT)},
    {19, SYM(PAUSE), 0},
    {20, SYM(CAPSLOCK), 0},
    {33, SYM(KPPAGEUP), SYM(PAGEUP)},
    {34, SYM(KPPAGEDOWN), SYM(PAGEDOWN)},
    {35, SYM(KPEND), SYM(END)},
    {36, SYM(KPHOME), SYM(HOME)},
    {37, SYM(KPLEFT), SYM(LEFT)},
    {38, SYM(KPUP), SYM(UP)},
    {39, SYM(KPRIGHT), SYM(RIGHT)},
    {40, SYM(KPDOWN), SYM(DOWN)},
    {41, SYM(SELECT), 0},
    {44, SYM(PRINTSCREEN), 0},
    {45, SYM(KPINSERT), SYM(INSERT)},
    {46, SYM(KPDELETE), SYM(DELETE)},
    {47, SYM(HELP), 0},
    {91, SYM(LEFTSUPER), 0},
    {92, SYM(RIGHTSUPER), 0},
    {93, SYM(MENU), 0},
    {106, SYM(KPMULT), 0},
    {107, SYM(KPPLUS), 0},
    {108, SYM(KPCOMMA), 0},
    {109, SYM(KPMINUS), 0},
    {110, SYM(KPPERIOD), 0},
    {111, SYM(KPDIV), 0},
    {144, SYM(NUMLOCK), 0},
    {145, SYM(SCROLLLOCK), 0},
    {160, SYM(LEFTSHIFT), 0},
    {161, SYM(RIGHTSHIFT), 0},
    {162, SYM(LEFTCONTROL), 0},
    {163, SYM(RIGHTCONTROL), 0},
    {164, SYM(LEFTALT), 0},
    {165, SYM(RIGHTALT), 0},
    {173, SYM(MUTEVOLUME), 0},
    {174, SYM(LOWERVOLUME), 0},
    {175, SYM(RAISEVOLUME), 0},
    {176, SYM(MEDIATRACKNEXT), 0},
    {177, SYM(MEDIATRACKPREVIOUS), 0},
    {178, SYM(MEDIASTOP), 0},
    {179, SYM(MEDIAPLAYPAUSE), 0},
};

static int32_t symbol_for(const tk_win32_record *record) {
  bool enhanced = record->state & TK_WIN32_ENHANCED;
  if (record->key == VK_RETURN && enhanced) return TK_SYM_KPENTER;
  if (record->key >= VK_NUMPAD0 && record->key <= VK_NUMPAD9)
    return TK_SYM_KP0 + record->key - VK_NUMPAD0;
  for (size_t i = 0; i < TK_COUNT(named_keys); i++)
    if (named_keys[i].key == record->key)
      return enhanced && named_keys[i].enhanced ? named_keys[i].enhanced : named_keys[i].sym;
  return TK_SYM_NONE;
}

/// What a US keyboard has on the key. With Ctrl held, a record tells no more than that.
static int32_t us_character(int32_t key, bool shifted) {
  if (key >= 'A' && key <= 'Z') return key + 0x20;
  static const char digits[][11] = {"0123456789", ")!@#$%^&*("},
                    marks[][8] = {";=,-./`", ":+<_>?~"}, brackets[][5] = {"[\\]'", "{|}\""};
  if (key >= '0' && key <= '9') return digits[shifted][key - '0'];
  if (key >= VK_OEM_1 && key <= VK_OEM_3) return marks[shifted][key - VK_OEM_1];
  if (key >= VK_OEM_4 && key <= VK_OEM_7) return brackets[shifted][key - VK_OEM_4];
  return key == ' ' ? key : 0;
}

static int modifiers_of(int32_t state) {
  return (state & TK_WIN32_SHIFT ? TK_MOD_SHIFT : 0) | (state & TK_WIN32_ALT ? TK_MOD_ALT : 0) |
         (state & TK_WIN32_CTRL ? TK_MOD_CTRL : 0) |
         (state & TK_WIN32_CAPS_LOCK ? TK_MOD_CAPSLOCK : 0) |
         (state & TK_WIN32_NUM_LOCK ? TK_MOD_NUMLOCK : 0);
}

static bool is_printable(int32_t code) {
  return code >= 0x20 && code != TK_DEL && (code < 0x80 || code >= 0xa0);
}

/// The character is the one that Shift and Caps Lock made.
static void printable_key(const tk_win32_record *record, int32_t code, int modifiers,
                          tk_event *event) {
  bool is_alt_gr = (modifiers & TK_MOD_CTRL) && (modifiers & TK_MOD_ALT) && code != ' ';
  if (is_alt_gr) modifiers &= TK_LOCKS;
  tk_event_set(event, TK_TYPE_UNICODE, code, modifiers);
  if (code >= TK_FIRST_NON_LATIN) event->key.base = us_character(record->key, false);
  if (!(modifiers & (TK_MOD_CTRL | TK_MOD_ALT))) event->key.text = code;
  if ((modifiers & TK_MOD_SHIFT) && code != ' ') event->key.shifted = code;
  bool is_shift_or_lock = modifiers & (TK_MOD_SHIFT | TK_MOD_CAPSLOCK);
  if (is_shift_or_lock && code >= 'A' && code <= 'Z') event->key.code += 0x20;
}

static bool character_key(const tk_win32_record *record, int32_t code, int modifiers,
                          tk_event *event) {
  if (is_printable(code)) {
    printable_key(record, code, modifiers, event);
    return true;
  }
  // A key that types nothing by itself, or with AltGr, is a dead one.
  bool is_letter = record->key >= 'A' && record->key <= 'Z';
  bool is_alt_gr = (record->state & (TK_WIN32_ALT | TK_WIN32_CTRL)) == ALT_GR;
  bool is_command = (modifiers & (TK_MOD_CTRL | TK_MOD_ALT)) && (is_letter || !is_alt_gr);
  int32_t plain = us_character(record->key, false), shifted = us_character(record->key, true);
  // On any layout, these three control codes come from the keys that have their characters.
  if (code >= TK_ESC && code < 0x1e && !is_letter && !(modifiers & TK_MOD_SHIFT))
    plain = code + 0x40;
  if (!plain || (!is_command && record->down)) return false;
  tk_event_set(event, TK_TYPE_UNICODE, plain, modifiers);
  if ((modifiers & TK_MOD_SHIFT) && shifted != plain) event->key.shifted = shifted;
  return true;
}

/// Alt with keypad digits spells a character, which comes when Alt is let go.
static bool is_spelling(const tk_win32_record *record, int32_t sym) {
  bool is_digit = sym >= TK_SYM_KP0 && sym <= TK_SYM_KP9;
  return is_digit && !record->unit &&
         (record->state & (TK_WIN32_ALT | TK_WIN32_CTRL)) == TK_WIN32_LEFT_ALT;
}

static bool symbol_key(const tk_rules *rules, const tk_win32_record *record, int32_t sym,
                       tk_event *event) {
  bool is_modifier = sym >= TK_SYM_LEFTSHIFT || (sym >= TK_SYM_CAPSLOCK && sym <= TK_SYM_NUMLOCK);
  if ((is_modifier && !(rules->kitty & TK_KITTY_ALL_KEYS)) || is_spelling(record, sym))
    return false;
  // The decimal key types what the layout says.
  if (sym == TK_SYM_KPPERIOD && record->unit == ',') sym = TK_SYM_KPCOMMA;
  tk_event_set(event, TK_TYPE_KEYSYM, sym, 0);
  tk_convert_keypad(rules, event);
  return true;
}

static bool key_for(const tk_rules *rules, const tk_win32_record *record, int32_t code,
                    tk_event *event) {
  int32_t key = record->key, sym = symbol_for(record);
  int modifiers = modifiers_of(record->state);
  if (key == 0 || key == VK_PACKET || (key == TK_VK_ALT && record->unit)) {
    // An input method erases with 0x08, which only a held Ctrl makes Ctrl+Backspace.
    if (code == TK_BS && !(modifiers & TK_MOD_CTRL))
      tk_encoded_key(rules, TK_DEL, event);
    else if (code)
      tk_typed_key(rules, code, event);
    return code;
  }
  if (sym) {
    if (!symbol_key(rules, record, sym, event)) return false;
  } else if (key >= VK_F1 && key <= VK_F24) {
    tk_event_set(event, TK_TYPE_FUNCTION, key - VK_F1 + 1, 0);
  } else if (key == VK_BACK || key == VK_TAB || key == VK_RETURN || key == VK_ESCAPE) {
    tk_encoded_key(rules, key == VK_BACK ? TK_DEL : key, event);
  } else {
    bool is_half_a_pair = record->unit && !code;
    return !is_half_a_pair && character_key(record, code, modifiers, event);
  }
  event->modifiers |= modifiers;
  return true;
}

bool tk_win32_key(const tk_rules *rules, tk_win32_keyboard *keyboard, const tk_win32_record *record,
                  tk_event *event) {
  bool tells_actions = rules->kitty & TK_KITTY_ACTIONS;
  bool released = !record->down && !tk_win32_types(record);
  bool repeated = record->down && record->key && record->key == keyboard->held_key;
  keyboard->held_key = record->down ? record->key : 0;
  if (released && (!tells_actions || record->key == 0)) return false;
  int32_t code = tk_win32_character(record, &keyboard->high_surrogate), length = event->length;
  if (released && tk_is_scalar(record->unit)) code = record->unit;
  if (!key_for(rules, record, code, event)) return false;
  event->length = length;
  event->flags = TK_EVENT_ENCODED;
  if (released) event->flags |= TK_EVENT_RELEASE;
  if (repeated && tells_actions) event->flags |= TK_EVENT_REPEAT;
  tk_canonicalise(rules->canon, event);
  return true;
}
