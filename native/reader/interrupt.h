// Finds Ctrl+C where the driver cannot, and raises SIGINT. The caller holds the session's lock.
#ifndef TK_READER_INTERRUPT_H
#define TK_READER_INTERRUPT_H

#include "session.h"

/// Whether the terminal has to be read for that even while the program wants no keys.
bool tk_interrupt_needs_reading(const tk_session *session);

/// Makes a signal of each Ctrl+C among the events, whose bytes start at `bytes`.
void tk_interrupt_raise(tk_session *session, tk_event *events, size_t count, const uint8_t *bytes);

/// Whether the bytes are Ctrl+C, once or more and under any protocol, and no other key.
bool tk_is_only_ctrl_c(const uint8_t *bytes, size_t length);

#endif
