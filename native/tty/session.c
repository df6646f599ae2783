#include "session.h"
#include "modes.h"
#include "settings.h"
#include "signals.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

int tk_session_open(tk_session *session, int fd, tk_dialect dialect, bool restore_on_exit) {
  memset(session, 0, sizeof *session);
  session->source = TK_NO_SOURCE;
  tk_source *source = &session->source;
  int error = fd < 0 ? 0 : tk_source_open(source, fd);
  if (!error && fd >= 0 && !(session->queue = malloc(TK_LIMIT_BATCH * sizeof(tk_event))))
    error = ENOMEM;
  if (!error && source->is_terminal)
    error = tk_lease_open(&session->lease, source->fd, source->wake_fds[1], restore_on_exit);
  if (error) {
    free(session->queue);
    tk_source_close(source);
    return error;
  }
  pthread_mutex_init(&session->lock, NULL);
  tk_decoder_init(&session->decoder, dialect);
  return 0;
}

void tk_session_close(tk_session *session) {
  if (session->source.is_terminal) {
    tk_lease_close(&session->lease);
    tk_signals_update();
  }
  tk_source_close(&session->source);
  tk_decoder_free(&session->decoder);
  free(session->queue);
  pthread_mutex_destroy(&session->lock);
}

int tk_session_start(tk_session *session, const tk_setup *setup) {
  bool terminal = session->source.is_terminal;
  bool watches_size = terminal && (setup->modes & TK_MODE_RESIZE_SIGNAL);

  tk_session_lock(session);
  session->decoder.rules.mouse_pixels = setup->modes & TK_MODE_MOUSE_PIXELS;
  session->interrupts = terminal && !(session->decoder.rules.flags & TK_FLAG_CTRLC);
  if (watches_size && !session->watches_size) {
    ioctl(session->source.fd, TIOCGWINSZ, &session->size);
    session->size_comes_in_band = false;
  }
  session->watches_size = watches_size;
  tk_session_unlock(session);
  if (!terminal) return 0;

  tk_signals_update();
  // The size may have changed while we were stopped.
  if (!session->lease.started) session->lease.resized = true;
  int error = tk_lease_start(&session->lease, setup);
  // A terminal that has hung up is end of input, which reading will report.
  return error == EIO || error == ENXIO ? 0 : error;
}

static void keep_drained(void *context, const uint8_t *bytes, size_t length) {
  tk_session *session = context;
  tk_decoder_append(&session->decoder, bytes, length);
  session->last_byte_at = tk_now();
}

void tk_session_stop(tk_session *session) {
  if (!session->source.is_terminal) return;
  tk_session_lock(session);
  tk_lease_stop(&session->lease, (tk_sink){keep_drained, session});
  tk_session_unlock(session);
}
