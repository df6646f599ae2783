// Bytes in, and events out.
#include "../os/posix/posix.h"
#include "instance.h"
#include <errno.h>
#include <string.h>
#include <unistd.h>

static TermKeyResult fail(int error) {
  errno = error;
  return TERMKEY_RES_ERROR;
}

size_t termkey_get_buffer_remaining(TermKey *tk) {
  size_t remaining = tk_decoder_remaining(&tk->decoder);
  return remaining > tk->csi_bytes_held ? remaining - tk->csi_bytes_held : 0;
}

/// Makes room for up to `*length` bytes, and lowers that to what fits. NULL if nothing does.
static uint8_t *make_room(TermKey *tk, size_t *length) {
  size_t remaining = termkey_get_buffer_remaining(tk);
  if (*length > remaining) *length = remaining;
  tk_decoder_release(&tk->decoder, tk->decoder.start - tk->decoder.kept);
  return remaining ? tk_decoder_reserve(&tk->decoder, *length) : NULL;
}

size_t termkey_push_bytes(TermKey *tk, const char *bytes, size_t len) {
  uint8_t *room = make_room(tk, &len);
  if (!room) {
    errno = ENOMEM;
    return (size_t)-1;
  }
  if (len) memcpy(room, bytes, len);
  tk_decoder_commit(&tk->decoder, len);
  return len;
}

static bool retries(const TermKey *tk) {
  return errno == EINTR && !(tk->decoder.rules.flags & TK_FLAG_EINTR);
}

static TermKeyResult read_by(TermKey *tk, tk_time deadline) {
  size_t length = SIZE_MAX;
  uint8_t *room = make_room(tk, &length);
  if (!room) return fail(ENOMEM);
  for (;;) {
    int ready = tk_wait_readable(tk->fd, -1, deadline);
    if (ready == 0) return TERMKEY_RES_NONE;
    ssize_t count = ready < 0 ? -1 : read(tk->fd, room, length);
    if (count > 0) {
      tk_decoder_commit(&tk->decoder, (size_t)count);
      return TERMKEY_RES_AGAIN;
    }
    if (count == 0) tk->ended = true;
    if (count == 0 || errno == EAGAIN) return TERMKEY_RES_NONE;
    if (!retries(tk)) return TERMKEY_RES_ERROR;
  }
}

TermKeyResult termkey_advisereadable(TermKey *tk) {
  return tk->fd < 0 ? fail(EBADF) : read_by(tk, 0);
}

static void save_body(tk_saved_body *saved, const uint8_t *bytes, size_t length) {
  if (length >= saved->capacity) {
    free(saved->text);
    saved->text = malloc(length + 1);
    saved->capacity = saved->text ? length + 1 : 0;
  }
  saved->length = saved->text ? length : 0;
  if (!saved->text) return;
  memcpy(saved->text, bytes, length);
  saved->text[length] = '\0';
}

static void keep_body(TermKey *tk, const tk_event *event, TermKeyKey *key) {
  const uint8_t *body = tk->decoder.bytes + tk->decoder.start - event->length + event->body.offset;
  if (event->type == TK_TYPE_UNKNOWN_CSI) {
    save_body(&tk->csi, body, (size_t)event->body.length);
    tk->csi_bytes_held = (size_t)(event->length - event->body.offset);
  } else {
    save_body(&tk->string, body, (size_t)event->body.length);
    tk->string_serial = tk->string_serial % INT32_MAX + 1;
    key->code.number = tk->string_serial;
  }
}

static TermKeyResult decode_key(TermKey *tk, bool force, TermKeyKey *key) {
  tk_event event;
  if (tk_decoder_next_quickly(&tk->decoder, &event)) {
    tk_key_from_event(&event, key);
    return TERMKEY_RES_KEY;
  }
  tk_step step = tk_decoder_next(&tk->decoder, force, &event);
  if (step == TK_STEP_EMPTY) return tk->ended ? TERMKEY_RES_EOF : TERMKEY_RES_NONE;
  if (step != TK_STEP_EVENT) tk_decoder_peek(&tk->decoder, &event);
  tk_key_from_event(&event, key);
  if (step != TK_STEP_EVENT) return TERMKEY_RES_AGAIN;
  if (event.type == TK_TYPE_UNKNOWN_CSI || event.type == TK_TYPE_DCS || event.type == TK_TYPE_OSC)
    keep_body(tk, &event, key);
  return TERMKEY_RES_KEY;
}

static inline TermKeyResult next_key(TermKey *tk, bool force, TermKeyKey *key) {
  if (!tk->started) return fail(EINVAL);
  tk_decoder *decoder = &tk->decoder;
  tk->csi_bytes_held = 0;
  if (!tk_decoder_pending(decoder) || !tk_is_plain(&decoder->rules, decoder->bytes[decoder->start]))
    return decode_key(tk, force, key);
  uint8_t byte = decoder->bytes[decoder->start++];
  *key = (TermKeyKey){.type = TERMKEY_TYPE_UNICODE, .code.codepoint = byte, .utf8 = {(char)byte}};
  return TERMKEY_RES_KEY;
}

TermKeyResult termkey_getkey(TermKey *tk, TermKeyKey *key) {
  return next_key(tk, false, key);
}
TermKeyResult termkey_getkey_force(TermKey *tk, TermKeyKey *key) {
  return next_key(tk, true, key);
}

TermKeyResult termkey_waitkey(TermKey *tk, TermKeyKey *key) {
  if (tk->fd < 0) return fail(EBADF);
  for (;;) {
    TermKeyResult result = termkey_getkey(tk, key);
    bool partial = result == TERMKEY_RES_AGAIN;
    if (!partial && result != TERMKEY_RES_NONE) return result;
    if (partial && tk->ended) return termkey_getkey_force(tk, key);
    result = read_by(tk, partial ? tk_after(tk_now(), tk->waittime) : TK_NEVER);
    if (result == TERMKEY_RES_ERROR) return result;
    if (partial && result == TERMKEY_RES_NONE) return termkey_getkey_force(tk, key);
  }
}
