#include "answers.h"
#include "aside.h"
#include "asking.h"
#include "redecode.h"
#include "thread.h"

static size_t examined_by(const tk_queue *queue, const void *thread) {
  size_t examined = queue->examined_by == thread ? queue->examined.records : 0;
  return examined > queue->offered ? examined : queue->offered;
}

size_t tk_examining_cleared(const tk_reader *reader) {
  const tk_input *input = reader->input;
  const tk_reader *judge = tk_asking_other(reader);
  if (!judge && reader->questions.open) judge = reader;
  return input->queue.looking ? 0 : judge ? examined_by(&input->queue, judge->thread) : SIZE_MAX;
}

static bool has_unexamined(const tk_reader *asker) {
  return examined_by(&asker->input->queue, asker->thread) < tk_queue_length(asker->input);
}

bool tk_examining_is_behind(const tk_reader *asker) {
  return tk_aside_first(asker) || has_unexamined(asker);
}

static bool may_look(const tk_reader *reader) {
  return reader->questions.open && !reader->input->queue.looking && !tk_asking_other(reader);
}

static bool is_over(const tk_input *input) {
  return input->error || (input->ended && !tk_decoder_most_events(&input->decoder));
}

bool tk_examining_is_due(const tk_reader *reader) {
  const tk_input *input = reader->input;
  if (reader->questions.open && tk_aside_first(reader)) return true;
  return may_look(reader) && (has_unexamined(reader) || ((reader->demand & TK_DEMAND_REPLIES) &&
                                                         (is_over(input) || reader->ended)));
}

static void step(tk_input *input) {
  tk_cursor *cursor = &input->queue.examined;
  const tk_event *record = tk_queue_front(input) + cursor->records++;
  if (record->type == TK_TYPE_ARRIVAL) cursor->arrival = tk_arrival_in(record);
  cursor->bytes += (size_t)record->length;
}

static bool may_be_reply(const tk_event *event, bool everything) {
  if (event->type == TK_TYPE_ARRIVAL || event->type == TK_TYPE_SWALLOWED) return false;
  return everything ||
         !(tk_is_key(event) || event->type == TK_TYPE_MOUSE || event->type == TK_TYPE_PASTE);
}

// To curses a reply is so many bytes, so it looks at them as an instance would.
static const tk_reader with_plain_rules = {
    .rules = {.flags = TK_FLAG_UTF8, .max_payload = TK_DEFAULT_MAX_PAYLOAD},
    .buffer_size = TK_DEFAULT_BUFFER_SIZE,
    .limits = {0, 0, TK_DEFAULT_WAITTIME, -1, -1}};

static void begin_examining(const tk_reader *asker) {
  tk_input *input = asker->input;
  tk_queue *queue = &input->queue;
  tk_redecode_for(input, asker->rules.dialect == TK_DIALECT_CURSES ? &with_plain_rules : asker);
  tk_queue_fill(input, false, SIZE_MAX);
  if (queue->examined_by != asker->thread) queue->examined = (tk_cursor){.arrival = queue->first};
  queue->examined_by = asker->thread;
}

static const uint8_t *bytes_at_cursor(const tk_input *input) {
  return input->decoder.bytes + input->decoder.kept + input->queue.examined.bytes;
}

/// Whether a terminal sends such an event only when it is asked.
static bool is_solicited(const tk_input *input, const tk_event *event) {
  if (event->type == TK_TYPE_COLOR_SCHEME) return !(input->device->modes & TK_MODE_COLOR_SCHEME);
  return may_be_reply(event, false) && event->type != TK_TYPE_FOCUS &&
         event->type != TK_TYPE_RESIZE;
}

void tk_examining_set_aside(const tk_reader *reader) {
  tk_input *input = reader->input;
  const tk_reader *asker = tk_asking_other(reader);
  if (!asker || input->queue.looking) return;
  tk_queue_fill(input, false, SIZE_MAX);
  if (!has_unexamined(asker)) return;
  begin_examining(asker);
  for (const tk_cursor *cursor = &input->queue.examined; cursor->records < tk_queue_length(input);
       step(input)) {
    tk_event *event = tk_queue_front(input) + cursor->records;
    bool is_reply = cursor->records >= input->queue.offered && is_solicited(input, event) &&
                    cursor->arrival.at < input->timeouts.replies_until;
    if (is_reply && tk_aside_add(asker, event, bytes_at_cursor(input), cursor->arrival.at))
      event->type = TK_TYPE_SWALLOWED;
  }
  if (input->lead) tk_redecode_for(input, input->lead);
  if (input->thread) tk_thread_wake(input);
}

static tk_batch look_aside(const tk_aside *kept, tk_event *events) {
  *events = kept->event;
  return (tk_batch){.count = 1,
                    .bytes = kept->bytes,
                    .length = (size_t)kept->event.length,
                    .arrived_at = kept->arrived_at,
                    .step = TK_STEP_EMPTY};
}

tk_batch tk_examining_look(tk_reader *reader, bool everything, tk_event *events) {
  tk_input *input = reader->input;
  tk_queue *queue = &input->queue;
  tk_cursor *cursor = &queue->examined;
  tk_batch batch = {.step = TK_STEP_EMPTY};
  if (tk_aside_first(reader)) return look_aside(tk_aside_first(reader), events);
  if (!may_look(reader)) return batch;
  begin_examining(reader);
  size_t length = tk_queue_length(input);
  while (cursor->records < length &&
         (cursor->records < queue->offered ||
          !may_be_reply(tk_queue_front(input) + cursor->records, everything)))
    step(input);
  for (size_t at = cursor->records; at < length && batch.count < TK_LIMIT_BATCH; at++) {
    const tk_event *next = tk_queue_front(input) + at;
    if (!may_be_reply(next, everything)) break;
    events[batch.count++] = *next;
    batch.length += (size_t)next->length;
  }
  batch.arrived_at = cursor->arrival.at;
  batch.finished = !batch.count && (is_over(input) || reader->ended);
  if (batch.count) {
    batch.bytes = bytes_at_cursor(input);
    queue->looking = reader;
    return batch;
  }
  if (input->lead) tk_redecode_for(input, input->lead);
  // Another reader may have been waiting for these to be cleared.
  if (length && input->thread && input->readers->next) tk_thread_wake(input);
  return batch;
}

void tk_examining_pass(tk_reader *reader, const uint8_t *is_reply, size_t count) {
  tk_input *input = reader->input;
  tk_queue *queue = &input->queue;
  if (queue->looking != reader) {
    tk_aside_drop_first(reader);
    tk_thread_review(input);
    return;
  }
  queue->looking = NULL;
  for (size_t i = 0; i < count && queue->examined.records < tk_queue_length(input); i++) {
    if (is_reply[i]) tk_queue_front(input)[queue->examined.records].type = TK_TYPE_SWALLOWED;
    step(input);
  }
  if (!queue->offered) tk_queue_drop_blanks(input);
  tk_thread_review(input);
  if (input->thread) tk_thread_wake(input);
}
