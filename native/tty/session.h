// One instance: a decoder, the input that feeds it, and the events that wait to be taken.
// The functions here are for the one thread that owns the session; reader.h adds a second.
#ifndef TK_TTY_SESSION_H
#define TK_TTY_SESSION_H

#include "../decode/decoder.h"
#include "lease.h"
#include "source.h"
#include <pthread.h>
#include <sys/ioctl.h>

enum { // typescript: Limit
  /// The most events in the queue, and so in one batch.
  TK_LIMIT_BATCH = 4096,
};

typedef struct tk_session {
  tk_source source;
  tk_lease lease; // open only if the source is a terminal

  pthread_mutex_t lock; // guards all that follows
  tk_decoder decoder;
  int timeouts[TK_STEP_IN_PASTE + 1]; // in ms, by what is pending; negative for none
  tk_time last_byte_at;
  tk_event *queue; // [queue_start, queue_end) stand for the decoder's unreleased bytes
  size_t queue_start, queue_end;
  bool queue_blocked; // the reader waits for room
  bool ended;
  int error;       // of the last read, until it is taken
  bool interrupts; // an encoded Ctrl+C is to raise SIGINT
  bool watches_size, size_comes_in_band;
  struct winsize size;
} tk_session;

/// `fd` may be -1. Returns 0 or an errno; after an error there is nothing to close.
int tk_session_open(tk_session *session, int fd, tk_dialect dialect, bool restore_on_exit);

/// Does not restore the terminal: stop first for that.
void tk_session_close(tk_session *session);

/// Sets the terminal up, or changes its set-up. Returns 0 or an errno.
int tk_session_start(tk_session *session, const tk_setup *setup);

/// Restores the terminal. What was already on its way is kept as input.
void tk_session_stop(tk_session *session);

static inline void tk_session_lock(tk_session *session) {
  pthread_mutex_lock(&session->lock);
}
static inline void tk_session_unlock(tk_session *session) {
  pthread_mutex_unlock(&session->lock);
}

#endif
