#include "waiting.h"
#include "intake.h"
#include "interrupt.h"
#include "taking.h"
#include "thread.h"
#include <errno.h>

/// From now on, input is taken only when the program asks.
static void begin(tk_reader *reader) {
  tk_intake_collect(reader->input);
  reader->has_read = true;
  reader->reads_ahead = reader->announced = false;
  tk_taking_prepare(reader);
}

/// What is left is decoded when the program asks, unless a Ctrl+C may be in it.
static void finish(tk_input *input) {
  bool has_decoded = tk_interrupt_may_be_hidden(input) && tk_queue_fill(input, false, SIZE_MAX);
  tk_thread_review(input);
  // It has to time the rest of a sequence.
  if (has_decoded && input->intake && tk_decoder_pending(&input->decoder)) tk_thread_wake(input);
}

static bool may_read(const tk_reader *reader) {
  const tk_input *input = reader->input;
  return tk_reader_has_queue(reader) && !input->ended && !input->error && !reader->ended &&
         !reader->error;
}

int tk_waiting_read(tk_reader *reader) {
  tk_input *input = reader->input;
  begin(reader);
  if (!tk_reader_has_queue(reader)) return 0;
  size_t room = tk_decoder_remaining(&input->decoder);
  if (room && may_read(reader) &&
      (!input->device || tk_device_access(input->device) == TK_MAY_READ) &&
      tk_wait(input->channel, NULL, 0) > 0)
    tk_intake_read(input, room);
  finish(input);
  if (!room) return -ENOMEM;
  bool has_more = input->has_more;
  input->has_more = false;
  return has_more ? 1 : -(reader->error ? reader->error : input->error);
}

static void block_until(tk_reader *reader, tk_time deadline) {
  tk_input *input = reader->input;
  for (bool polled = false;; polled = true) {
    tk_taking_prepare(reader);
    if (tk_reader_has_queue(reader) && !tk_queue_length(input)) tk_queue_fill(input, false, 1);
    if (tk_reader_has_news(reader) || (polled && tk_now() >= deadline)) return;
    // Behind another thread's reply, decoding has to go on beyond the first event.
    if (tk_queue_length(input)) tk_queue_fill(input, false, SIZE_MAX);
    if (tk_queue_length(input) && input->thread && input->readers->next && !polled)
      tk_thread_wake(input);
    int result = tk_intake_sleep(input, may_read(reader) && !tk_queue_is_full(input), reader->bell,
                                 deadline);
    if (result > 0 && (result & TK_READY) && may_read(reader)) {
      tk_intake_read(input, SIZE_MAX);
      if (input->thread && input->readers->next) tk_thread_wake(input);
    }
    if (result == -EINTR && (reader->rules.flags & TK_FLAG_EINTR)) reader->error = EINTR;
  }
}

void tk_waiting_block(tk_reader *reader, int ms) {
  tk_input *input = reader->input;
  begin(reader);
  // The thread passes on the news of signals, and of readers on other threads.
  if (ms && input->device && !reader->bell) {
    int error = tk_bell_open(&reader->bell);
    if (error || (error = tk_thread_start(input))) reader->error = error;
  }
  reader->blocks = true;
  if (ms) tk_thread_review(input);
  block_until(reader, tk_after(tk_now(), ms));
  reader->blocks = false;
  finish(input);
}
