// One instance: a decoder, the input that feeds it, and the events that wait to be taken.
// The functions here are for the one thread that owns the session; thread.h adds a second.
#ifndef TK_READER_SESSION_H
#define TK_READER_SESSION_H

#include "../decode/decoder.h"
#include "../terminal/lease.h"

/// When bytes came, and how long the rest of what they began may take.
typedef struct {
  int limits[TK_STEP_IN_PASTE + 1]; // in ms, by what is pending; negative for none
  tk_time last_byte_at;
  tk_time before_pause_at; // when the last byte before the latest pause came
  size_t since_pause;      // bytes
  tk_time answer_until;    // a query waits until then
  tk_time replies_until;   // a reply may come until then
} tk_timeouts;

/// Its events stand for the decoder's unreleased bytes.
typedef struct {
  tk_event *events;
  size_t capacity, start, end;
  tk_time first_at; // when the first event arrived
  bool blocked;     // the thread waits for room
} tk_queue;

typedef struct tk_session {
  tk_channel *channel; // NULL if bytes are only given to it
  tk_lease *lease;     // NULL unless the channel is a terminal

  tk_mutex lock; // guards all that follows
  tk_decoder decoder;
  tk_timeouts timeouts;
  tk_queue queue;
  tk_step step; // where decoding into the queue last stopped
  int modes;
  bool ended;
  int error;       // of the last read, until it is taken
  bool has_read;   // since tk_session_read last told
  bool interrupts; // Ctrl+C is to raise SIGINT
  size_t untyped;  // undecoded bytes that came from the program, and so raise nothing
  bool size_comes_in_band;
  tk_size size;
} tk_session;

/// `fd` may be -1. Returns 0 or an errno; after an error there is nothing to close.
int tk_session_open(tk_session *session, int fd, tk_dialect dialect, bool restore_on_exit);

/// Does not restore the terminal: stop first for that.
void tk_session_close(tk_session *session);

/// Like tk_lease_start.
int tk_session_start(tk_session *session, tk_setup *setup, bool afresh);

/// Like tk_lease_stop. What was already on its way is kept as input.
bool tk_session_stop(tk_session *session);

/// Adds bytes that have just arrived. The caller holds the lock. False if memory is out.
bool tk_session_receive(tk_session *session, const uint8_t *bytes, size_t length);

/// The same for bytes from the program.
bool tk_session_push(tk_session *session, const uint8_t *bytes, size_t length);

static inline void tk_session_lock(tk_session *session) {
  tk_mutex_lock(&session->lock);
}
static inline void tk_session_unlock(tk_session *session) {
  tk_mutex_unlock(&session->lock);
}

#endif
