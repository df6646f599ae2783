#include "taking.h"
#include "answers.h"
#include "asking.h"
#include "intake.h"
#include "notices.h"
#include "redecode.h"
#include <errno.h>

void tk_taking_prepare(tk_reader *reader) {
  tk_input *input = reader->input, *pushed = reader->pushed;
  if (!input->device || !tk_reader_has_queue(reader)) return;
  tk_examining_set_aside(reader);
  if (!tk_redecode_for(input, reader)) return;
  tk_queue_withdraw_offer(input);
  if (!pushed) return;
  const tk_decoder *decoder = &pushed->decoder;
  size_t length = tk_decoder_pending(decoder);
  if (length && !tk_input_push(input, decoder->bytes + decoder->start, length))
    input->error = ENOMEM;
  tk_input_free(pushed);
  reader->pushed = NULL;
}

tk_input *tk_taking_source(tk_reader *reader) {
  tk_taking_prepare(reader);
  if (tk_reader_has_queue(reader)) return reader->input;
  if (!reader->pushed && (reader->pushed = tk_input_new())) tk_redecode_for(reader->pushed, reader);
  if (!reader->pushed) return NULL;
  tk_rules *rules = &reader->pushed->decoder.rules;
  const tk_rules *terminal = &reader->input->decoder.rules;
  rules->mouse_pixels = reader->modes & TK_MODE_MOUSE_PIXELS;
  rules->kitty = reader->modes & TK_MODE_KITTY;
  rules->expects = terminal->expects;
  tk_decoder_set_erase(&reader->pushed->decoder, reader->input->device->erase);
  return reader->pushed;
}

bool tk_taking_is_possible(const tk_reader *reader) {
  const tk_input *input = reader->input;
  if (tk_queue_length(input))
    return tk_examining_cleared(reader) > 0 || (!input->queue.looking && tk_asking_other(reader));
  return input->error || (input->ended && tk_input_is_empty(input));
}

static bool is_large(const tk_event *event) {
  return event->length >= TK_LARGE_BLOCK;
}

/// A batch has one time of arrival and no blanks. A large event has a batch to itself.
static void copy_front(tk_input *input, tk_event *events, size_t limit, tk_batch *batch) {
  const tk_event *front = tk_queue_front(input);
  if (limit > tk_queue_length(input)) limit = tk_queue_length(input);
  if (limit && is_large(front)) limit = 1;
  size_t count = 0, length = 0;
  for (; count < limit; count++) {
    const tk_event *next = front + count;
    if (next->type == TK_TYPE_ARRIVAL || next->type == TK_TYPE_SWALLOWED) break;
    if (count && is_large(next)) break;
    length += (size_t)next->length;
  }
  if (count) memcpy(events, front, count * sizeof *events);
  *batch = (tk_batch){.count = count, .length = length, .arrived_at = input->queue.first.at};
}

static void take_queued(tk_reader *reader, int how, tk_event *events, size_t limit,
                        tk_taken *taken) {
  tk_input *input = reader->input;
  size_t length = tk_queue_length(input);
  if (length < limit) tk_queue_fill(input, !length && (how & TK_TAKE_FORCE), limit - length);
  bool had_records = tk_queue_length(input);
  tk_queue_drop_blanks(input);
  size_t cleared = tk_examining_cleared(reader);
  copy_front(input, events, limit < cleared ? limit : cleared, &taken->batch);
  size_t count = taken->batch.count;
  // A large event is about to be received, and only then can its bytes be given without a copy.
  taken->offered = (how & TK_TAKE_OFFER) && input->device && count && !is_large(events);
  if (taken->offered)
    tk_queue_offer(reader, count);
  else
    tk_queue_drop(input, count);
  bool is_held_up = !count && tk_queue_length(input) && !tk_examining_is_due(reader);
  taken->batch.step = is_held_up ? TK_STEP_EMPTY : had_records ? TK_STEP_EVENT : input->step;
}

/// The end of a terminal's input may be only a Ctrl+D, so each reader has to find its own.
static void take_ending(tk_reader *reader) {
  tk_input *input = reader->input;
  if (tk_queue_length(input)) return;
  if (input->error) reader->error = input->error;
  if (input->ended && tk_input_is_empty(input)) reader->ended = true;
  if (!input->device) return;
  input->error = 0;
  input->ended &= !reader->ended;
}

tk_taken tk_taking_take(tk_reader *reader, int how, tk_event *events, size_t limit) {
  tk_input *input = reader->input;
  tk_taken taken = {.batch.step = TK_STEP_EMPTY};
  tk_batch *batch = &taken.batch;
  if (limit == 0 || input->queue.looking) return taken;
  bool has_queue = tk_reader_has_queue(reader);
  tk_input *source = has_queue || reader->pushed ? tk_taking_source(reader) : NULL;
  if (how & TK_TAKE_REQUESTED) {
    if (has_queue && reader->announced) tk_intake_read(input, SIZE_MAX);
    reader->demand &= ~TK_DEMAND_EVENTS;
    reader->announced = false;
  }

  if (!(how & TK_TAKE_FORCE) && tk_notices_take_resize(reader, events)) {
    *batch = (tk_batch){.count = 1, .arrived_at = tk_now(), .step = TK_STEP_EVENT};
  } else if (has_queue && (tk_queue_length(input) || (input->device && (how & TK_TAKE_OFFER)) ||
                           tk_examining_cleared(reader) != SIZE_MAX)) {
    take_queued(reader, how, events, limit, &taken);
  } else if (source) {
    batch->count = tk_queue_bypass(source, how & TK_TAKE_FORCE, events, limit);
    batch->length = tk_decoder_decoded(&source->decoder);
    batch->arrived_at = source->timeouts.last_byte_at;
    batch->step = source->step;
  }
  if (batch->length) batch->bytes = source->decoder.bytes + source->decoder.kept;
  taken.owner = source;
  if (has_queue) take_ending(reader);
  batch->finished = reader->ended && (!has_queue || tk_input_is_empty(input));
  batch->error = batch->count ? 0 : reader->error;
  if (batch->error == EINTR) reader->error = 0;
  return taken;
}
