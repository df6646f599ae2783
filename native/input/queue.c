#include "queue.h"
#include "notices.h"
#include <errno.h>
#include <stdlib.h>

typedef struct {
  size_t events, bytes;
} bound;

// With this much waiting to be taken, reading stops. From 16,384 events on, V8 would map fresh
// pages for each batch's array.
static const bound for_descriptor = {1 << 13, 1 << 20}, for_stream = {1 << 17, 1 << 16};
// A reply or a Ctrl+C may lie behind all that nobody has read, so a search for one goes further.
static const bound for_searching = {1 << 20, 1 << 27};

enum { MAX_IDLE_CAPACITY = 1 << 16 };

size_t tk_queue_bypass(tk_input *input, bool force, tk_event *events, size_t limit) {
  tk_decoder *decoder = &input->decoder;
  size_t from = tk_decoder_decoded(decoder);
  size_t count = tk_decoder_run(decoder, force, events, limit, &input->step);
  if (input->device && count)
    tk_notices_filter(input, events, count, decoder->bytes + decoder->kept + from);
  return count;
}

static bool reserve(tk_queue *queue, size_t more) {
  if (more <= queue->capacity - queue->end) return true;
  size_t length = queue->end - queue->start, wanted = 2 * (length + more);
  if (queue->start) memmove(queue->events, queue->events + queue->start, length * sizeof(tk_event));
  queue->start = 0;
  queue->end = length;
  if (wanted <= queue->capacity) return true;
  tk_event *grown = realloc(queue->events, wanted * sizeof *grown);
  if (!grown) return false;
  queue->events = grown;
  queue->capacity = wanted;
  return true;
}

static size_t room_within(const tk_input *input, bound most) {
  size_t length = tk_queue_length(input) - input->queue.offered;
  bool full = length >= most.events || tk_decoder_decoded(&input->decoder) >= most.bytes;
  return full ? 0 : most.events - length;
}

static size_t usual_room(const tk_input *input) {
  return room_within(input, input->channel ? for_descriptor : for_stream);
}

static size_t room_left(const tk_input *input) {
  size_t room = usual_room(input);
  return room || !input->plan.searches ? room : room_within(input, for_searching);
}

static size_t smaller(size_t left, size_t right) {
  return left < right ? left : right;
}

/// Returns how many events it added.
static size_t add_batch(tk_input *input, bool force, size_t limit) {
  tk_queue *queue = &input->queue;
  // The limit is one more than the bytes can give, so that the decoder says why it stopped.
  limit = smaller(smaller(limit, room_left(input)), tk_decoder_most_events(&input->decoder) + 1);
  if (!reserve(queue, limit + 1)) {
    input->error = ENOMEM;
    limit = 0;
  }
  tk_arrival arrival = {input->timeouts.last_byte_at, force};
  bool is_new =
      !tk_queue_length(input) || force || queue->last.forced || queue->last.at != arrival.at;
  tk_event *place = queue->events + queue->end;
  size_t count = tk_queue_bypass(input, force, limit ? place + is_new : NULL, limit);
  if (count == 0) return 0;
  queue->end += count + is_new;
  if (!is_new) return count;
  queue->last = arrival;
  tk_event_set(place, TK_TYPE_ARRIVAL, 0, 0);
  place->flags = force;
  memcpy(place->words, &arrival.at, sizeof arrival.at);
  return count;
}

void tk_queue_fill(tk_input *input, bool force, size_t limit) {
  if (!tk_decoder_most_events(&input->decoder)) {
    input->step = TK_STEP_EMPTY;
    return;
  }
  size_t added = 0, count;
  do added += count = add_batch(input, force, limit - added);
  while (count && added < limit && input->step == TK_STEP_EVENT);
}

/// Returns whether nothing but Ctrl+C has come since a pause in an open paste.
static bool paste_is_interrupted(const tk_input *input) {
  const tk_decoder *decoder = &input->decoder;
  size_t length = input->timeouts.since_pause;
  return input->step == TK_STEP_IN_PASTE && length < tk_decoder_pending(decoder) &&
         tk_is_only_interrupt(input, decoder->bytes + decoder->end - length, length);
}

tk_time tk_queue_sequence_due(const tk_input *input) {
  const tk_timeouts *timeouts = &input->timeouts;
  if (input->step == TK_STEP_EVENT || input->step == TK_STEP_EMPTY) return TK_NEVER;
  if (input->ended) return 0;
  int limit = timeouts->limits[input->step];
  // A pause after Ctrl+C ends the paste. If the user keeps pressing it with no pause, the paste
  // still times out, counted from its last real byte.
  if (paste_is_interrupted(input))
    return tk_earlier(tk_after(timeouts->last_byte_at, TK_PAUSE_MS),
                      tk_after(timeouts->before_pause_at, limit));
  tk_time due = tk_after(timeouts->last_byte_at, limit);
  // The rest of a reply may take as long as its query is willing to wait.
  bool stalls = due < timeouts->answer_until && input->step != TK_STEP_IN_PASTE &&
                tk_decoder_may_hold_reply(&input->decoder);
  return stalls ? timeouts->answer_until : due;
}

