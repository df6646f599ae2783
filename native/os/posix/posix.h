// What the POSIX back end's files share, with each other and with what is POSIX by nature.
#ifndef TK_OS_POSIX_H
#define TK_OS_POSIX_H

#include "../os.h"
#include <signal.h>
#include <termios.h>

struct tk_channel {
  int fd;      // to wait on, and for a terminal to write to
  int read_fd; // the same, or a twin that does not block
  bool is_terminal, is_socket;
  bool shares_flags; // a terminal that could not be opened again, so reading it may block
};

struct tk_bell {
  int read_fd, write_fd; // one descriptor where the system has eventfd
};

// descriptor.c

/// Waits until `fd` or `bell_fd` can be read; either may be -1. Returns TK_READY and TK_RUNG, 0 at
/// the deadline, or -1 with errno.
int tk_wait_readable(int fd, int bell_fd, tk_time deadline);

/// Like tk_channel_write.
ptrdiff_t tk_write_all(int fd, const char *bytes, size_t length, tk_time deadline);

// terminal.c

/// Returns a descriptor that does not block, or -1 with errno.
int tk_open_device(const char *path);
bool tk_is_controlling(int fd);
bool tk_is_master(int fd);

// settings.c

void tk_termios_style(struct termios *settings, int style);

/// tcsetattr at once, retried when interrupted. Returns 0 or an errno.
int tk_termios_set(int fd, const struct termios *settings);
int tk_termios_set_when(int fd, int when, const struct termios *settings);

// jobs.c

/// Notes which process, if any, stands between us and the shell.
void tk_job_find_launcher(void);

/// Whether the terminal's driver sent this signal because a key was pressed.
bool tk_job_signal_was_typed(const siginfo_t *info);

/// Notes a signal that ends or stops a process, and so perhaps our launcher.
void tk_job_note_signal(const siginfo_t *info);

void tk_job_stop_process(void);
void tk_job_stop_all(void);

#endif
