// Decides when an unfinished sequence has waited long enough, for descriptors and streams alike.
// The caller holds the session's lock.
#ifndef TK_READER_TIMEOUTS_H
#define TK_READER_TIMEOUTS_H

#include "session.h"

/// How long after its query has ended a reply is still known for one.
#define TK_LATE_REPLY_MS 10000 // typescript: LATE_REPLY_MS

/// `length` bytes are about to be added.
void tk_timeouts_note_arrival(tk_session *session, size_t length);

/// A query has been asked, or has ended. The one that may wait longest has `ms` left: negative for
/// ever, or 0 if none waits.
void tk_timeouts_note_queries(tk_session *session, int ms);

/// When what is pending becomes overdue, or TK_NEVER.
tk_time tk_timeouts_due(const tk_session *session);

/// Queues what is pending as it stands, if it is overdue.
void tk_timeouts_expire(tk_session *session);

#endif
