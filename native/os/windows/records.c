#include "records.h"
#include "../../decode/win32_record.h"
#include "../../keys/utf8.h"
#include <stdio.h>
#include <string.h>

enum {
  KEY_BACKSPACE = 8,
  KEY_TAB = 9,
  MOVED = 1,
  WHEELED = 4,
  WHEELED_SIDEWAYS = 8,
  SGR_MOTION = 32,
  SGR_NO_BUTTON = 3,
  SGR_WHEEL_UP = 64,
  SGR_WHEEL_LEFT = 66,
  LONGEST_REPORT = 48,
};

/// xterm's bits: 1 Shift, 2 Alt, 4 Ctrl.
static int modifiers_of(const tk_record *record) {
  return (record->state & TK_WIN32_SHIFT ? 1 : 0) | (record->state & TK_WIN32_ALT ? 2 : 0) |
         (record->state & TK_WIN32_CTRL ? 4 : 0);
}

static size_t character(tk_translator *translator, int32_t unit, char *out) {
  int32_t code = unit ? tk_join_surrogates(unit, &translator->high_surrogate) : 0;
  if (!code) return 0;
  tk_utf8_write(code, out);
  return strlen(out);
}

static size_t plain_special_key(const tk_record *record, char *out) {
  static const struct {
    uint8_t key, number;
    char final;
  } keys[] = {{33, 5, '~'},   {34, 6, '~'},   {35, 1, 'F'},   {36, 1, 'H'},   {37, 1, 'D'},
              {38, 1, 'A'},   {39, 1, 'C'},   {40, 1, 'B'},   {45, 2, '~'},   {46, 3, '~'},
              {112, 1, 'P'},  {113, 1, 'Q'},  {114, 1, 'R'},  {115, 1, 'S'},  {116, 15, '~'},
              {117, 17, '~'}, {118, 18, '~'}, {119, 19, '~'}, {120, 20, '~'}, {121, 21, '~'},
              {122, 23, '~'}, {123, 24, '~'}};
  int modifiers = modifiers_of(record);
  for (size_t i = 0; i < TK_COUNT(keys); i++) {
    if (keys[i].key != record->key) continue;
    int number = keys[i].number;
    char final = keys[i].final;
    if (modifiers)
      return snprintf(out, LONGEST_REPORT, "\033[%d;%d%c", number, modifiers + 1, final);
    if (final == '~') return snprintf(out, LONGEST_REPORT, "\033[%d~", number);
    return snprintf(out, LONGEST_REPORT, "\033%c%c", final >= 'P' ? 'O' : '[', final);
  }
  return 0;
}

/// What the console itself would send, if it made sequences of keys.
static size_t plain_key(tk_translator *translator, const tk_record *record, char *out) {
  if (!record->down) return record->key == TK_VK_ALT ? character(translator, record->unit, out) : 0;
  if (!record->unit) return plain_special_key(record, out);
  if (record->key == KEY_TAB && (record->state & TK_WIN32_SHIFT))
    return snprintf(out, LONGEST_REPORT, "\033[Z");
  int32_t unit = record->unit;
  if (record->key == KEY_BACKSPACE) unit = record->state & TK_WIN32_CTRL ? '\b' : 0x7f;
  // With Ctrl too, it is AltGr.
  size_t prefix = (record->state & TK_WIN32_ALT) && !(record->state & TK_WIN32_CTRL);
  out[0] = '\033';
  size_t length = character(translator, unit, out + prefix);
  return length ? prefix + length : 0;
}

// The virtual keys from here on are punctuation, which differs between layouts.
enum { FIRST_OEM_KEY = 0xba };

/// The host has no record for the character NUL, so it writes the key that VkKeyScanW gives for it.
/// That is Ctrl+Shift+2 on a US layout, and another character key with Ctrl on others. Only the
/// missing scan code tells it from a press of that key.
static bool is_nul(const tk_record *record) {
  bool is_character_key =
      (record->key >= '0' && record->key <= 'Z') || record->key >= FIRST_OEM_KEY;
  return is_character_key && !record->scan && !record->unit && (record->state & TK_WIN32_CTRL);
}

static size_t key(tk_translator *translator, int style, tk_record *record, char *out) {
  if (is_nul(record)) {
    record->count = 0;
    out[0] = '\0';
    return record->down;
  }
  if (record->key != 0 && !(style & TK_STYLE_PLAIN_KEYS)) {
    // A console that gives us keys, and no sequences, may have made them itself, and then does not
    // mark those of the main block. The keypad's are far rarer.
    bool moves = (record->key >= 33 && record->key <= 40) || record->key == 45 || record->key == 46;
    if (moves) record->state |= TK_WIN32_ENHANCED;
    int length =
        snprintf(out, TK_MAX_RECORD_BYTES, "\033[%u;%u;%u;%d;%u;%u_", record->key, record->scan,
                 record->unit, record->down, (unsigned)record->state & 0xffff, record->count);
    record->count = 0;
    return (size_t)length;
  }
  record->count = record->down && record->count ? record->count - 1 : 0;
  if (record->key != 0) return plain_key(translator, record, out);
  return record->down ? character(translator, record->unit, out) : 0;
}

static size_t report(const tk_record *record, int code, bool released, char *out) {
  return snprintf(out, LONGEST_REPORT, "\033[<%d;%ld;%ld%c", code | modifiers_of(record) << 2,
                  (long)record->x + 1, (long)record->y + 1, released ? 'm' : 'M');
}

static size_t mouse(tk_translator *translator, int style, const tk_record *record, char *out) {
  // In the order of Windows' bits: left, right, middle, back, forward.
  static const int codes[] = {0, 2, 1, 128, 129};
  bool forward = !(record->buttons >> 31);
  if (record->flags & WHEELED) return report(record, SGR_WHEEL_UP + !forward, false, out);
  if (record->flags & WHEELED_SIDEWAYS) return report(record, SGR_WHEEL_LEFT + forward, false, out);

  size_t length = 0;
  int held = SGR_NO_BUTTON;
  for (size_t bit = TK_COUNT(codes); bit-- > 0;) {
    bool is_down = record->buttons >> bit & 1;
    if (is_down) held = codes[bit];
    if (is_down != (translator->buttons >> bit & 1))
      length += report(record, codes[bit], !is_down, out + length);
  }
  // Windows tells of each pixel, and a terminal of each cell.
  bool moved =
      (record->flags & MOVED) && (record->x != translator->x || record->y != translator->y);
  translator->buttons = record->buttons;
  translator->x = record->x;
  translator->y = record->y;
  if (length || !moved || !(style & (held == SGR_NO_BUTTON ? TK_STYLE_MOVES : TK_STYLE_DRAGS)))
    return length;
  return report(record, held | SGR_MOTION, false, out);
}

static size_t size(tk_translator *translator, const tk_record *record, char *out) {
  if (record->x == translator->cols && record->y == translator->rows) return 0;
  translator->cols = record->x;
  translator->rows = record->y;
  return snprintf(out, LONGEST_REPORT, "\033[48;%ld;%ld;0;0t", (long)record->y, (long)record->x);
}

size_t tk_translate_record(tk_translator *translator, int style, tk_record *record, char *out) {
  if (record->kind == TK_RECORD_KEY) return key(translator, style, record, out);
  record->count = 0;
  if (style & TK_STYLE_PLAIN_KEYS) return 0;
  if (record->kind == TK_RECORD_MOUSE)
    return style & TK_STYLE_CLICKS ? mouse(translator, style, record, out) : 0;
  return style & TK_STYLE_SIZE ? size(translator, record, out) : 0;
}
