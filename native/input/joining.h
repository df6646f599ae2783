// Finds or makes the input behind a descriptor, and closes it when its last client has left. The
// caller does not hold the input's lock.
#ifndef TK_INPUT_JOINING_H
#define TK_INPUT_JOINING_H

#include "state.h"

/// Adds `client` to the input behind `fd`, which may be -1. Set the client's first group of fields
/// before, and zero the rest. Returns 0 or an errno; after an error there is nothing to close.
int tk_client_open(tk_client *client, int fd, tk_dialect dialect);

/// Adds `client` to an input that another client of the same thread has open.
void tk_client_join(tk_client *client, tk_input *input);

/// This leaves the terminal as it is, so stop the client and hand over first to restore it. What a
/// terminal's queue still holds is kept for the next client.
void tk_client_close(tk_client *client);

#endif
