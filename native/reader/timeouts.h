// Decides when an unfinished sequence has waited long enough, for descriptors and streams alike.
// The caller holds the session's lock.
#ifndef TK_READER_TIMEOUTS_H
#define TK_READER_TIMEOUTS_H

#include "session.h"

/// `length` bytes are about to be added.
void tk_timeouts_note_arrival(tk_session *session, size_t length);

/// When what is pending becomes overdue, or TK_NEVER.
tk_time tk_timeouts_due(const tk_session *session);

/// Queues what is pending as it stands, if it is overdue.
void tk_timeouts_expire(tk_session *session);

#endif
