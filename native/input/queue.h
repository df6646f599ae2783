// Turns an input's bytes into events, and keeps them until a program has received them.
// The caller holds the input's lock.
#ifndef TK_READER_QUEUE_H
#define TK_READER_QUEUE_H

#include "state.h"

enum { // typescript: Limit
  /// The most events in one batch.
  TK_LIMIT_BATCH = 4096,
};

/// A record of this type is no event, but tells the arrival of those that follow it.
enum { TK_TYPE_ARRIVAL = -2 };

static inline tk_arrival tk_arrival_in(const tk_event *record) {
  tk_arrival arrival = {0, record->flags != 0};
  memcpy(&arrival.at, record->words, sizeof arrival.at);
  return arrival;
}

/// Events that arrived together.
typedef struct {
  size_t count;
  const uint8_t *bytes; // of all the events, one after another
  size_t length;
  tk_time arrived_at;
  tk_step step;  // why there are no more
  bool finished; // the input has ended, and nothing follows
  int error;
} tk_batch;

/// Decodes up to `limit` events into `events`, and not into the queue, which must be empty.
size_t tk_queue_bypass(tk_input *input, bool force, tk_event *events, size_t limit);

/// Adds up to `limit` events, as far as there is room. Returns whether it got any further, in which
/// case another timeout may apply.
bool tk_queue_fill(tk_input *input, bool force, size_t limit);

bool tk_queue_is_full(const tk_input *input);

/// Whether it holds enough that a thread which has stopped reading need not be woken yet.
bool tk_queue_is_well_stocked(const tk_input *input);

/// In records, of which not all are events.
static inline size_t tk_queue_length(const tk_input *input) {
  return input->queue.end - input->queue.start;
}

static inline tk_event *tk_queue_front(const tk_input *input) {
  return input->queue.events + input->queue.start;
}

/// Removes `count` records. Returns the length of their bytes, which the caller has to release.
size_t tk_queue_drop(tk_input *input, size_t count);

/// Removes the records at the front that are no events.
void tk_queue_drop_blanks(tk_input *input);

/// The reader's program gets copies of the first `count` events, and claims each as it receives it.
void tk_queue_offer(tk_reader *reader, size_t count);

/// Whether the program's latest claim came before its offer was withdrawn.
bool tk_queue_confirm_claim(const tk_reader *reader);

/// Removes the offered events that have been received. The program can claim no more of the rest.
void tk_queue_withdraw_offer(tk_input *input);

/// Makes a blank of each event that nobody typed.
void tk_queue_strike_reports(tk_input *input);

/// Forgets all input.
void tk_queue_clear(tk_input *input);

#endif
