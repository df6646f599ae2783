// The calls with which a client gets events. Only the thread that opened the client makes them,
// between tk_client_lock and tk_client_unlock.
#ifndef TK_INPUT_TAKING_H
#define TK_INPUT_TAKING_H

#include "queue.h"

enum { // typescript: Take
  /// An unfinished sequence is taken as it stands.
  TK_TAKE_FORCE = 1 << 0,
  /// The program may not receive all of the events, so they stay in the queue until it claims them.
  TK_TAKE_OFFER = 1 << 1,
  /// The program has been notified, and is now free to receive what it asked for.
  TK_TAKE_REQUESTED = 1 << 2,
};

typedef struct {
  tk_batch batch;
  bool offered;
  tk_input *owner; // it holds the batch's bytes, which the caller releases unless they are offered
} tk_taken;

/// Copies up to `limit` events to `events`. `how` is TK_TAKE_ bits. Any earlier offer is withdrawn.
tk_taken tk_client_take(tk_client *client, int how, tk_event *events, size_t limit);

/// Withdraws the client's offer and makes the queue ready for it, if it may take from the queue.
void tk_client_prepare_to_take(tk_client *client);

/// Returns where the client's own bytes go, and where it takes from. That is its input if it may
/// take from the queue, and otherwise an input of its own. Returns NULL if memory is out.
tk_input *tk_client_source(tk_client *client);

/// Reads as much as fits the client's buffer, and never blocks. Returns 1 if any input has come
/// since the last call, whoever read it; and otherwise 0 or a negative errno.
int tk_client_read(tk_client *client);

/// Blocks until the client has news, or for `ms`; for ever if that is negative. It lets go of the
/// lock while it waits.
void tk_client_block(tk_client *client, int ms);

/// Returns whether tk_client_read or tk_client_take would get anything new. It takes nothing.
bool tk_client_has_input(tk_client *client);

#endif
