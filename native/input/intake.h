// Decides what input may be taken from a channel, and takes it. The caller holds the input's lock.
#ifndef TK_READER_INTAKE_H
#define TK_READER_INTAKE_H

#include "client.h"

/// What the thread may do now.
tk_intake tk_intake_allowed(const tk_input *input);

/// One read that never blocks, of at most `limit` bytes. Returns whether any came.
bool tk_intake_read(tk_input *input, size_t limit);

/// Waits for a read that the thread has under way, and takes its bytes in. Call it before the
/// channel is read in any other way, or passes to another reader.
void tk_intake_collect(tk_input *input);

/// Lets go of the lock, and waits for `bell`, for the deadline and, if `reads`, for the channel.
/// It ends a sequence that is overdue. Returns what tk_wait does.
int tk_intake_sleep(tk_input *input, bool reads, tk_bell *bell, tk_time deadline);

/// The thread has found the channel ready, and does with the input what is allowed.
void tk_intake_on_ready(tk_input *input);

#endif
