// Lets a thread that has sent a query take its replies out of the queue, and leave the other events
// in place. The caller holds the input's lock.
#ifndef TK_INPUT_ANSWERS_H
#define TK_INPUT_ANSWERS_H

#include "queue.h"

/// Copies the next events that may be replies; with `everything`, keys and pastes too. Unless there
/// are none, tk_answers_remove must follow. The caller may judge them without the lock.
tk_batch tk_answers_examine(tk_client *client, bool everything, tk_event *events);

/// Removes each of the `count` examined events for which `is_reply` is not 0.
void tk_answers_remove(tk_client *client, const uint8_t *is_reply, size_t count);

/// Takes another thread's replies out of the queue and keeps them for it. That thread may be busy,
/// and `client` would otherwise have to wait for it.
void tk_answers_set_aside(const tk_client *client);

/// Drops the replies that were set aside for a thread which expects no more.
void tk_answers_prune(tk_input *input);

#endif
