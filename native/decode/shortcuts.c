#include "shortcuts.h"
#include "dispatch.h"
#include "families.h"

bool tk_memorise(const tk_rules *rules, const uint8_t *bytes, unsigned length, tk_memo *memo) {
  // What ends in R is F3 or a position, by whether one has been asked for.
  if (length > 3 && bytes[length - 1] == 'R') return false;
  tk_progress progress = {0};
  tk_scan scan = {rules, &progress, bytes, length, false};
  tk_event key;
  if (tk_dispatch(&scan, &key) != TK_STEP_EVENT || key.length != (int32_t)length ||
      !tk_is_key(&key) || key.modifiers > UINT8_MAX || key.key.shifted || key.key.base ||
      key.key.text)
    return false;
  *memo = (tk_memo){.code = key.key.code,
                    .length = (uint8_t)length,
                    .type = (uint8_t)key.type,
                    .modifiers = (uint8_t)key.modifiers,
                    .flags = (uint8_t)key.flags};
  return true;
}

/// Reads one to four digits at once, and moves past them and the byte that follows.
static inline bool read_number(const uint8_t **at, int32_t *number) {
  uint64_t digits = tk_load_word(*at) ^ TK_EACH_BYTE('0');
  uint64_t others = (digits | (digits + TK_EACH_BYTE(0x76))) & TK_EACH_BYTE(0x80);
  unsigned count = tk_trailing_zeros(others | UINT64_C(1) << 63) / 8;
  if (count < 1 || count > 4) return false;
  uint32_t padded = (uint32_t)digits << (32 - 8 * count);
  uint32_t pairs = (padded * 10 + (padded >> 8)) & 0x00ff00ff;
  *number = (int32_t)((pairs & 0xff) * 100 + (pairs >> 16));
  *at += count + 1;
  return true;
}

// CSI < code ; col ; line M, or m for a release
bool tk_quick_sgr_mouse(tk_shortcuts *shortcuts, const tk_rules *rules, const uint8_t *bytes,
                        tk_event *event) {
  if (!shortcuts->reads_sgr_mouse) {
    bool open;
    if (rules->dialect == TK_DIALECT_CURSES ||
        tk_keymap_match(&rules->keymap, bytes, 3, event, &open) || open)
      return false;
    shortcuts->reads_sgr_mouse = true;
  }
  const uint8_t *at = bytes + 3;
  // Found apart from the numbers, so that the processor can start on the next event meanwhile.
  uint64_t first = tk_load_word(at) & TK_EACH_BYTE(0x40),
           second = tk_load_word(at + 8) & TK_EACH_BYTE(0x40);
  unsigned bit = tk_trailing_zeros(first | (second & (0 - (uint64_t)!first)) | UINT64_C(1) << 63);
  int32_t length = (int32_t)(4 + bit / 8 + 8 * !first);
  int32_t code, col, line;
  if (!read_number(&at, &code) || at[-1] != ';' || !read_number(&at, &col) || at[-1] != ';' ||
      !read_number(&at, &line) || (at[-1] | 0x20) != 'm' || code > UINT8_MAX)
    return false;
  tk_sgr_mouse(rules, code, col, line, at[-1], event);
  event->length = length;
  return true;
}
