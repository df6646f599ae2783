// Long UTF-8 text to UTF-16.
#ifndef TK_KEYS_UTF16_H
#define TK_KEYS_UTF16_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// Units that tk_utf16_convert may write past the text's end.
enum { TK_UTF16_SLACK = 16 };

bool tk_is_ascii(const uint8_t *bytes, size_t length);

/// How many units the bytes make, if they are well formed.
size_t tk_utf16_length(const uint8_t *bytes, size_t length);

/// `units` has room for tk_utf16_length and the slack. False if the bytes are malformed.
bool tk_utf16_convert(const uint8_t *bytes, size_t length, uint16_t *units);

#endif
