// Sets a terminal to match its clients' roles. This is a step of its own, so that a program can be
// told that it is losing the terminal before the terminal changes. The caller holds the input's
// lock.
#ifndef TK_INPUT_HANDOVER_H
#define TK_INPUT_HANDOVER_H

#include "state.h"

typedef struct {
  int error;
  bool unanswered; // restoring has asked the terminal something, and the reply has yet to come
} tk_handed_over;

/// Sets the terminal to what its clients now ask for together, or restores it. With `afresh`, all
/// is set again, whatever we believe the state to be. It may let go of the lock to wait for a
/// thread.
tk_handed_over tk_hand_over(const tk_client *caller, bool afresh);

/// Blocks until the replies that are due have been read.
void tk_collect_replies(tk_input *input);

#endif
