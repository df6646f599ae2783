// The settings that the control flags ask for.
#ifndef TK_TERMINAL_STYLE_H
#define TK_TERMINAL_STYLE_H

#include "../keys/constants.h"
#include "../os/os.h"

static inline int tk_style_for_flags(int flags) {
  if (flags & TK_FLAG_NOTERMIOS) return 0;
  return flags & TK_FLAG_CTRLC ? TK_STYLE_MANAGED : TK_STYLE_MANAGED | TK_STYLE_INTERRUPT;
}

#endif
