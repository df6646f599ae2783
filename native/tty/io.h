// The clock, and waiting, reading and writing with a limit. All of it is async-signal-safe.
#ifndef TK_TTY_IO_H
#define TK_TTY_IO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/// Microseconds on a monotonic clock, or TK_NEVER.
typedef int64_t tk_time;
#define TK_NEVER INT64_MAX

tk_time tk_now(void);

/// The time `ms` after `from`; TK_NEVER if `ms` is negative.
static inline tk_time tk_after(tk_time from, int ms) {
  return ms < 0 ? TK_NEVER : from + (tk_time)ms * 1000;
}

void tk_sleep(int ms);

enum { TK_READY = 1, TK_WOKEN = 2 };

/// Waits until `fd` or `wake_fd` can be read; either may be -1. Returns the bits above, 0 at the
/// deadline, or -1 with errno. A hang-up counts as ready.
int tk_wait_readable(int fd, int wake_fd, tk_time deadline);

/// Whether a read would return at once. Returns 1, 0, or -1 with errno.
static inline int tk_is_readable(int fd) {
  return tk_wait_readable(fd, -1, 0);
}

/// Returns false if the bytes could not all be written by the deadline.
bool tk_write_all(int fd, const char *bytes, size_t length, tk_time deadline);

/// Whether a failed read or write only has to be tried again.
bool tk_should_retry(int error);

#endif
