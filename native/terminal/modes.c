#include "modes.h"
#include "../keys/event.h"
#include "../os/os.h"
#include <string.h>

enum {
  TRACKING = TK_MODE_MOUSE_CLICK | TK_MODE_MOUSE_DRAG | TK_MODE_MOUSE_MOVE,
  MOUSE = TRACKING | TK_MODE_MOUSE_SGR | TK_MODE_MOUSE_PIXELS,
};

// In the order of turning on. The encoding precedes tracking, so no report comes in the old one.
static const struct {
  int bit;
  char on[10], off[10];
} switches[] = {
    {TK_MODE_ALT_SCREEN, "\033[?1049h", "\033[?1049l"},
    {TK_MODE_HIDE_CURSOR, "\033[?25l", "\033[?25h"},
    {TK_MODE_MOUSE_SGR, "\033[?1006h", "\033[?1006l"},
    {TK_MODE_MOUSE_PIXELS, "\033[?1016h", "\033[?1016l"},
    {TK_MODE_MOUSE_CLICK, "\033[?1000h", "\033[?1000l"},
    {TK_MODE_MOUSE_DRAG, "\033[?1002h", "\033[?1002l"},
    {TK_MODE_MOUSE_MOVE, "\033[?1003h", "\033[?1003l"},
    {TK_MODE_PASTE, "\033[?2004h", "\033[?2004l"},
    {TK_MODE_FOCUS, "\033[?1004h", "\033[?1004l"},
    {TK_MODE_RESIZE_REPORTS, "\033[?2048h", "\033[?2048l"},
    {TK_MODE_COLOR_SCHEME, "\033[?2031h", "\033[?2031l"},
    {TK_MODE_WIN32_INPUT, "\033[?9001h", "\033[?9001l"},
    {TK_MODE_OTHER_KEYS, "\033[>4;2m", "\033[>4;0m"},
};

static char *put(char *out, const char *text) {
  while (*text) *out++ = *text++;
  return out;
}

static char *put_switch(char *out, int bit, const char *text, int modes) {
  if (bit != TK_MODE_OTHER_KEYS || !(modes & TK_MODE_KEYS_IN_DOUBT)) return put(out, text);
  return put(put(put(out, TK_SAVE_CURSOR), text), TK_RESTORE_CURSOR);
}

static char *put_switches_on(char *out, int modes, int which) {
  for (size_t i = 0; i < TK_COUNT(switches); i++)
    if (which & switches[i].bit) out = put_switch(out, switches[i].bit, switches[i].on, modes);
  return out;
}

static int with_one_protocol(int modes) {
  modes = (modes & ~TK_MODE_KITTY) | tk_pushed_kitty_flags(modes);
  return modes & (TK_MODE_KITTY | TK_MODE_WIN32_INPUT) ? modes & ~TK_MODE_OTHER_KEYS : modes;
}

char *tk_put_kitty_flags(char *out, char how, int flags) {
  out = put(out, "\033[");
  *out++ = how;
  if (flags >= 10) *out++ = (char)('0' + flags / 10);
  *out++ = (char)('0' + flags % 10);
  return put(out, how == '=' ? ";1u" : "u");
}

static bool differ(const tk_switch *left, const tk_switch *right) {
  return strcmp(left->on, right->on) != 0 || strcmp(left->off, right->off) != 0;
}

size_t tk_setup_transition(const tk_setup *before, const tk_setup *after, char *out) {
  int from = with_one_protocol(before->modes), to = with_one_protocol(after->modes);
  int changed = from ^ to;
  // Resetting any mouse mode ends them all, and each screen has a kitty stack of its own.
  if (changed & MOUSE) changed |= MOUSE;
  // Custom bytes hold for the screen that we show, and may switch screens themselves.
  bool customises = (changed & TK_MODE_ALT_SCREEN) || differ(&before->custom, &after->custom);
  if (customises || (changed & TK_MODE_KITTY)) changed |= TK_MODE_KITTY;
  int off = from & changed, on = to & changed;

  char *end = out;
  if (off & TK_MODE_KITTY) end = put(end, "\033[<u");
  if (customises) end = put(end, before->custom.off);
  for (size_t i = TK_COUNT(switches); i-- > 0;)
    if (off & switches[i].bit) end = put_switch(end, switches[i].bit, switches[i].off, from);
  end = put_switches_on(end, to, on);
  if (customises) end = put(end, after->custom.on);
  if (on & TK_MODE_KITTY) end = tk_put_kitty_flags(end, '>', on & TK_MODE_KITTY);
  if (differ(&before->keypad, &after->keypad))
    end = put(put(end, before->keypad.off), after->keypad.on);
  return (size_t)(end - out);
}

size_t tk_setup_repeat(const tk_setup *setup, char *out) {
  int modes = with_one_protocol(setup->modes);
  char *end = put_switches_on(out, modes, modes & ~(TK_MODE_ALT_SCREEN | TK_MODE_HIDE_CURSOR));
  return (size_t)(put(end, setup->keypad.on) - out);
}

void tk_setup_add(tk_setup *setup, const tk_setup *more) {
  int pushed = tk_pushed_kitty_flags(setup->modes) | tk_pushed_kitty_flags(more->modes);
  setup->modes |= more->modes;
  if (pushed) setup->modes = (setup->modes & ~(TK_MODE_KITTY | TK_MODE_KITTY_UNSENT)) | pushed;
  setup->kitty_flags_before |= more->kitty_flags_before;
  if (!setup->style) setup->style = more->style;
  if (!setup->keypad.on[0]) setup->keypad = more->keypad;
  tk_switch *custom = &setup->custom;
  size_t on = strlen(custom->on), more_on = strlen(more->custom.on);
  if (on + more_on >= TK_MAX_SWITCH ||
      strlen(custom->off) + strlen(more->custom.off) >= TK_MAX_SWITCH)
    return;
  memmove(custom->on + more_on, custom->on, on + 1);
  memcpy(custom->on, more->custom.on, more_on);
  *put(custom->off + strlen(custom->off), more->custom.off) = '\0';
}

bool tk_modes_report(int modes) {
  return modes & (TRACKING | TK_MODE_FOCUS | TK_MODE_RESIZE_REPORTS | TK_MODE_COLOR_SCHEME |
                  TK_MODE_WIN32_INPUT | TK_KITTY_ACTIONS | TK_KITTY_ALL_KEYS);
}

int tk_modes_style(int modes) {
  return (modes & TRACKING ? TK_STYLE_CLICKS : 0) |
         (modes & (TK_MODE_MOUSE_DRAG | TK_MODE_MOUSE_MOVE) ? TK_STYLE_DRAGS : 0) |
         (modes & TK_MODE_MOUSE_MOVE ? TK_STYLE_MOVES : 0) |
         (modes & TK_MODE_RESIZE_SIGNAL ? TK_STYLE_SIZE : 0);
}
