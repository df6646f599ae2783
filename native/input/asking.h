// Sends readers' questions. Each thread matches replies to its own questions by their order, so
// the terminal may owe replies to only one thread at a time. The caller holds the input's lock.
#ifndef TK_READER_ASKING_H
#define TK_READER_ASKING_H

#include "client.h"

typedef enum { // typescript: Sending
  /// There is no terminal that we may write to.
  TK_SENDING_REFUSED = 0,
  TK_SENDING_DONE = 1,
  /// Another reader would get the reply. The asker is notified when that has changed.
  TK_SENDING_POSTPONED = 2,
} tk_sending;

/// Call when a question of the reader's thread is about to be sent, and when one has ended.
void tk_asking_note(tk_reader *reader, tk_questions questions);

/// Sends a request that holds `replies` requests for DA1. Call tk_asking_note first.
tk_sending tk_asking_send(tk_reader *reader, const char *bytes, size_t length, int replies);

/// Whether a question of the reader's would be sent now.
bool tk_asking_is_possible(const tk_reader *reader);

/// The reader's thread no longer expects `count` of its replies to DA1.
void tk_asking_forget_replies(tk_reader *reader, int count);

/// A reader that waits for a reply, or NULL.
const tk_reader *tk_asking_asker(const tk_input *input);

/// A reader of another thread, if the replies in the queue are for that thread; or else NULL.
const tk_reader *tk_asking_other(const tk_reader *reader);

/// Whether someone waits for a reply that cannot be among what has been read.
bool tk_asking_needs_input(const tk_input *input);

/// When time alone changes what these functions say.
tk_time tk_asking_deadline(const tk_input *input);

#endif