void tk_queue_end_sequence(tk_input *input) {
  size_t pressed = paste_is_interrupted(input) ? input->timeouts.since_pause : 0;
  if (pressed) tk_decoder_hold_back(&input->decoder, pressed);
  tk_queue_fill(input, true, 1);
  tk_decoder_commit(&input->decoder, pressed);
}

void tk_queue_describe(const tk_input *input, tk_facts *facts) {
  const tk_queue *queue = &input->queue;
  facts->queued = tk_queue_length(input);
  facts->offered = queue->offered;
  facts->examined = queue->examined.records;
  facts->examined_by = queue->examined_by;
  facts->is_being_examined = queue->examiner;
  facts->is_half_full = facts->queued - queue->offered > for_descriptor.events / 2;
  facts->is_full = !usual_room(input);
  facts->is_full_for_search = facts->is_full && !room_within(input, for_searching);
  facts->step = input->step;
  facts->has_undecoded = tk_decoder_most_events(&input->decoder);
  facts->ended = input->ended;
  facts->failed = input->error;
  facts->sequence_due = tk_queue_sequence_due(input);
}

size_t tk_queue_drop(tk_input *input, size_t count) {
  tk_queue *queue = &input->queue;
  size_t length = 0;
  for (const tk_event *next = tk_queue_front(input), *end = next + count; next < end; next++) {
    if (next->type == TK_TYPE_ARRIVAL) queue->first = tk_arrival_in(next);
    length += (size_t)next->length;
  }
  queue->start += count;
  queue->dropped += count;
  if (queue->examined.records > count) {
    queue->examined.records -= count;
    queue->examined.bytes -= length;
  } else {
    queue->examined = (tk_cursor){.arrival = queue->first};
  }
  if (queue->start < queue->end) return length;
  queue->start = queue->end = 0;
  if (queue->capacity <= MAX_IDLE_CAPACITY) return length;
  free(queue->events);
  queue->events = NULL;
  queue->capacity = 0;
  return length;
}

static void drop_and_release(tk_input *input, size_t count) {
  if (count) tk_decoder_release(&input->decoder, tk_queue_drop(input, count));
}

void tk_queue_drop_blanks(tk_input *input) {
  size_t count = 0;
  for (; count < tk_queue_length(input); count++) {
    int type = tk_queue_front(input)[count].type;
    if (type != TK_TYPE_ARRIVAL && type != TK_TYPE_SWALLOWED) break;
  }
  drop_and_release(input, count);
}

void tk_queue_offer(tk_client *client, size_t count) {
  tk_input *input = client->input;
  // Another thread may withdraw the offer at any moment, so then every claim has to be confirmed.
  bool is_contested = false;
  for (const tk_client *other = input->clients; other; other = other->next)
    is_contested |= other->thread != client->thread;
  client->claims->received = 0;
  client->claims->in_doubt = is_contested;
  input->queue.offered = count;
  input->queue.offered_to = client;
}

bool tk_queue_confirm_claim(const tk_client *client) {
  const tk_queue *queue = &client->input->queue;
  return (queue->offered && queue->offered_to == client) ||
         client->claims->received <= client->accepted;
}

void tk_queue_withdraw_offer(tk_input *input) {
  tk_queue *queue = &input->queue;
  if (!queue->offered) return;
  tk_client *client = queue->offered_to;
  client->claims->in_doubt = true;
  size_t received = smaller((size_t)client->claims->received, queue->offered);
  client->accepted = (int)received;
  queue->offered = 0;
  drop_and_release(input, received);
}

void tk_queue_strike_reports(tk_input *input) {
  if (input->queue.examiner) return;
  tk_queue_fill(input, false, SIZE_MAX);
  for (size_t i = input->queue.offered; i < tk_queue_length(input); i++) {
    tk_event *event = tk_queue_front(input) + i;
    if (!tk_is_key(event) && event->type != TK_TYPE_PASTE && event->type != TK_TYPE_ARRIVAL)
      event->type = TK_TYPE_SWALLOWED;
  }
  if (!input->queue.offered) tk_queue_drop_blanks(input);
}

void tk_queue_clear(tk_input *input) {
  tk_queue_withdraw_offer(input);
  tk_queue_drop(input, tk_queue_length(input));
  tk_decoder_discard(&input->decoder);
  input->step = TK_STEP_EMPTY;
  input->untyped = 0;
}
