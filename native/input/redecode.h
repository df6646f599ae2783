// Clients may decode differently: one may be curses, or have `compat`. The queue holds the events
// of one client's rules. When another client needs them, they are decoded again from their bytes
// and their times of arrival. The caller holds the input's lock.
#ifndef TK_INPUT_REDECODE_H
#define TK_INPUT_REDECODE_H

#include "state.h"

/// Makes the queue's events those of `client`, which costs nothing if its rules are the same.
/// Returns false if that has to wait, because a client is examining the events.
bool tk_redecode_for(tk_input *input, const tk_client *client);

/// Call when the client whose rules the decoder uses has changed them. They apply from here on.
void tk_redecode_update(tk_input *input, const tk_client *client);

/// Puts back bytes that were read before all that is in the queue. While a client is examining the
/// events, the bytes wait for tk_redecode_end_examining.
void tk_redecode_give_back(tk_input *input, const uint8_t *bytes, size_t length);

/// Call when the queue's examiner has finished, or is closing.
void tk_redecode_end_examining(tk_input *input);

#endif
