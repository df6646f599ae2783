// Turns an input's bytes into events, ends a sequence that is overdue, and keeps the events until a
// program has received them. The caller holds the input's lock.
#ifndef TK_INPUT_QUEUE_H
#define TK_INPUT_QUEUE_H

#include "state.h"

enum { // typescript: Limit
  /// A batch has at most this many events.
  TK_LIMIT_BATCH = 4096,
};

/// A record of this type is no event. It holds the arrival of the events that follow it.
enum { TK_TYPE_ARRIVAL = -2 };

static inline tk_arrival tk_arrival_in(const tk_event *record) {
  tk_arrival arrival = {0, record->flags != 0};
  memcpy(&arrival.at, record->words, sizeof arrival.at);
  return arrival;
}

/// A batch holds events that arrived together.
typedef struct {
  size_t count;
  const uint8_t *bytes; // of all the events, one after another
  size_t length;
  tk_time arrived_at;
  tk_step step;  // there are no more events for this reason
  bool finished; // the input has ended, and nothing follows
  int error;
} tk_batch;

/// Decodes up to `limit` events into `events`, and not into the queue, which must be empty.
size_t tk_queue_bypass(tk_input *input, bool force, tk_event *events, size_t limit);

/// Adds up to `limit` events, as far as there is room.
void tk_queue_fill(tk_input *input, bool force, size_t limit);

/// Sets the facts that say how full the queue is, and where decoding stands.
void tk_queue_describe(const tk_input *input, tk_facts *facts);

/// Returns when the unfinished sequence times out, or TK_NEVER if there is none.
tk_time tk_queue_sequence_due(const tk_input *input);

/// Queues the unfinished sequence as it stands.
void tk_queue_end_sequence(tk_input *input);

/// Removes `count` records. Returns the length of their bytes, which the caller has to release.
size_t tk_queue_drop(tk_input *input, size_t count);

/// Removes the records at the front that are no events.
void tk_queue_drop_blanks(tk_input *input);

/// The client's program gets copies of the first `count` events, and claims each as it receives it.
void tk_queue_offer(tk_client *client, size_t count);

/// Returns whether the program's latest claim came before its offer was withdrawn.
bool tk_queue_confirm_claim(const tk_client *client);

/// Removes the offered events that have been received. The program can claim no more of the rest.
void tk_queue_withdraw_offer(tk_input *input);

/// Strikes out each event that nobody typed.
void tk_queue_strike_reports(tk_input *input);

/// Forgets all input.
void tk_queue_clear(tk_input *input);

#endif
