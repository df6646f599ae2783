// Decides when an unfinished sequence has waited long enough, for descriptors and streams alike.
// The caller holds the input's lock.
#ifndef TK_READER_TIMEOUTS_H
#define TK_READER_TIMEOUTS_H

#include "state.h"

/// How long after its query has ended a reply is still known for one.
#define TK_LATE_REPLY_MS 10000 // typescript: LATE_REPLY_MS

/// `length` bytes are about to be added.
void tk_timeouts_note_arrival(tk_input *input, size_t length);

/// A query has been asked, or has ended. The last of those that wait will give up at `until`.
void tk_timeouts_note_queries(tk_input *input, tk_time until);

/// When what is pending becomes overdue, or TK_NEVER.
tk_time tk_timeouts_due(const tk_input *input);

/// Queues what is pending as it stands, if it is overdue.
void tk_timeouts_expire(tk_input *input);

/// The same, whatever the time.
void tk_timeouts_expire_now(tk_input *input);

#endif
