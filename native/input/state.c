#include "state.h"
#include <stdlib.h>

// Bytes that come this long after a sequence timed out are not the rest of it.
enum { LATE_TAIL_MS = 5000 };
// Bytes that come within this time after Escape may be the rest of a key. Readline waits as long.
enum { SPLIT_KEY_MS = 500 };

tk_input *tk_input_new(void) {
  tk_input *input = calloc(1, sizeof *input);
  if (!input) return NULL;
  tk_mutex_init(&input->lock);
  tk_mutex_init(&input->telling);
  tk_mutex_init(&input->reading);
  tk_decoder_init(&input->decoder, TK_DIALECT_DEFAULT);
  input->step = TK_STEP_EMPTY;
  return input;
}

void tk_input_free(tk_input *input) {
  if (!input->owns_keymap) input->decoder.rules.keymap = (tk_keymap){0};
  tk_decoder_free(&input->decoder);
  free(input->queue.events);
  tk_mutex_free(&input->lock);
  tk_mutex_free(&input->telling);
  tk_mutex_free(&input->reading);
  free(input);
}

static void note_arrival(tk_input *input, size_t length) {
  tk_timeouts *timeouts = &input->timeouts;
  tk_time now = tk_now();
  if (now >= tk_after(timeouts->last_byte_at, TK_PAUSE_MS)) {
    timeouts->before_pause_at = timeouts->last_byte_at;
    timeouts->since_pause = 0;
  }
  if (now >= tk_after(timeouts->last_byte_at, LATE_TAIL_MS)) input->decoder.head.length = 0;
  input->decoder.head.is_fresh = tk_decoder_pending(&input->decoder) == 0 &&
                                 now < tk_after(timeouts->last_byte_at, SPLIT_KEY_MS);
  if (now >= timeouts->replies_until) input->decoder.rules.expects &= ~TK_EXPECT_REPLIES;
  timeouts->since_pause += length;
  timeouts->last_byte_at = now;
}

bool tk_input_receive(tk_input *input, const uint8_t *bytes, size_t length) {
  if (length == 0) return true;
  note_arrival(input, length);
  input->decoder_changes++;
  if (input->device) tk_decoder_set_erase(&input->decoder, input->device->erase);
  return tk_decoder_append(&input->decoder, bytes, length);
}

static void keep_drained(void *input, const uint8_t *bytes, size_t length) {
  tk_input_receive(input, bytes, length);
}

tk_sink tk_input_sink(tk_input *input) {
  return (tk_sink){keep_drained, input};
}

bool tk_input_push(tk_input *input, const uint8_t *bytes, size_t length) {
  bool added = tk_input_receive(input, bytes, length);
  // Only a stream pushes bytes as they arrive. For other bytes, the time of the push says nothing.
  if (!input->is_timed) input->decoder.head.is_fresh = false;
  if (length && input->device) input->untyped = tk_decoder_pending(&input->decoder);
  return added;
}
