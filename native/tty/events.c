#include "events.h"
#include <signal.h>
#include <string.h>
#include <unistd.h>

// With this much waiting to be taken, reading stops, however few events that is.
enum { MAX_QUEUED_BYTES = 1024 * 1024 };

static bool is_encoded_interrupt(const tk_event *event) {
  if ((event->flags & (TK_EVENT_ENCODED | TK_EVENT_RELEASE)) != TK_EVENT_ENCODED) return false;
  if (event->type != TK_TYPE_UNICODE || (event->modifiers & ~TK_LOCKS) != TK_MOD_CTRL) return false;
  return event->key.code == 'c' ||
         (event->key.code >= TK_FIRST_NON_LATIN && event->key.base == 'c');
}

/// Does what the tty driver would have done with the plain byte.
static bool raise_interrupt(const tk_session *session) {
  struct termios settings;
  int fd = session->source.fd;
  if (tcgetattr(fd, &settings) != 0 || !(settings.c_lflag & ISIG)) return false;
  pid_t group = tcgetpgrp(fd);
  return group > 1 && kill(-group, SIGINT) == 0;
}

static void watch_events(tk_session *session, tk_event *events, size_t count) {
  for (tk_event *event = events; event < events + count; event++) {
    if (event->type == TK_TYPE_RESIZE)
      session->size_comes_in_band = true;
    else if (event->type == TK_TYPE_UNKNOWN_CSI && event->body.command == ('?' << 8 | 'c'))
      tk_session_expect(session, 0, -1);
    else if (session->interrupts && is_encoded_interrupt(event) && raise_interrupt(session))
      event->type = TK_TYPE_SWALLOWED;
  }
}

static bool resize_event(tk_session *session, tk_event *event) {
  struct winsize size;
  if (!session->watches_size || session->size_comes_in_band ||
      ioctl(session->source.fd, TIOCGWINSZ, &size) != 0 ||
      memcmp(&size, &session->size, sizeof size) == 0)
    return false;
  session->size = size;
  tk_event_set(event, TK_TYPE_RESIZE, size.ws_row, 0);
  event->size.cols = size.ws_col;
  event->size.width = size.ws_xpixel;
  event->size.height = size.ws_ypixel;
  return true;
}

static bool signal_event(tk_session *session, tk_event *event) {
  tk_lease *lease = &session->lease;
  if (!lease->device->ours) return false;
  if (lease->resumed && atomic_exchange(&lease->resumed, false)) {
    lease->resized = true; // SIGWINCH went to whoever had the terminal
    tk_event_set(event, TK_TYPE_RESUMED, 0, 0);
    return true;
  }
  return lease->resized && atomic_exchange(&lease->resized, false) && resize_event(session, event);
}

static size_t produce(tk_session *session, bool force, tk_event *events, size_t limit,
                      tk_step *step) {
  if (!session->source.is_terminal)
    return tk_decoder_run(&session->decoder, force, events, limit, step);
  size_t signals = 0;
  while (signals < limit && signal_event(session, &events[signals])) signals++;
  size_t count = tk_decoder_run(&session->decoder, force, events + signals, limit - signals, step);
  watch_events(session, events + signals, count);
  return signals + count;
}

tk_step tk_session_enqueue(tk_session *session, bool force, size_t limit) {
  size_t room = TK_LIMIT_BATCH - session->queue_end;
  if (session->decoder.start - session->decoder.kept >= MAX_QUEUED_BYTES) room = 0;
  tk_step step;
  session->queue_end += produce(session, force, session->queue + session->queue_end,
                                limit < room ? limit : room, &step);
  return step;
}

tk_batch tk_session_take(tk_session *session, bool force, tk_event *events, size_t limit) {
  tk_decoder *decoder = &session->decoder;
  tk_batch batch = {.count = tk_session_queued(session), .step = TK_STEP_EVENT};
  if (batch.count > limit) batch.count = limit;
  if (batch.count) {
    memcpy(events, session->queue + session->queue_start, batch.count * sizeof *events);
    session->queue_start += batch.count;
    if (!tk_session_queued(session)) session->queue_start = session->queue_end = 0;
  } else {
    batch.count = produce(session, force, events, limit, &batch.step);
  }
  if (!tk_session_queued(session))
    batch.length = decoder->start - decoder->kept;
  else
    for (size_t i = 0; i < batch.count; i++) batch.length += (size_t)events[i].length;
  if (batch.length) batch.bytes = decoder->bytes + decoder->kept;
  return batch;
}

void tk_session_release(tk_session *session, const tk_batch *batch) {
  tk_decoder_release(&session->decoder, batch->length);
  if (!session->queue_blocked || tk_session_queued(session)) return;
  session->queue_blocked = false;
  tk_source_wake(&session->source);
}

void tk_session_rewind(tk_session *session) {
  size_t kept = 0;
  for (size_t i = session->queue_start; i < session->queue_end; i++)
    if (session->queue[i].length == 0) session->queue[kept++] = session->queue[i];
  session->queue_start = 0;
  session->queue_end = kept;
  tk_decoder_rewind(&session->decoder);
}

void tk_session_expect(tk_session *session, int positions, int replies) {
  int *asked = &session->decoder.rules.positions_asked;
  *asked = *asked + positions > 0 ? *asked + positions : 0;
  int due = session->lease.replies_due + replies;
  session->lease.replies_due = due > 0 ? due : 0;
}
