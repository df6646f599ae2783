// The canonical form of a key, and the order of events.
#ifndef TK_KEYS_COMPARE_H
#define TK_KEYS_COMPARE_H

#include "event.h"

static inline void tk_canonicalise(int canon, tk_event *event) {
  if (event->type == TK_TYPE_UNICODE) {
    if (!(canon & TK_CANON_SPACESYMBOL) || event->key.code != ' ') return;
    event->type = TK_TYPE_KEYSYM;
    event->key.code = TK_SYM_SPACE;
  } else if (event->type == TK_TYPE_KEYSYM) {
    if (event->key.code == TK_SYM_DEL && (canon & TK_CANON_DELBS)) {
      event->key.code = TK_SYM_BACKSPACE;
    } else if (event->key.code == TK_SYM_SPACE && !(canon & TK_CANON_SPACESYMBOL)) {
      event->type = TK_TYPE_UNICODE;
      event->key.code = ' ';
    }
  }
}

/// Orders canonical forms by type, then content, then modifiers. Bodies are not in the record, so
/// they are the caller's to compare.
int tk_compare(int canon, tk_event left, tk_event right);

#endif
