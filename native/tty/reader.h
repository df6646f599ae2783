// The thread that reads and decodes a session's input as it arrives.
#ifndef TK_TTY_READER_H
#define TK_TTY_READER_H

#include "session.h"

typedef struct {
  tk_session *session;
  void (*notify)(void *context); // called on the thread, once for each request
  void *context;
  pthread_t thread;
  bool running;
  bool requested, stopping; // guarded by the session's lock
} tk_reader;

/// Starts the thread unless it runs. Returns 0 or an errno.
int tk_reader_start(tk_reader *reader);

/// Returns only when the thread can read no more.
void tk_reader_stop(tk_reader *reader);

/// Asks to be notified when there is something to take. If there already is, returns true instead.
bool tk_reader_request(tk_reader *reader);

#endif
