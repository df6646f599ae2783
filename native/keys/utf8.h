#ifndef TK_KEYS_UTF8_H
#define TK_KEYS_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TK_REPLACEMENT 0xfffd

static inline bool tk_is_scalar(int64_t code) {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

static inline bool tk_is_continuation(uint8_t byte) {
  return (byte & 0xc0) == 0x80;
}

/// The length that a first byte announces. The obsolete 5- and 6-byte forms count, so that each is
/// one error and not several.
static inline size_t tk_utf8_length(uint8_t first) {
  if (first < 0xc0 || first >= 0xfe) return 1;
  return first < 0xe0 ? 2 : first < 0xf0 ? 3 : first < 0xf8 ? 4 : first < 0xfc ? 5 : 6;
}

/// Reads one character, or U+FFFD for a malformed one. Returns its length; 0 if it is unfinished.
static inline size_t tk_utf8_read(const uint8_t *bytes, size_t available, int32_t *code) {
  static const int32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000, INT32_MAX, INT32_MAX};
  size_t length = tk_utf8_length(bytes[0]);
  *code = bytes[0] < 0x80 ? bytes[0] : TK_REPLACEMENT;
  if (length == 1) return 1;
  int32_t value = bytes[0] & (0x7f >> length);
  for (size_t i = 1; i < length; i++) {
    if (i == available) return 0;
    if (!tk_is_continuation(bytes[i])) return i;
    value = value << 6 | (bytes[i] & 0x3f);
  }
  if (value >= smallest[length] && tk_is_scalar(value)) *code = value;
  return length;
}

/// The character that a UTF-16 unit makes or completes, or 0. `high` holds a first half meanwhile.
static inline int32_t tk_join_surrogates(int32_t unit, int32_t *high) {
  int32_t first = *high;
  *high = unit >= 0xd800 && unit < 0xdc00 ? unit : 0;
  if (tk_is_scalar(unit)) return unit;
  if (*high) return 0;
  return first ? 0x10000 + ((first - 0xd800) << 10) + (unit - 0xdc00) : TK_REPLACEMENT;
}

/// Writes one character and a NUL: five bytes at most.
static inline void tk_utf8_write(int32_t code, char *out) {
  static const uint8_t marks[] = {0, 0, 0xc0, 0xe0, 0xf0};
  if (!tk_is_scalar(code)) code = TK_REPLACEMENT;
  size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  out[length] = '\0';
  for (size_t i = length - 1; i > 0; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3f));
  out[0] = (char)(marks[length] | code);
}

#endif
