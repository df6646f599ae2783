// Synchronous reads, which the reader's own thread makes. The caller holds the input's lock, which
// is let go during each wait.
#ifndef TK_READER_WAITING_H
#define TK_READER_WAITING_H

#include "client.h"

/// One read that never blocks, of as much as fits the reader's buffer. Returns 1 if any input has
/// come since the last call, to this read or before it; else 0 or a negative errno.
int tk_waiting_read(tk_reader *reader);

/// Blocks until the reader has news, or for `ms`; for ever if that is negative.
void tk_waiting_block(tk_reader *reader, int ms);

#endif
