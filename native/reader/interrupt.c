#include "interrupt.h"
#include "../keys/layouts.h"
#include "../terminal/process.h"

enum { CTRL_C = 0x03, LONGEST_BURST = 4096 };

bool tk_interrupt_needs_reading(const tk_session *session) {
  if (!session->interrupts || !session->lease->started) return false;
  const tk_device *device = session->lease->device;
  // Without our settings, the terminal is for the program to read as it sees fit.
  return (device->identity.controlling || device->identity.is_stdin) &&
         !(session->decoder.rules.flags & TK_FLAG_NOTERMIOS) &&
         tk_modes_hide_interrupt(session->modes | device->modes);
}

static bool is_ctrl_c(const tk_event *event) {
  if (event->type != TK_TYPE_UNICODE || (event->modifiers & ~TK_LOCKS) != TK_MOD_CTRL ||
      (event->flags & TK_EVENT_RELEASE))
    return false;
  int32_t code = event->key.code;
  return code == 'c' || (code >= TK_FIRST_NON_LATIN &&
                         (event->key.base ? event->key.base : tk_base_key(code)) == 'c');
}

static bool is_interrupt(const tk_session *session, const tk_event *event, uint8_t last_byte) {
  bool owns_settings = !(session->decoder.rules.flags & TK_FLAG_NOTERMIOS);
  // By the byte, as the driver would: with stty it may be any, and ESC may come before it.
  if (!(event->flags & TK_EVENT_ENCODED))
    return owns_settings && last_byte == session->lease->device->interrupt;
  tk_settings now;
  return is_ctrl_c(event) && (owns_settings || (tk_settings_get(session->channel, &now) == 0 &&
                                                tk_settings_driver(&now).interrupts));
}

void tk_interrupt_raise(tk_session *session, tk_event *events, size_t count, const uint8_t *bytes) {
  for (tk_event *event = events; event < events + count; event++) {
    size_t length = (size_t)event->length;
    bool typed = length > session->untyped;
    session->untyped -= typed ? session->untyped : length;
    bytes += length;
    if (typed && tk_is_key(event) && is_interrupt(session, event, bytes[-1]) &&
        session->lease->started && tk_process_interrupt(session->lease))
      event->type = TK_TYPE_SWALLOWED;
  }
}

static bool is_modifier_key(const tk_event *event) {
  return event->type == TK_TYPE_KEYSYM && event->key.code >= TK_SYM_LEFTSHIFT &&
         event->key.code <= TK_SYM_RIGHTMETA;
}

bool tk_is_only_ctrl_c(const uint8_t *bytes, size_t length) {
  if (length == 0 || length > LONGEST_BURST || (bytes[0] != CTRL_C && bytes[0] != TK_ESC))
    return false;
  tk_decoder decoder;
  tk_decoder_init(&decoder, TK_DIALECT_DEFAULT);
  bool pressed = false, other = !tk_decoder_append(&decoder, bytes, length);
  for (tk_event event; !other && tk_decoder_next(&decoder, true, &event) == TK_STEP_EVENT;) {
    pressed |= is_ctrl_c(&event);
    other = !is_ctrl_c(&event) && !is_modifier_key(&event) && !(event.flags & TK_EVENT_RELEASE);
  }
  tk_decoder_free(&decoder);
  return pressed && !other;
}
