// How a reader gets events. The caller holds the input's lock.
#ifndef TK_READER_TAKING_H
#define TK_READER_TAKING_H

#include "client.h"
#include "queue.h"

enum { // typescript: Take
  /// An unfinished sequence is taken as it stands.
  TK_TAKE_FORCE = 1 << 0,
  /// The program may not receive all of the events, so they stay in the queue until it claims them.
  TK_TAKE_OFFER = 1 << 1,
  /// The program has been notified, and is now free to receive what it requested.
  TK_TAKE_REQUESTED = 1 << 2,
};

typedef struct {
  tk_batch batch;
  bool offered;
  tk_input *owner; // of the batch's bytes, which the caller has to release unless it is offered
} tk_taken;

/// Copies up to `limit` events to `events`. Any earlier offer is withdrawn.
tk_taken tk_taking_take(tk_reader *reader, int how, tk_event *events, size_t limit);

/// Withdraws the reader's offer, and makes the queue ready for it, if it may take from it.
void tk_taking_prepare(tk_reader *reader);

/// Whether taking would give an event, the end or an error. The reader must have the queue.
bool tk_taking_is_possible(const tk_reader *reader);

/// Where the reader's own bytes go, and where it takes from: the queue if it has that, and else a
/// place of its own. NULL if memory is out.
tk_input *tk_taking_source(tk_reader *reader);

#endif
