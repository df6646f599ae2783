#include "reader.h"
#include "waiting.h"
#include <signal.h>

enum { STACK_SIZE = 256 * 1024 };

static bool has_news(const tk_session *session) {
  return tk_session_queued(session) || session->error || tk_session_finished(session);
}

static void *run(void *argument) {
  tk_reader *reader = argument;
  tk_session *session = reader->session;
  tk_session_lock(session);
  while (!reader->stopping) {
    tk_step step = tk_session_enqueue(session, false, TK_LIMIT_BATCH);
    if (reader->requested && has_news(session)) {
      reader->requested = false;
      tk_session_unlock(session);
      reader->notify(reader->context);
      tk_session_lock(session);
    } else {
      tk_session_advance(session, step, TK_NEVER);
    }
  }
  session->queue_blocked = false;
  tk_session_unlock(session);
  return NULL;
}

int tk_reader_start(tk_reader *reader) {
  if (reader->running) return 0;
  reader->stopping = false;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_SIZE);
  // The thread inherits this mask. No handler runs on it, and with SIGTTIN blocked a read from the
  // background fails instead of stopping the process.
  sigset_t all, mask;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &mask);
  int error = pthread_create(&reader->thread, &attributes, run, reader);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
  pthread_attr_destroy(&attributes);
  reader->running = error == 0;
  return error;
}

void tk_reader_stop(tk_reader *reader) {
  if (!reader->running) return;
  tk_session_lock(reader->session);
  reader->stopping = true;
  reader->requested = false;
  tk_session_unlock(reader->session);
  tk_source_wake(&reader->session->source);
  pthread_join(reader->thread, NULL);
  reader->running = false;
}

bool tk_reader_request(tk_reader *reader) {
  tk_session_lock(reader->session);
  bool ready = has_news(reader->session);
  reader->requested = !ready;
  tk_session_unlock(reader->session);
  return ready;
}
