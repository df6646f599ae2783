// Replies that have been taken out of the queue, and are kept for the thread that asked for them.
// So a thread that is busy holds no other thread up. The caller holds the input's lock.
#ifndef TK_READER_ASIDE_H
#define TK_READER_ASIDE_H

#include "client.h"

struct tk_aside {
  tk_aside *next;
  const void *thread;
  tk_time arrived_at;
  tk_event event;
  uint8_t bytes[];
};

/// Keeps a copy of `event` and its bytes. False if there is no room.
bool tk_aside_add(const tk_reader *asker, const tk_event *event, const uint8_t *bytes, tk_time at);

/// The oldest that is kept for the reader's thread, or NULL.
const tk_aside *tk_aside_first(const tk_reader *reader);
void tk_aside_drop_first(const tk_reader *reader);

/// Drops those whose thread expects no more replies.
void tk_aside_prune(tk_input *input);

#endif
