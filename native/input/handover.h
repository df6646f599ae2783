// Sets a terminal to match the election. The caller holds the input's lock.
#ifndef TK_READER_SETTLING_H
#define TK_READER_SETTLING_H

#include "client.h"

typedef struct {
  int error;
  bool unanswered; // restoring asked the terminal something whose reply has yet to come
} tk_settled;

/// Sets the terminal to what its readers now ask for together, or puts it back. With `afresh`, all
/// is set again, whatever we believe it to be. It may let go of the lock to wait for another
/// thread.
tk_settled tk_settling_apply(const tk_reader *caller, bool afresh);

/// Reads the replies that are due into the queue.
void tk_settling_collect_replies(tk_input *input);

/// Whether the terminal has been set up for its instances, and stdin has left it to them.
bool tk_settling_is_done(const tk_input *input);

#endif
