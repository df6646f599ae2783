#include "thread.h"
#include "interrupt.h"
#include "waiting.h"

static bool has_news(const tk_session *session) {
  return tk_queue_length(session) || session->error || tk_queue_finished(session);
}

static void run(void *argument) {
  tk_thread *thread = argument;
  tk_session *session = thread->session;
  tk_session_lock(session);
  while (!thread->stopping) {
    tk_queue_fill(session, false, SIZE_MAX);
    if (thread->requested && has_news(session)) {
      thread->requested = false;
      tk_session_unlock(session);
      thread->notify(thread->context);
      tk_session_lock(session);
    } else {
      tk_session_advance(session, TK_NEVER);
    }
  }
  session->queue.blocked = false;
  tk_session_unlock(session);
}

int tk_thread_start(tk_thread *thread) {
  if (thread->running) return 0;
  thread->stopping = false;
  return tk_os_thread_start(&thread->running, run, thread);
}

void tk_thread_guard(tk_thread *thread) {
  if (tk_interrupt_needs_reading(thread->session)) tk_thread_start(thread);
}

void tk_thread_stop(tk_thread *thread) {
  if (!thread->running) return;
  tk_session_lock(thread->session);
  thread->stopping = true;
  thread->requested = false;
  tk_session_unlock(thread->session);
  tk_channel_wake(thread->session->channel);
  tk_os_thread_join(thread->running);
  thread->running = NULL;
}

bool tk_thread_request(tk_thread *thread) {
  tk_session_lock(thread->session);
  bool ready = has_news(thread->session);
  thread->requested = !ready;
  tk_session_unlock(thread->session);
  return ready;
}
