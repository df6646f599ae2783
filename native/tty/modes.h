// Terminal modes as bits, and the bytes that get from one set of them to another.
#ifndef TK_TTY_MODES_H
#define TK_TTY_MODES_H

#include <stddef.h>

enum { // typescript: ModeBit
  /// The lowest bits are the kitty keyboard flags.
  TK_MODE_KITTY = 31,
  TK_MODE_OTHER_KEYS = 1 << 5,
  TK_MODE_MOUSE_CLICK = 1 << 6,
  TK_MODE_MOUSE_DRAG = 1 << 7,
  TK_MODE_MOUSE_MOVE = 1 << 8,
  TK_MODE_MOUSE_SGR = 1 << 9,
  TK_MODE_MOUSE_PIXELS = 1 << 10,
  TK_MODE_PASTE = 1 << 11,
  TK_MODE_FOCUS = 1 << 12,
  TK_MODE_RESIZE_REPORTS = 1 << 13,
  /// Turns SIGWINCH into events, and sends the terminal nothing.
  TK_MODE_RESIZE_SIGNAL = 1 << 14,
  TK_MODE_COLOR_SCHEME = 1 << 15,
  TK_MODE_ALT_SCREEN = 1 << 16,
};

/// Enough for any transition.
enum { TK_MAX_TRANSITION = 256 };

/// Writes the bytes, with no NUL, and returns how many. Async-signal-safe.
size_t tk_modes_transition(int from, int to, char *out);

/// Whether these modes make the terminal send things that nobody typed.
int tk_modes_report(int modes);

#endif
