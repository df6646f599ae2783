// Our own descriptors for the input that we were given, and a pipe to interrupt a wait on it.
#ifndef TK_TTY_SOURCE_H
#define TK_TTY_SOURCE_H

#include "io.h"

typedef struct {
  int fd;      // to wait on, and for a terminal to write to; -1 when there is no input
  int read_fd; // the same, or a twin that does not block
  int wake_fds[2];
  bool is_terminal, is_socket;
} tk_source;

#define TK_NO_SOURCE ((tk_source){-1, -1, {-1, -1}, false, false})

/// Returns 0 or an errno. `fd` stays the caller's, with its flags untouched.
int tk_source_open(tk_source *source, int fd);
void tk_source_close(tk_source *source);

/// To be called once `fd` is ready. Like read(2).
ssize_t tk_source_read(const tk_source *source, uint8_t *bytes, size_t length);

void tk_source_wake(const tk_source *source);

/// Like tk_wait_readable; with `for_input` false, it waits only to be woken.
int tk_source_wait(const tk_source *source, bool for_input, tk_time deadline);

/// Opens a terminal device without making it the controlling one. Returns -1 with errno.
int tk_open_terminal(const char *path, bool nonblocking);

#endif
