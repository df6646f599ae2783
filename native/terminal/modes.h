// Terminal modes, and the bytes that get from one set of them to another.
#ifndef TK_TERMINAL_MODES_H
#define TK_TERMINAL_MODES_H

#include <stdbool.h>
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
  /// A keyboard protocol is wanted, though perhaps not yet chosen. It sends the terminal nothing.
  TK_MODE_ENCODED_KEYS = 1 << 17,
  TK_MODE_WIN32_INPUT = 1 << 18,
  TK_MODE_HIDE_CURSOR = 1 << 19,
  /// The terminal may misread a request about its keyboard, so the cursor is saved around each.
  TK_MODE_KEYS_IN_DOUBT = 1 << 20,
  /// The terminal is asked nothing, not even when it is restored.
  TK_MODE_UNASKED = 1 << 21,
  /// The kitty flags are not sent, and only say which of win32-input-mode's records are events.
  TK_MODE_KITTY_UNSENT = 1 << 22,
  /// A library such as blessed has turned mode 1005 on by itself. We send the terminal nothing.
  TK_MODE_MOUSE_UTF8 = 1 << 23,
};

// These cover the attributes too.
#define TK_SAVE_CURSOR "\0337"
#define TK_RESTORE_CURSOR "\0338"

enum { TK_MAX_SWITCH = 1024 };

/// Bytes that turn something on and off, as C strings.
typedef struct {
  char on[TK_MAX_SWITCH], off[TK_MAX_SWITCH];
} tk_switch;

/// What a terminal is to be set to. Zeroed, it asks for nothing.
typedef struct {
  int style;              // TK_STYLE_ bits
  int modes;              // TK_MODE_ bits
  int kitty_flags_before; // restoring sets these if popping ours does not work
  tk_switch keypad, custom;
} tk_setup;

/// Enough for any transition.
enum { TK_MAX_TRANSITION = 320 + 4 * TK_MAX_SWITCH };

/// Writes the bytes, with no NUL, and returns how many. Async-signal-safe.
size_t tk_setup_transition(const tk_setup *from, const tk_setup *to, char *out);

/// Like a transition from nothing, without the alternate screen, the kitty flags, custom bytes, and
/// hiding the cursor, which the program may have shown by itself.
size_t tk_setup_repeat(const tk_setup *setup, char *out);

/// Adds what `more` asks for. The style and the keypad stay those of the first that cares.
/// Custom bytes are joined, those of `more` outermost, as far as they fit.
void tk_setup_add(tk_setup *setup, const tk_setup *more);

/// Writes the bytes that push kitty flags, or with `=` for `how` set them. Returns where they end.
char *tk_put_kitty_flags(char *out, char how, int flags);

/// Returns the kitty flags that the terminal is sent for these modes.
static inline int tk_pushed_kitty_flags(int modes) {
  return modes & TK_MODE_KITTY_UNSENT ? 0 : modes & TK_MODE_KITTY;
}

/// Whether these modes make the terminal send things that nobody typed.
bool tk_modes_report(int modes);

/// Whether Ctrl+C comes as a sequence, which the driver cannot see.
static inline bool tk_modes_encode_interrupt(int modes) {
  return modes & (TK_MODE_KITTY | TK_MODE_OTHER_KEYS | TK_MODE_WIN32_INPUT);
}

/// The TK_STYLE_ bits that go with these modes.
int tk_modes_style(int modes);

#endif
