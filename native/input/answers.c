#include "answers.h"
#include "planning.h"
#include "redecode.h"
#include <stdlib.h>

// A terminal that sends more than this is not answering queries, so the rest stay in the queue.
enum { MOST_ASIDE = 4096 };

static bool keep_aside(const tk_client *asker, const tk_event *event, const uint8_t *bytes,
                       tk_time at) {
  tk_aside **link = &asker->input->aside;
  for (int count = 1; *link; link = &(*link)->next)
    if (++count > MOST_ASIDE) return false;
  tk_aside *kept = *link = malloc(sizeof *kept + (size_t)event->length);
  if (!kept) return false;
  kept->next = NULL;
  kept->thread = asker->thread;
  kept->arrived_at = at;
  kept->event = *event;
  memcpy(kept->bytes, bytes, (size_t)event->length);
  return true;
}

static tk_aside **first_aside(const tk_client *client) {
  tk_aside **link = &client->input->aside;
  while (*link && (*link)->thread != client->thread) link = &(*link)->next;
  return link;
}

static void drop(tk_aside **link) {
  tk_aside *dropped = *link;
  *link = dropped->next;
  free(dropped);
}

static bool expects_replies(const tk_input *input, const void *thread) {
  for (const tk_client *client = input->clients; client; client = client->next)
    if (client->thread == thread && client->queries.open) return true;
  return false;
}

void tk_answers_prune(tk_input *input) {
  for (tk_aside **link = &input->aside; *link;) {
    if (expects_replies(input, (*link)->thread))
      link = &(*link)->next;
    else
      drop(link);
  }
}

static void advance(tk_input *input) {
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

// Curses decodes a reply as single bytes, so its thread examines them with these rules instead.
static const tk_client with_plain_rules = {
    .rules = {.flags = TK_FLAG_UTF8, .max_payload = TK_DEFAULT_MAX_PAYLOAD},
    .buffer_size = TK_DEFAULT_BUFFER_SIZE,
    .limits = {0, 0, TK_DEFAULT_WAITTIME, -1, -1}};

static void begin_examining(const tk_client *asker) {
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

/// Returns whether a terminal sends such an event only when it is asked.
static bool is_solicited(const tk_input *input, const tk_event *event) {
  if (event->type == TK_TYPE_COLOR_SCHEME) return !(input->device->modes & TK_MODE_COLOR_SCHEME);
  return may_be_reply(event, false) && event->type != TK_TYPE_FOCUS &&
         event->type != TK_TYPE_RESIZE;
}

static void decode_for_setter(tk_input *input) {
  if (input->plan.setter) tk_redecode_for(input, input->plan.setter);
}

void tk_answers_set_aside(const tk_client *client) {
  tk_input *input = client->input;
  const tk_client *asker = client->verdict.other_asker;
  if (!asker || input->queue.examiner) return;
  tk_queue_fill(input, false, SIZE_MAX);
  if (tk_verdict_now(client).cleared >= tk_queue_length(input)) return;
  begin_examining(asker);
  for (const tk_cursor *cursor = &input->queue.examined; cursor->records < tk_queue_length(input);
       advance(input)) {
    tk_event *event = tk_queue_front(input) + cursor->records;
    bool is_reply = cursor->records >= input->queue.offered && is_solicited(input, event) &&
                    cursor->arrival.at < input->timeouts.replies_until;
    if (is_reply && keep_aside(asker, event, bytes_at_cursor(input), cursor->arrival.at))
      event->type = TK_TYPE_SWALLOWED;
  }
  decode_for_setter(input);
}

static tk_batch batch_of_one(const tk_aside *kept, tk_event *events) {
  *events = kept->event;
  return (tk_batch){.count = 1,
                    .bytes = kept->bytes,
                    .length = (size_t)kept->event.length,
                    .arrived_at = kept->arrived_at,
                    .step = TK_STEP_EMPTY};
}

tk_batch tk_answers_examine(tk_client *client, bool everything, tk_event *events) {
  tk_input *input = client->input;
  tk_queue *queue = &input->queue;
  tk_cursor *cursor = &queue->examined;
  tk_batch batch = {.step = TK_STEP_EMPTY};
  if (*first_aside(client)) return batch_of_one(*first_aside(client), events);
  if (!client->verdict.may_examine) return batch;
  begin_examining(client);
  size_t length = tk_queue_length(input);
  while (cursor->records < length &&
         (cursor->records < queue->offered ||
          !may_be_reply(tk_queue_front(input) + cursor->records, everything)))
    advance(input);
  for (size_t at = cursor->records; at < length && batch.count < TK_LIMIT_BATCH; at++) {
    const tk_event *next = tk_queue_front(input) + at;
    if (!may_be_reply(next, everything)) break;
    events[batch.count++] = *next;
    batch.length += (size_t)next->length;
  }
  batch.arrived_at = cursor->arrival.at;
  if (batch.count) {
    batch.bytes = bytes_at_cursor(input);
    queue->examiner = client;
    return batch;
  }
  bool has_ended = input->ended && !tk_decoder_most_events(&input->decoder);
  batch.finished = has_ended || input->error || client->ended;
  decode_for_setter(input);
  return batch;
}

void tk_answers_remove(tk_client *client, const uint8_t *is_reply, size_t count) {
  tk_input *input = client->input;
  tk_queue *queue = &input->queue;
  if (queue->examiner != client) {
    if (*first_aside(client)) drop(first_aside(client));
    return;
  }
  for (size_t i = 0; i < count && queue->examined.records < tk_queue_length(input); i++) {
    if (is_reply[i]) tk_queue_front(input)[queue->examined.records].type = TK_TYPE_SWALLOWED;
    advance(input);
  }
  if (!queue->offered) tk_queue_drop_blanks(input);
  tk_redecode_end_examining(input);
}
