// One reader for each family of input. `start` is the length of the introducer: 2, or 1 for C1.
#ifndef TK_DECODE_FAMILIES_H
#define TK_DECODE_FAMILIES_H

#include "csi_token.h"
#include "rules.h"

// text.c

/// One byte or UTF-8 character. ESC is Escape here.
tk_step tk_read_text(const tk_scan *scan, tk_event *event);

/// The key for a code point, with control codes named as the flags ask.
void tk_key_from_code(const tk_rules *rules, int32_t code, tk_event *event);

/// The same for one that came as it is, where 0x08 is a kind of Backspace.
void tk_typed_key(const tk_rules *rules, int32_t code, tk_event *event);

/// The length of the character in the instance's charset that `bytes` starts with; 0 if unfinished.
size_t tk_foreign_length(const tk_rules *rules, const uint8_t *bytes, size_t available);

/// Where a sequence that was cut off at `at` ends. CAN and SUB are there only to cut it.
static inline size_t tk_cut_end(const tk_scan *scan, size_t at) {
  return at + (at < scan->length && (scan->bytes[at] == TK_CAN || scan->bytes[at] == TK_SUB));
}

/// Gives up on a sequence whose body has `body_length` bytes, and reports only its start.
tk_step tk_abandon(const tk_scan *scan, size_t start, size_t body_length, tk_event *event);

/// Waits for more of a sequence, or abandons it if the scan is forced.
tk_step tk_unfinished(const tk_scan *scan, size_t start, tk_event *event);

// csi.c, ss3.c, strings.c, paste.c

tk_step tk_read_csi(const tk_scan *scan, size_t start, tk_event *event);
tk_step tk_read_ss3(const tk_scan *scan, size_t start, tk_event *event);
tk_step tk_read_string(const tk_scan *scan, size_t start, int type, tk_event *event);

/// Whether a string that starts with `body` can only be a terminal's.
bool tk_string_is_terminals(const tk_rules *rules, int type, const uint8_t *body, size_t length);

/// `start` is the length of the opening bracket, or 0 for a later piece.
tk_step tk_read_paste(const tk_scan *scan, size_t start, tk_event *event);

// special_keys.c, encoded_keys.c, mouse.c, reports.c: each returns false if the input is not its
// own. The caller sets the event's length.

/// The key of a letter that CSI and SS3 share.
bool tk_letter_key(uint8_t letter, tk_event *event);

/// The key that `CSI number ~` stands for.
bool tk_numbered_key(const tk_rules *rules, int32_t number, tk_event *event);

/// Turns a keypad key into the key of the main block, if TK_FLAG_CONVERTKP is set.
void tk_convert_keypad(const tk_rules *rules, tk_event *event);

/// Adds the `modifiers:action` field, which is the second parameter.
bool tk_add_modifiers(const tk_rules *rules, const tk_csi *csi, tk_event *event);

/// The key for the number that a keyboard protocol sends.
bool tk_encoded_key(const tk_rules *rules, int32_t code, tk_event *event);

bool tk_mintty_key(const tk_rules *rules, const tk_csi *csi, tk_event *event);
bool tk_special_key(const tk_rules *rules, const tk_csi *csi, tk_event *event);
bool tk_kitty_key(const tk_rules *rules, const tk_csi *csi, tk_event *event);
bool tk_modified_other_key(const tk_rules *rules, const tk_csi *csi, tk_event *event);
bool tk_mouse_report(const tk_rules *rules, const tk_csi *csi, tk_event *event);
bool tk_status_report(const tk_rules *rules, const tk_csi *csi, tk_event *event);

void tk_sgr_mouse(const tk_rules *rules, int32_t code, int32_t col, int32_t line, uint8_t final,
                  tk_event *event);

/// `data` is the three bytes after `CSI M`.
void tk_x10_mouse(const tk_rules *rules, const int32_t data[3], tk_event *event);

#endif
