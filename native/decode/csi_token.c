#include "csi_token.h"

// Exact as a JavaScript number, and ten times it still fits 64 bits.
#define LARGEST_NUMBER INT64_C(999999999999999)

static inline int64_t read_digits(const uint8_t *bytes, size_t length, size_t *at) {
  int64_t value = 0;
  for (; *at < length && tk_is_digit(bytes[*at]); ++*at) {
    value = value * 10 + (bytes[*at] - '0');
    if (value > LARGEST_NUMBER) value = LARGEST_NUMBER;
  }
  return value;
}

static inline bool starts_negative(const uint8_t *bytes, size_t length, size_t at) {
  return at + 1 < length && bytes[at] == '-' && tk_is_digit(bytes[at + 1]);
}

static inline int32_t read_parameter(const uint8_t *bytes, size_t length, size_t *at, tk_csi *csi) {
  bool negative = starts_negative(bytes, length, *at);
  size_t start = *at += negative;
  int64_t value = read_digits(bytes, length, at);
  if (*at == start) return TK_ABSENT;
  if (value > INT32_MAX) value = INT32_MAX;
  csi->negative |= negative;
  return (int32_t)(negative ? -value : value);
}

static size_t read_subargs(const uint8_t *bytes, size_t length, size_t at, tk_csi *csi) {
  for (int i = 0; !csi->has_subargs && i < TK_CSI_ARGS; i++)
    for (int sub = 0; sub < TK_CSI_SUBARGS; sub++) csi->subargs[i][sub] = TK_ABSENT;
  csi->has_subargs = true;
  for (size_t sub = 0; at < length && bytes[at] == ':'; sub++) {
    at++;
    int32_t value = read_parameter(bytes, length, &at, csi);
    if (csi->count <= TK_CSI_ARGS && sub < TK_CSI_SUBARGS)
      csi->subargs[csi->count - 1][sub] = value;
  }
  return at;
}

size_t tk_csi_read_body(const uint8_t *bytes, size_t length, tk_csi *csi) {
  csi->initial = csi->intermediate = csi->final = 0;
  csi->irregular = csi->negative = csi->has_subargs = false;
  csi->count = 0;
  size_t at = 0;
  if (length && bytes[0] >= '<' && bytes[0] <= '?') csi->initial = bytes[at++];

  size_t start = at;
  for (;; at++) {
    int32_t value = read_parameter(bytes, length, &at, csi);
    if (csi->count < TK_CSI_ARGS) csi->args[csi->count] = value;
    csi->count++;
    if (at < length && bytes[at] == ':') at = read_subargs(bytes, length, at, csi);
    if (at == length || bytes[at] != ';') break;
  }
  if (at == start) csi->count = 0;

  for (; at < length && tk_is_csi_body(bytes[at]); at++) {
    if (bytes[at] < 0x30 && !csi->intermediate)
      csi->intermediate = bytes[at];
    else
      csi->irregular = true;
  }
  return at;
}

bool tk_csi_next_field(tk_csi_fields *fields) {
  const uint8_t *bytes = fields->bytes;
  size_t length = fields->length, at = fields->at;
  bool first = at == 0;
  if (first && length && bytes[0] >= '<' && bytes[0] <= '?') at++;
  bool at_separator = at < length && (bytes[at] == ';' || bytes[at] == ':');
  // An empty first field leaves `at` at 0, so its value marks that it has been reported.
  if (first && fields->value == -1) first = false;
  if (!first) {
    if (!at_separator) return false;
    fields->is_subarg = bytes[at++] == ':';
  }
  bool negative = starts_negative(bytes, length, at);
  size_t start = at += negative;
  int64_t value = read_digits(bytes, length, &at);
  if (first && at == start && !at_separator) return false;
  fields->value = at == start ? -1 : negative ? -value : value;
  fields->at = at;
  return true;
}
