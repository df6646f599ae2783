// Translates between signals and events: a Ctrl+C that the driver cannot see becomes SIGINT, and
// SIGWINCH and SIGCONT become notices for each instance. The caller holds the input's lock.
#ifndef TK_INPUT_NOTICES_H
#define TK_INPUT_NOTICES_H

#include "state.h"

/// Looks through events that have just been decoded from a terminal, whose bytes start at `bytes`.
/// It makes SIGINT of each Ctrl+C, and strikes out each report that repeats what the program knows.
void tk_notices_filter(tk_input *input, tk_event *events, size_t count, const uint8_t *bytes);

/// Returns whether the bytes are only Ctrl+C or the user's interrupt key, once or more and under
/// any protocol.
bool tk_is_only_interrupt(const tk_input *input, const uint8_t *bytes, size_t length);

/// Call when the client becomes active, as the size may have changed while it rested.
void tk_notices_begin(tk_client *client);

/// Call when the client asks for resizes, which count from the present size.
void tk_notices_begin_resizes(tk_client *client);

/// Turns the signals that have come since the last call into the client's `notices` and `resized`.
void tk_notices_catch_up(tk_client *client);

/// Makes an event of a resize, once all that came before it has left the queue.
bool tk_notices_take_resize(tk_client *client, tk_event *event);

#endif
