// The inner loops have a fixed length, so that compilers make vector instructions of them.
#include "utf16.h"
#include "../os/compiler.h"
#include "utf8.h"

enum { BLOCK = TK_UTF16_SLACK, STRIDE = 64 };

bool tk_is_ascii(const uint8_t *bytes, size_t length) {
  size_t at = 0;
  uint8_t seen = 0;
  for (; seen < 0x80 && length - at >= 16 * STRIDE; at += 16 * STRIDE)
    for (size_t i = 0; i < 16 * STRIDE; i++) seen |= bytes[at + i];
  for (; seen < 0x80 && at < length; at++) seen |= bytes[at];
  return seen < 0x80;
}

static inline uint8_t units_begun_by(uint8_t byte) {
  return (uint8_t)(!tk_is_continuation(byte) + (byte >= 0xf0));
}

size_t tk_utf16_length(const uint8_t *bytes, size_t length) {
  size_t at = 0, count = 0;
  for (; length - at >= STRIDE; at += STRIDE) {
    uint8_t sum = 0;
    for (size_t i = 0; i < STRIDE; i++) sum += units_begun_by(bytes[at + i]);
    count += sum;
  }
  for (; at < length; at++) count += units_begun_by(bytes[at]);
  return count;
}

/// Widens a whole block, and returns how much of its start is ASCII.
static inline size_t widen(const uint8_t *restrict bytes, uint16_t *restrict units) {
  for (size_t i = 0; i < BLOCK; i++) units[i] = bytes[i];
  uint64_t first = tk_load_word(bytes) & TK_EACH_BYTE(0x80);
  uint64_t second = tk_load_word(bytes + 8) & TK_EACH_BYTE(0x80);
  return first ? tk_trailing_zeros(first) / 8 : second ? 8 + tk_trailing_zeros(second) / 8 : BLOCK;
}

bool tk_utf16_convert(const uint8_t *bytes, size_t length, uint16_t *units) {
  for (const uint8_t *end = bytes + length; bytes < end;) {
    size_t left = (size_t)(end - bytes);
    uint8_t first = bytes[0];
    if (first < 0x80) {
      *units = first;
      size_t run = left >= BLOCK ? widen(bytes, units) : 1;
      bytes += run;
      units += run;
    } else if (first < 0xe0) {
      if (first < 0xc2 || left < 2 || !tk_is_continuation(bytes[1])) return false;
      *units++ = (uint16_t)((first & 0x1f) << 6 | (bytes[1] & 0x3f));
      bytes += 2;
    } else if (first < 0xf0) {
      if (left < 3 || !tk_is_continuation(bytes[1]) || !tk_is_continuation(bytes[2])) return false;
      int32_t code = (first & 0x0f) << 12 | (bytes[1] & 0x3f) << 6 | (bytes[2] & 0x3f);
      if (code < 0x800 || !tk_is_scalar(code)) return false;
      *units++ = (uint16_t)code;
      bytes += 3;
    } else {
      int32_t code;
      if (tk_utf8_read(bytes, left, &code) != 4 || code == TK_REPLACEMENT) return false;
      *units++ = (uint16_t)(0xd800 + ((code - 0x10000) >> 10));
      *units++ = (uint16_t)(0xdc00 + (code & 0x3ff));
      bytes += 4;
    }
  }
  return true;
}
