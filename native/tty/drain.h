// Reads what a terminal still has on its way to us, so that it does not reach the shell.
// A terminal answers in order: once its reply to DA1 is in, so is all that it sent before.
#ifndef TK_TTY_DRAIN_H
#define TK_TTY_DRAIN_H

#include "io.h"

#define TK_DA1_REQUEST "\033[c" // typescript: DA1_REQUEST

/// Where drained bytes go. With no `keep`, they are dropped.
typedef struct {
  void (*keep)(void *context, const uint8_t *bytes, size_t length);
  void *context;
} tk_sink;

/// Reads up to the end of `replies` DA1 replies and not a byte further, and returns how many did
/// not come in time. If the last is `ours`, the sink does not get it. Async-signal-safe.
int tk_drain(int fd, int replies, bool ours, tk_time deadline, tk_sink sink);

#endif
