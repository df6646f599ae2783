// Decides which family the next event belongs to.
#ifndef TK_DECODE_DISPATCH_H
#define TK_DECODE_DISPATCH_H

#include "rules.h"

/// Reads the first event of `scan`. A forced scan always yields one.
tk_step tk_dispatch(const tk_scan *scan, tk_event *event);

#endif
