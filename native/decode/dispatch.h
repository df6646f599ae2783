// Decides which family the next event belongs to.
#ifndef TK_DECODE_DISPATCH_H
#define TK_DECODE_DISPATCH_H

#include "rules.h"

/// Reads the first event of `scan`. A forced scan always yields one.
tk_step tk_dispatch(const tk_scan *scan, tk_event *event);

/// Whether an unfinished `scan` starts as a terminal's reply could.
bool tk_may_be_reply(const tk_scan *scan);

#endif
