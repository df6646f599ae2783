#include "session.h"
#include "timeouts.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

int tk_session_open(tk_session *session, int fd, tk_dialect dialect, bool restore_on_exit) {
  memset(session, 0, sizeof *session);
  int error = fd < 0 ? 0 : tk_channel_open(&session->channel, fd);
  if (error) return error;
  if (session->channel && tk_channel_is_terminal(session->channel) &&
      !(session->lease = tk_lease_open(session->channel, restore_on_exit))) {
    tk_channel_close(session->channel);
    return ENOMEM;
  }
  session->step = TK_STEP_EMPTY;
  tk_mutex_init(&session->lock);
  tk_decoder_init(&session->decoder, dialect);
  return 0;
}

void tk_session_close(tk_session *session) {
  if (session->lease)
    tk_lease_close(session->lease);
  else if (session->channel)
    tk_channel_close(session->channel);
  tk_decoder_free(&session->decoder);
  free(session->queue.events);
  tk_mutex_free(&session->lock);
}

/// The terminal speaks by the modes of all its instances.
static void follow_terminal(tk_session *session) {
  static const struct {
    int modes, expect;
  } reports[] = {
      {TK_MODE_MOUSE_SGR, TK_EXPECT_MOUSE},   {TK_MODE_PASTE, TK_EXPECT_PASTE},
      {TK_MODE_FOCUS, TK_EXPECT_FOCUS},       {TK_MODE_RESIZE_REPORTS, TK_EXPECT_RESIZE},
      {TK_MODE_ENCODED_KEYS, TK_EXPECT_KEYS}, {TK_MODE_COLOR_SCHEME, TK_EXPECT_COLOR_SCHEME},
  };
  tk_rules *rules = &session->decoder.rules;
  const tk_device *device = session->lease ? session->lease->device : NULL;
  int modes = session->modes | (device ? device->modes : 0);
  rules->expects &= TK_EXPECT_REPLIES;
  for (size_t i = 0; i < TK_COUNT(reports); i++)
    if (modes & reports[i].modes) rules->expects |= reports[i].expect;
  if (device) tk_decoder_set_erase(&session->decoder, device->erase);
}

int tk_session_start(tk_session *session, tk_setup *setup, bool afresh) {
  tk_lease *lease = session->lease;
  const tk_rules *rules = &session->decoder.rules;
  bool is_curses = rules->dialect == TK_DIALECT_CURSES;

  tk_session_lock(session);
  if (lease && (setup->modes & ~session->modes & TK_MODE_RESIZE_SIGNAL)) {
    tk_terminal_size(session->channel, &session->size);
    session->size_comes_in_band = false;
  }
  session->modes = setup->modes;
  session->decoder.rules.mouse_pixels = setup->modes & TK_MODE_MOUSE_PIXELS;
  session->decoder.rules.kitty = setup->modes & TK_MODE_KITTY;
  follow_terminal(session);
  session->interrupts = lease && !is_curses && !(rules->flags & TK_FLAG_CTRLC);
  tk_session_unlock(session);
  if (!lease) return 0;

  // A pager down the pipeline sets the keypad too. Only curses cannot do without it.
  if (lease->device->identity.output_piped && !is_curses)
    memset(&setup->keypad, 0, sizeof setup->keypad);
  int error = tk_lease_start(lease, setup, session->interrupts, afresh);
  // A terminal that has hung up is end of input, which reading will report.
  return error == EIO || error == ENXIO ? 0 : error;
}

static void keep_drained(void *session, const uint8_t *bytes, size_t length) {
  tk_session_receive(session, bytes, length);
}

bool tk_session_stop(tk_session *session) {
  if (!session->lease) return false;
  tk_session_lock(session);
  bool unanswered = tk_lease_stop(session->lease, (tk_sink){keep_drained, session});
  tk_session_unlock(session);
  return unanswered;
}

bool tk_session_receive(tk_session *session, const uint8_t *bytes, size_t length) {
  if (length == 0) return true;
  tk_timeouts_note_arrival(session, length);
  if (session->lease) follow_terminal(session);
  return tk_decoder_append(&session->decoder, bytes, length);
}

bool tk_session_push(tk_session *session, const uint8_t *bytes, size_t length) {
  bool added = tk_session_receive(session, bytes, length);
  if (length && session->interrupts) session->untyped = tk_decoder_pending(&session->decoder);
  return added;
}
