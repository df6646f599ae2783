// The grammar of a control sequence (ECMA-48, 5.4), with none of its meanings.
#ifndef TK_DECODE_CSI_TOKEN_H
#define TK_DECODE_CSI_TOKEN_H

#include "../keys/event.h"

/// A longer body is cut here and reported as truncated.
#define TK_MAX_CSI_BODY 65536 // typescript: MAX_CSI_BODY

/// A parameter that was left out. It is not -1, which mouse coordinates can be.
#define TK_ABSENT INT32_MIN

enum { TK_CSI_ARGS = 5, TK_CSI_SUBARGS = 2 };

/// As much of a sequence as any that we know can hold. tk_csi_next_field reads all of one.
typedef struct {
  uint8_t initial, intermediate, final;
  bool irregular; // bytes out of order, or several intermediates
  bool negative;
  bool has_subargs;
  int count;
  int32_t args[TK_CSI_ARGS];
  int32_t subargs[TK_CSI_ARGS][TK_CSI_SUBARGS]; // set only if has_subargs
} tk_csi;

static inline bool tk_is_digit(uint8_t byte) {
  return byte >= '0' && byte <= '9';
}
static inline bool tk_is_csi_body(uint8_t byte) {
  return byte >= 0x20 && byte < 0x40;
}
static inline bool tk_is_csi_final(uint8_t byte) {
  return byte >= 0x40 && byte < 0x7f;
}

/// Reads the bytes after the introducer, up to the first that cannot be in a body, and returns how
/// many those are. The final byte is the caller's to judge and set.
size_t tk_csi_read_body(const uint8_t *bytes, size_t length, tk_csi *csi);

static inline int32_t tk_csi_arg(const tk_csi *csi, int index, int32_t fallback) {
  return index < csi->count && csi->args[index] != TK_ABSENT ? csi->args[index] : fallback;
}

static inline int32_t tk_csi_subarg(const tk_csi *csi, int index, int sub, int32_t fallback) {
  return csi->has_subargs && csi->subargs[index][sub] != TK_ABSENT ? csi->subargs[index][sub]
                                                                   : fallback;
}

/// A walk over every number of a body. Set `bytes` and `length`, and zero the rest.
typedef struct {
  const uint8_t *bytes;
  size_t length, at;
  int64_t value;  // -1 where left out
  bool is_subarg; // it follows a colon
} tk_csi_fields;

/// Moves to the next number, and returns false after the last.
bool tk_csi_next_field(tk_csi_fields *fields);

#endif
