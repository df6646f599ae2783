// Readers may decode differently: one may be curses, or have `compat`. The queue's events are those
// of one reader's rules, and are made again from their bytes and times when another needs them.
// The caller holds the input's lock.
#ifndef TK_READER_REDECODE_H
#define TK_READER_REDECODE_H

#include "client.h"

/// Makes the queue's events those of `reader`. If its rules are the same, nothing has to be done.
/// Returns false if that has to wait, because a reader is examining the events.
bool tk_redecode_for(tk_input *input, const tk_reader *reader);

/// The rules of `reader`, which the decoder has, have changed. They apply from here on.
void tk_redecode_update(tk_input *input, const tk_reader *reader);

/// Puts back bytes that were read before all that is in the queue.
void tk_redecode_unread(tk_input *input, const uint8_t *bytes, size_t length);

#endif
