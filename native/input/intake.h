// Reads an input's channel, and waits for it. The caller holds the input's lock.
#ifndef TK_INPUT_INTAKE_H
#define TK_INPUT_INTAKE_H

#include "state.h"

/// Reads once, at most `limit` bytes, and never blocks. Returns whether any bytes came.
bool tk_intake_read(tk_input *input, size_t limit);

/// Waits for a read that the thread has under way, and takes its bytes in. Call it before the
/// channel is read in any other way, or passes to another client.
void tk_intake_collect(tk_input *input);

/// Lets go of the lock, and waits for `bell`, for the deadline and, if `reads`, for the channel. It
/// ends a sequence that has timed out meanwhile. Returns what tk_wait does.
int tk_intake_sleep(tk_input *input, bool reads, tk_bell *bell, tk_time deadline);

/// Takes as much from a channel that is ready as `intake` allows.
void tk_intake_take(tk_input *input, tk_intake intake);

#endif
