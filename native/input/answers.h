// Lets a thread that has asked the terminal something pick its replies out of the queue, and leave
// the rest in place. Nobody can take an event before that. The caller holds the input's lock.
#ifndef TK_READER_EXAMINING_H
#define TK_READER_EXAMINING_H

#include "client.h"
#include "queue.h"

/// How many records at the front of the queue are no longer in doubt for `reader`.
size_t tk_examining_cleared(const tk_reader *reader);

/// Whether there are events that the thread of `asker` has not examined.
bool tk_examining_is_behind(const tk_reader *asker);

/// Takes another thread's replies out of the queue for it, so that `reader` need not wait for it.
void tk_examining_set_aside(const tk_reader *reader);

/// Whether `reader` has something to examine.
bool tk_examining_is_due(const tk_reader *reader);

/// Copies the next events that may be replies: with `everything`, keys and pastes too. Unless there
/// are none, tk_examining_pass must follow.
tk_batch tk_examining_look(tk_reader *reader, bool everything, tk_event *events);

/// The `count` events have been judged. `is_reply` is not 0 for each that is to leave the queue.
void tk_examining_pass(tk_reader *reader, const uint8_t *is_reply, size_t count);

#endif
