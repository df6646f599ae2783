// Turns a session's bytes and signals into events. The caller holds the session's lock.
#ifndef TK_TTY_EVENTS_H
#define TK_TTY_EVENTS_H

#include "session.h"

typedef struct {
  size_t count;
  const uint8_t *bytes; // of all the events, one after another
  size_t length;
  tk_step step; // why there are no more
} tk_batch;

/// Moves up to `limit` events to `events`: those in the queue, or else what can be decoded.
/// Call tk_session_release once their bytes are copied.
tk_batch tk_session_take(tk_session *session, bool force, tk_event *events, size_t limit);
void tk_session_release(tk_session *session, const tk_batch *batch);

/// Adds up to `limit` events to the queue. TK_STEP_EVENT means that there may be more.
tk_step tk_session_enqueue(tk_session *session, bool force, size_t limit);

static inline size_t tk_session_queued(const tk_session *session) {
  return session->queue_end - session->queue_start;
}

/// Whether all input has been read and taken.
static inline bool tk_session_finished(const tk_session *session) {
  return session->ended && !tk_session_queued(session) && !tk_decoder_pending(&session->decoder);
}

/// Takes the queued events back, so that their bytes are decoded afresh under new rules.
void tk_session_rewind(tk_session *session);

/// Notes that `positions` more position reports and `replies` more DA1 replies are due, or fewer.
void tk_session_expect(tk_session *session, int positions, int replies);

#endif
