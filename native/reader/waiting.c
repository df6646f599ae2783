#include "waiting.h"
#include "timeouts.h"
#include <errno.h>

enum {
  READ_SIZE = 16 * 1024,
  // A shell sends no signal when it brings a running job to the foreground, so we have to look.
  BACKGROUND_CHECK_MS = 100,
};

static tk_access access_to(tk_session *session) {
  return session->lease ? tk_lease_access(session->lease) : TK_MAY_READ;
}

/// Reads without the lock, and returns with it.
static void read_and_lock(tk_session *session, size_t limit) {
  uint8_t bytes[READ_SIZE];
  size_t cooked = 0;
  if (limit > sizeof bytes) limit = sizeof bytes;
  ptrdiff_t count = session->lease ? tk_lease_read(session->lease, bytes, limit, &cooked)
                                   : tk_channel_read(session->channel, bytes, limit);
  tk_session_lock(session);
  if (count == 0) session->ended = true;
  if (count < 0 && count != -EAGAIN) session->error = (int)-count;
  if (count <= 0) return;
  for (size_t i = 0; i < cooked && session->decoder.rules.dialect == TK_DIALECT_DEFAULT; i++)
    if (bytes[i] == '\n') bytes[i] = '\r';
  session->has_read = true;
  if (!tk_session_receive(session, bytes, (size_t)count)) session->error = ENOMEM;
}

bool tk_session_read(tk_session *session, size_t limit) {
  tk_session_unlock(session);
  if (access_to(session) == TK_MAY_READ && tk_channel_wait(session->channel, TK_READY, 0) > 0)
    read_and_lock(session, limit);
  else
    tk_session_lock(session);
  bool has_read = session->has_read;
  session->has_read = false;
  return has_read;
}

bool tk_session_advance(tk_session *session, tk_time deadline) {
  session->queue.blocked = session->step == TK_STEP_EVENT || session->error;
  bool wants_input = !session->queue.blocked && !session->ended;
  deadline = tk_earlier(deadline, tk_timeouts_due(session));
  tk_session_unlock(session);

  tk_access access = wants_input ? access_to(session) : TK_ANOTHER_READS;
  if (access == TK_IN_BACKGROUND)
    deadline = tk_earlier(deadline, tk_after(tk_now(), BACKGROUND_CHECK_MS));
  int what = access == TK_MAY_READ ? TK_READY | TK_WOKEN : TK_WOKEN;
  int result = tk_channel_wait(session->channel, what, deadline);
  // Bytes that are waiting come before any timeout: if we are late, we cannot tell that they were.
  if (result > 0 && (result & TK_READY)) {
    read_and_lock(session, READ_SIZE);
    return true;
  }
  tk_session_lock(session);
  if (result < 0 && result != -EINTR) session->error = -result;
  if (result == 0) tk_timeouts_expire(session);
  return result != -EINTR;
}

void tk_session_wait(tk_session *session, tk_time deadline) {
  for (bool polled = false; !tk_queue_length(session) && !session->error; polled = true) {
    tk_queue_fill(session, false, 1);
    if (session->step == TK_STEP_EVENT || tk_queue_finished(session)) return;
    if (polled && tk_now() >= deadline) return;
    bool interrupted = !tk_session_advance(session, deadline);
    if (interrupted && (session->decoder.rules.flags & TK_FLAG_EINTR)) session->error = EINTR;
  }
}
