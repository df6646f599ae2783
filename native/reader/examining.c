#include "examining.h"
#include "asking.h"
#include "redecode.h"
#include "thread.h"

static size_t examined_by(const tk_queue *queue, const void *thread) {
  size_t examined = queue->examined_by == thread ? queue->examined.records : 0;
  return examined > queue->offered ? examined : queue->offered;
}

size_t tk_examining_cleared(const tk_reader *reader) {
  const tk_input *input = reader->input;
  // Stdin is about to read the terminal itself, so what is older cannot wait.
  const tk_reader *judge = reader->kind == TK_KIND_STDIN ? NULL : tk_asking_asker(input);
  if (!judge && reader->questions.open) judge = reader;
  return input->queue.looking ? 0 : judge ? examined_by(&input->queue, judge->thread) : SIZE_MAX;
}

bool tk_examining_is_behind(const tk_reader *asker) {
  return examined_by(&asker->input->queue, asker->thread) < tk_queue_length(asker->input);
}

bool tk_examining_needs_input(const tk_input *input) {
  const tk_reader *asker = input->device ? tk_asking_asker(input) : NULL;
  // A multiplexer may answer DA1 itself, and pass the real reply on later.
  return asker && (input->device->replies.due || !tk_examining_is_behind(asker));
}

static bool may_look(const tk_reader *reader) {
  if (!reader->questions.open || reader->input->queue.looking) return false;
  const tk_reader *asker = tk_asking_asker(reader->input);
  return !asker || asker->thread == reader->thread;
}

static bool is_over(const tk_input *input) {
  return input->error || (input->ended && !tk_decoder_most_events(&input->decoder));
}

bool tk_examining_is_due(const tk_reader *reader) {
  const tk_input *input = reader->input;
  return may_look(reader) &&
         (tk_examining_is_behind(reader) ||
          ((reader->demand & TK_DEMAND_REPLIES) && (is_over(input) || reader->ended)));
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

tk_batch tk_examining_look(tk_reader *reader, bool everything, tk_event *events) {
  tk_input *input = reader->input;
  tk_queue *queue = &input->queue;
  tk_cursor *cursor = &queue->examined;
  tk_batch batch = {.step = TK_STEP_EMPTY};
  if (!may_look(reader)) return batch;
  tk_redecode_for(input, reader->rules.dialect == TK_DIALECT_CURSES ? &with_plain_rules : reader);
  tk_queue_fill(input, false, SIZE_MAX);
  if (queue->examined_by != reader->thread) *cursor = (tk_cursor){.arrival = queue->first};
  queue->examined_by = reader->thread;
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
    batch.bytes = input->decoder.bytes + input->decoder.kept + cursor->bytes;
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
  if (queue->looking != reader) return;
  queue->looking = NULL;
  for (size_t i = 0; i < count && queue->examined.records < tk_queue_length(input); i++) {
    if (is_reply[i]) tk_queue_front(input)[queue->examined.records].type = TK_TYPE_SWALLOWED;
    step(input);
  }
  if (!queue->offered) tk_queue_drop_blanks(input);
  tk_thread_review(input);
  if (input->thread) tk_thread_wake(input);
}
