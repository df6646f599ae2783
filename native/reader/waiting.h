// Waits for a session's input, and reads it. The caller holds the session's lock, which is let go
// during each wait and read.
#ifndef TK_READER_WAITING_H
#define TK_READER_WAITING_H

#include "queue.h"

/// One read that never blocks, of at most `limit` bytes. Returns whether any came since the last
/// call, to this read or to the thread.
bool tk_session_read(tk_session *session, size_t limit);

/// Sleeps until there is something to do, and does it: reads input, or forces a sequence that is
/// overdue. Call tk_queue_fill first. Returns false if a signal came.
bool tk_session_advance(tk_session *session, tk_time deadline);

/// Blocks until an event is queued, input ends or fails, or the deadline passes.
void tk_session_wait(tk_session *session, tk_time deadline);

#endif
