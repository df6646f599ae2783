#include "queue.h"
#include "interrupt.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  size_t events, bytes;
} bound;

// With this much waiting to be taken, reading stops. From 16,384 events on, V8 would map fresh
// pages for each batch's array.
static const bound for_descriptor = {1 << 13, 1 << 20}, for_stream = {1 << 17, 1 << 16};
// Ctrl+C may lie behind all that nobody has read.
static const bound for_interrupt = {1 << 20, 1 << 27};

// A record of this type tells when the events after it arrived.
enum { ARRIVAL = -2, MAX_IDLE_CAPACITY = 1 << 15 };

static bool resize_event(tk_session *session, tk_event *event) {
  tk_size size;
  if (!(session->modes & TK_MODE_RESIZE_SIGNAL) || session->size_comes_in_band ||
      !tk_terminal_size(session->channel, &size) || memcmp(&size, &session->size, sizeof size) == 0)
    return false;
  session->size = size;
  tk_event_set(event, TK_TYPE_RESIZE, 0, 0);
  memcpy(&event->size, &size, sizeof size);
  return true;
}

static bool signal_event(tk_session *session, tk_event *event) {
  tk_lease *lease = session->lease;
  if (!lease || !lease->device->ours) return false;
  if (lease->resumed && atomic_exchange(&lease->resumed, false)) {
    lease->resized = true; // SIGWINCH went to whoever had the terminal
    tk_event_set(event, TK_TYPE_RESUMED, 0, 0);
    return true;
  }
  return lease->resized && atomic_exchange(&lease->resized, false) && resize_event(session, event);
}

static size_t decode(tk_session *session, bool force, tk_event *events, size_t limit) {
  tk_decoder *decoder = &session->decoder;
  size_t from = tk_decoder_decoded(decoder);
  size_t count = tk_decoder_run(decoder, force, events, limit, &session->step);
  if (!session->lease || count == 0) return count;
  if (session->interrupts)
    tk_interrupt_raise(session, events, count, decoder->bytes + decoder->kept + from);
  for (size_t i = 0; (session->modes & TK_MODE_RESIZE_REPORTS) && i < count; i++)
    session->size_comes_in_band |= events[i].type == TK_TYPE_RESIZE;
  return count;
}

/// One signal, or else what has been read.
static size_t produce(tk_session *session, bool force, tk_event *events, size_t limit,
                      tk_time *arrived_at) {
  *arrived_at = session->timeouts.last_byte_at;
  if (limit == 0 || force || !signal_event(session, events))
    return decode(session, force, events, limit);
  *arrived_at = tk_now();
  session->step = TK_STEP_EVENT;
  return 1;
}

static bool reserve(tk_queue *queue, size_t more) {
  if (more <= queue->capacity - queue->end) return true;
  size_t length = queue->end - queue->start, wanted = 2 * length + more;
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

static size_t room_left(const tk_session *session) {
  bound most = !session->channel                     ? for_stream
               : tk_interrupt_needs_reading(session) ? for_interrupt
                                                     : for_descriptor;
  size_t length = tk_queue_length(session);
  bool full = length >= most.events || tk_decoder_decoded(&session->decoder) >= most.bytes;
  return full ? 0 : most.events - length;
}

static size_t smaller(size_t left, size_t right) {
  return left < right ? left : right;
}

/// Returns how many events it added.
static size_t add_batch(tk_session *session, bool force, size_t limit) {
  tk_queue *queue = &session->queue;
  // One more than there can be, so that the decoder says why it stopped.
  limit =
      smaller(smaller(limit, room_left(session)), tk_decoder_most_events(&session->decoder) + 1);
  if (!reserve(queue, limit + 1)) {
    session->error = ENOMEM;
    limit = 0;
  }
  tk_event *place = queue->events + queue->end;
  tk_time arrived_at;
  size_t count = produce(session, force, limit ? place + 1 : NULL, limit, &arrived_at);
  if (count == 0) return 0;
  queue->end += count + 1;
  tk_event_set(place, ARRIVAL, 0, 0);
  memcpy(place->words, &arrived_at, sizeof arrived_at);
  return count;
}

void tk_queue_fill(tk_session *session, bool force, size_t limit) {
  for (size_t count = 1; count > 0 && limit > 0; limit -= count) {
    count = add_batch(session, force, limit);
    if (session->step != TK_STEP_EVENT) return;
  }
}

static void take_queued(tk_queue *queue, tk_event *events, size_t limit, tk_batch *batch) {
  const tk_event *next = queue->events + queue->start, *end = queue->events + queue->end;
  if (next->type == ARRIVAL) memcpy(&queue->first_at, next++->words, sizeof queue->first_at);
  for (; next < end && batch->count < limit && next->type != ARRIVAL; next++) {
    events[batch->count++] = *next;
    batch->length += (size_t)next->length;
  }
  batch->arrived_at = queue->first_at;
  queue->start = (size_t)(next - queue->events);
  if (next < end) return;
  queue->start = queue->end = 0;
  if (queue->capacity <= MAX_IDLE_CAPACITY) return;
  free(queue->events);
  queue->events = NULL;
  queue->capacity = 0;
}

tk_batch tk_queue_take(tk_session *session, bool force, tk_event *events, size_t limit) {
  tk_decoder *decoder = &session->decoder;
  tk_batch batch = {.step = TK_STEP_EVENT};
  if (tk_queue_length(session)) {
    take_queued(&session->queue, events, limit, &batch);
  } else {
    batch.count = produce(session, force, events, limit, &batch.arrived_at);
    batch.length = tk_decoder_decoded(decoder);
    batch.step = session->step;
  }
  if (batch.length) batch.bytes = decoder->bytes + decoder->kept;
  return batch;
}

void tk_queue_release(tk_session *session, size_t length) {
  tk_decoder_release(&session->decoder, length);
  // Early enough that the thread has refilled the queue before it is empty.
  if (!session->queue.blocked || tk_queue_length(session) > for_descriptor.events / 2) return;
  session->queue.blocked = false;
  tk_channel_wake(session->channel);
}

void tk_queue_rewind(tk_session *session) {
  tk_queue *queue = &session->queue;
  size_t kept = 0;
  for (size_t i = queue->start; i < queue->end; i++)
    if (queue->events[i].length == 0 && queue->events[i].type != ARRIVAL)
      queue->events[kept++] = queue->events[i];
  queue->start = 0;
  queue->end = kept;
  tk_decoder_rewind(&session->decoder);
}
