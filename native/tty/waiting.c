#include "waiting.h"
#include <errno.h>

enum {
  READ_SIZE = 16 * 1024,
  // A shell sends no signal when it brings a running job to the foreground, so we have to look.
  BACKGROUND_CHECK_MS = 100,
};

static bool may_read(tk_session *session) {
  return !session->source.is_terminal || tk_lease_claim(&session->lease);
}

/// Like read(2), with job control as EAGAIN and a hang-up as end of input.
static ssize_t read_source(tk_session *session, uint8_t *bytes, size_t length) {
  if (!session->source.is_terminal) return tk_source_read(&session->source, bytes, length);
  ssize_t count = -1;
  int error = EAGAIN;
  if (tk_lease_begin_read(&session->lease)) {
    count = tk_source_read(&session->source, bytes, length);
    error = errno;
    tk_lease_end_read(&session->lease);
  }
  if (count < 0 && (error == EIO || error == ENXIO)) {
    if (!tk_lease_was_displaced(&session->lease)) return 0;
    tk_sleep(1);
    error = EAGAIN;
  }
  errno = error;
  return count;
}

/// Reads without the lock, and returns with it.
static bool read_and_lock(tk_session *session, size_t limit) {
  uint8_t bytes[READ_SIZE];
  ssize_t count = read_source(session, bytes, limit < sizeof bytes ? limit : sizeof bytes);
  int error = errno;
  tk_session_lock(session);
  if (count > 0) {
    session->last_byte_at = tk_now();
    if (!tk_decoder_append(&session->decoder, bytes, (size_t)count)) session->error = ENOMEM;
  } else if (count == 0) {
    session->ended = true;
  } else if (!tk_should_retry(error)) {
    session->error = error;
  }
  return count > 0;
}

bool tk_session_read(tk_session *session, size_t limit) {
  tk_session_unlock(session);
  if (may_read(session) && tk_is_readable(session->source.fd) > 0)
    return read_and_lock(session, limit);
  tk_session_lock(session);
  return false;
}

static tk_time overdue_at(const tk_session *session, tk_step step) {
  if (step == TK_STEP_EVENT || step == TK_STEP_EMPTY) return TK_NEVER;
  return session->ended ? 0 : tk_after(session->last_byte_at, session->timeouts[step]);
}

static tk_time earlier(tk_time left, tk_time right) {
  return left < right ? left : right;
}

bool tk_session_advance(tk_session *session, tk_step step, tk_time deadline) {
  session->queue_blocked = step == TK_STEP_EVENT || session->error;
  bool wants_input = !session->queue_blocked && !session->ended;
  deadline = earlier(deadline, overdue_at(session, step));
  tk_session_unlock(session);

  if (wants_input && !may_read(session)) {
    wants_input = false;
    deadline = earlier(deadline, tk_after(tk_now(), BACKGROUND_CHECK_MS));
  }
  int result = tk_source_wait(&session->source, wants_input, deadline);
  int error = errno;
  // Bytes that are waiting come before any timeout: if we are late, we cannot tell that they were.
  if (result > 0 && (result & TK_READY)) {
    read_and_lock(session, READ_SIZE);
    return true;
  }
  tk_session_lock(session);
  if (result < 0 && error != EINTR) session->error = error;
  if (result == 0 && tk_now() >= overdue_at(session, step)) tk_session_enqueue(session, true, 1);
  return result >= 0 || error != EINTR;
}

void tk_session_wait(tk_session *session, tk_time deadline) {
  for (bool polled = false; !tk_session_queued(session) && !session->error; polled = true) {
    tk_step step = tk_session_enqueue(session, false, 1);
    if (step == TK_STEP_EVENT || tk_session_finished(session)) return;
    if (polled && tk_now() >= deadline) return;
    bool interrupted = !tk_session_advance(session, step, deadline);
    if (interrupted && (session->decoder.rules.flags & TK_FLAG_EINTR)) session->error = EINTR;
  }
}
