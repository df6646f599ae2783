#include "capability_keys.h"
#include <stdlib.h>
#include <string.h>

#define KEY(name, sym)                                                                             \
  { #name, TK_SYM_##sym, 0 }

const tk_named_capability tk_named_capabilities[] = {KEY(backspace, BACKSPACE),
                                                     KEY(begin, BEGIN),
                                                     KEY(beg, BEGIN),
                                                     {"btab", TK_SYM_TAB, TK_MOD_SHIFT},
                                                     KEY(cancel, CANCEL),
                                                     KEY(clear, CLEAR),
                                                     KEY(close, CLOSE),
                                                     KEY(command, COMMAND),
                                                     KEY(copy, COPY),
                                                     KEY(dc, DELETE),
                                                     KEY(down, DOWN),
                                                     KEY(end, END),
                                                     KEY(enter, ENTER),
                                                     KEY(exit, EXIT),
                                                     KEY(find, FIND),
                                                     KEY(help, HELP),
                                                     KEY(home, HOME),
                                                     KEY(ic, INSERT),
                                                     KEY(left, LEFT),
                                                     KEY(mark, MARK),
                                                     KEY(message, MESSAGE),
                                                     KEY(move, MOVE),
                                                     KEY(next, PAGEDOWN),
                                                     KEY(npage, PAGEDOWN),
                                                     KEY(open, OPEN),
                                                     KEY(options, OPTIONS),
                                                     KEY(ppage, PAGEUP),
                                                     KEY(previous, PAGEUP),
                                                     KEY(print, PRINT),
                                                     KEY(redo, REDO),
                                                     KEY(reference, REFERENCE),
                                                     KEY(refresh, REFRESH),
                                                     KEY(replace, REPLACE),
                                                     KEY(restart, RESTART),
                                                     KEY(resume, RESUME),
                                                     KEY(right, RIGHT),
                                                     KEY(save, SAVE),
                                                     KEY(select, SELECT),
                                                     KEY(suspend, SUSPEND),
                                                     KEY(undo, UNDO),
                                                     KEY(up, UP)};
const size_t tk_named_capability_count = TK_COUNT(tk_named_capabilities);

/// user_caps(5): the name alone is Shift, and a number after it is xterm's modifier parameter.
static const tk_named_capability extended[] = {
    KEY(kUP, UP),      KEY(kDN, DOWN),  KEY(kLFT, LEFT),     KEY(kRIT, RIGHT),
    KEY(kHOM, HOME),   KEY(kEND, END),  KEY(kIC, INSERT),    KEY(kDC, DELETE),
    KEY(kPRV, PAGEUP), KEY(kFND, FIND), KEY(kNXT, PAGEDOWN), KEY(kBEG, BEGIN)};

/// The number that is all of `text`, or -1.
static int small_number(const char *text) {
  size_t length = strspn(text, "0123456789");
  return length >= 1 && length <= 2 && !text[length] ? atoi(text) : -1;
}

static bool named_key(const char *name, int modifiers, tk_event *key) {
  for (size_t i = 0; i < tk_named_capability_count; i++) {
    const tk_named_capability *known = &tk_named_capabilities[i];
    if (known->name[0] != name[0] || strcmp(known->name, name) != 0) continue;
    tk_event_set(key, TK_TYPE_KEYSYM, known->sym, known->modifiers | modifiers);
    return true;
  }
  return false;
}

static bool extended_key(const char *name, tk_event *key) {
  for (size_t i = 0; i < TK_COUNT(extended); i++) {
    size_t length = strlen(extended[i].name);
    if (strncmp(name, extended[i].name, length) != 0) continue;
    int parameter = name[length] ? small_number(name + length) : 2;
    if (parameter < 2 || parameter > 16) return false;
    tk_event_set(key, TK_TYPE_KEYSYM, extended[i].sym, parameter - 1);
    return true;
  }
  return false;
}

bool tk_capability_key(const char *name, tk_event *key) {
  if (strncmp(name, "key_", 4) != 0) return extended_key(name, key);
  name += 4;
  if (name[0] == 'f' && small_number(name + 1) >= 0) {
    tk_event_set(key, TK_TYPE_FUNCTION, small_number(name + 1), 0);
    return true;
  }
  if (strcmp(name, "b2") == 0) name = "beg"; // the centre of the keypad
  if (strcmp(name, "srsume") == 0) name = "sresume";
  return named_key(name, 0, key) || (name[0] == 's' && named_key(name + 1, TK_MOD_SHIFT, key));
}
