// Applies the policy's plan, and runs the input's thread, which reads as far as the plan allows and
// tells clients their news. A call that changes anything ends in tk_client_unlock, so no other code
// has to work out whom to wake.
#ifndef TK_INPUT_THREAD_H
#define TK_INPUT_THREAD_H

#include "state.h"

static inline void tk_client_lock(const tk_client *client) {
  tk_mutex_lock(&client->input->lock);
}

/// Decides, applies the plan, and lets go of the input's lock.
void tk_client_unlock(const tk_client *client);

/// Decides and applies the plan, for a call of `caller` that has more to do under the lock.
void tk_apply_plan(const tk_client *caller);

/// Starts the thread, unless it runs or there is no channel. Returns 0 or an errno. The caller
/// holds the lock.
int tk_thread_start(tk_input *input);

/// Returns when the thread has ended. The caller does not hold the lock.
void tk_thread_stop(tk_input *input);

/// Returns once no call of a client's `notify` is under way. The caller does not hold the lock.
static inline void tk_thread_await_telling(tk_input *input) {
  tk_mutex_lock(&input->telling);
  tk_mutex_unlock(&input->telling);
}

#endif
