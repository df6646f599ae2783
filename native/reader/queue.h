// Turns a session's bytes and signals into events, and keeps them until they are taken.
// The caller holds the session's lock.
#ifndef TK_READER_QUEUE_H
#define TK_READER_QUEUE_H

#include "session.h"

enum { // typescript: Limit
  /// The most events in one batch.
  TK_LIMIT_BATCH = 4096,
};

/// Events that arrived together.
typedef struct {
  size_t count;
  const uint8_t *bytes; // of all the events, one after another
  size_t length;
  tk_time arrived_at;
  tk_step step; // why there are no more
} tk_batch;

/// Moves up to `limit` events to `events`: those in the queue, or else what can be decoded.
/// Call tk_queue_release once their bytes are copied.
tk_batch tk_queue_take(tk_session *session, bool force, tk_event *events, size_t limit);
void tk_queue_release(tk_session *session, size_t length);

/// Adds up to `limit` events, and sets `session->step`. TK_STEP_EVENT means that there may be more.
void tk_queue_fill(tk_session *session, bool force, size_t limit);

static inline size_t tk_queue_length(const tk_session *session) {
  return session->queue.end - session->queue.start;
}

/// Whether all input has been read and taken.
static inline bool tk_queue_finished(const tk_session *session) {
  return session->ended && !tk_queue_length(session) && !tk_decoder_most_events(&session->decoder);
}

/// Takes the queued events back, so that their bytes are decoded afresh under new rules.
void tk_queue_rewind(tk_session *session);

#endif
