// Finds Ctrl+C where the driver cannot, and raises SIGINT. The caller holds the input's lock.
#ifndef TK_READER_INTERRUPT_H
#define TK_READER_INTERRUPT_H

#include "state.h"

/// Whether a mode is on under which finding Ctrl+C may fall to us.
bool tk_interrupt_may_be_hidden(const tk_input *input);

/// Whether the driver cannot see it now, so that the thread must watch even if nobody reads.
bool tk_interrupt_is_hidden(const tk_input *input);

/// The driver would take a 0x03 in a paste for Ctrl+C. This turns its `ISIG` off while we read in
/// its place, and on again as soon as we do not. Returns whether it has tried either.
bool tk_interrupt_guard(tk_input *input);

/// Makes a signal of each Ctrl+C among the events, whose bytes start at `bytes`.
void tk_interrupt_raise(tk_input *input, tk_event *events, size_t count, const uint8_t *bytes);

/// Whether the bytes are Ctrl+C, once or more and under any protocol, and no other key.
bool tk_is_only_ctrl_c(const uint8_t *bytes, size_t length);

#endif
