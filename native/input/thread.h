// An input's thread. It reads and decodes as far as intake.h allows, and tells readers their news.
// But for tk_thread_stop, the caller holds the input's lock.
#ifndef TK_READER_THREAD_H
#define TK_READER_THREAD_H

#include "state.h"

/// Starts the thread unless it runs, or there is no channel. Returns 0 or an errno.
int tk_thread_start(tk_input *input);

/// Has it look at everything again, and starts it for that if need be.
void tk_thread_wake(tk_input *input);

/// Call after anything that may change what the thread is allowed to take. It wakes the thread only
/// if that has something new to do.
void tk_thread_review(tk_input *input);

/// Whether a reader has a new role that it has not heard of.
bool tk_thread_has_roles_to_tell(const tk_input *input);

/// Returns only when the thread has ended.
void tk_thread_stop(tk_input *input);

#endif
