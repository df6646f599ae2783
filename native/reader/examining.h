// Lets a thread that has asked the terminal something pick its replies out of the queue, and leave
// the rest in place. Nobody can take an event before that. The caller holds the input's lock.
#ifndef TK_READER_EXAMINING_H
#define TK_READER_EXAMINING_H

#include "queue.h"
#include "reader.h"

/// A question has been asked, or has ended. Of the reader's own, the one that may wait longest has
/// `ms` left: negative for ever, or 0 if none waits. With `open`, its thread may still get a reply.
void tk_examining_note_questions(tk_reader *reader, bool open, int ms);

/// Of the readers that wait for a reply, the one that asked first; or NULL.
const tk_reader *tk_examining_asker(const tk_input *input);

/// How many records at the front of the queue are no longer in doubt for `reader`.
size_t tk_examining_cleared(const tk_reader *reader);

/// Whether someone waits for a reply that cannot be among what has been read.
bool tk_examining_needs_input(const tk_input *input);

/// Whether `reader` has something to examine.
bool tk_examining_is_due(const tk_reader *reader);

/// Copies the next events that may be replies: with `everything`, keys and pastes too. Unless there
/// are none, tk_examining_pass must follow.
tk_batch tk_examining_look(tk_reader *reader, bool everything, tk_event *events);

/// The `count` events have been judged. `is_reply` is not 0 for each that is to leave the queue.
void tk_examining_pass(tk_reader *reader, const uint8_t *is_reply, size_t count);

#endif
