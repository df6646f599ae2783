// The thread that reads and decodes a session's input as it arrives.
#ifndef TK_READER_THREAD_H
#define TK_READER_THREAD_H

#include "session.h"

typedef struct {
  tk_session *session;
  void (*notify)(void *context); // called on the thread, once for each request
  void *context;
  tk_os_thread *running;
  bool requested, stopping; // guarded by the session's lock
} tk_thread;

/// Starts the thread unless it runs. Returns 0 or an errno.
int tk_thread_start(tk_thread *thread);

/// Starts it if Ctrl+C would else go unseen.
void tk_thread_guard(tk_thread *thread);

/// Returns only when the thread can read no more.
void tk_thread_stop(tk_thread *thread);

/// Asks to be notified when there is something to take. If there already is, returns true instead.
bool tk_thread_request(tk_thread *thread);

#endif
