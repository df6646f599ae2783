// The termios settings under which keys are read.
#ifndef TK_TTY_SETTINGS_H
#define TK_TTY_SETTINGS_H

#include <stdbool.h>
#include <termios.h>

/// What the tty driver is still allowed to do. With no bit set, termios is left alone.
enum { // typescript: Style
  /// No echo, and bytes as they come, but for what the other bits allow.
  TK_STYLE_MANAGED = 1 << 0,
  /// Ctrl+C raises SIGINT.
  TK_STYLE_INTERRUPT = 1 << 1,
  /// The quit, suspend and flow-control keys work too.
  TK_STYLE_JOB_KEYS = 1 << 2,
  /// Input comes a line at a time.
  TK_STYLE_LINES = 1 << 3,
};

/// The style that the control flags ask for.
int tk_style_for_flags(int flags);

void tk_apply_style(int style, struct termios *settings);

bool tk_same_settings(const struct termios *left, const struct termios *right);

/// tcsetattr at once, retried when interrupted. Returns 0 or an errno.
int tk_set_settings(int fd, const struct termios *settings);

#endif
