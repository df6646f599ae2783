// What each instance hears for itself, whoever is reading: a resize that came as a signal, and that
// the process has the terminal again. The caller holds the input's lock.
#ifndef TK_READER_NOTICES_H
#define TK_READER_NOTICES_H

#include "client.h"

/// The reader has become active. The size may have changed while it rested.
void tk_notices_begin(tk_reader *reader);

/// The reader has asked for resizes, which count from the present size.
void tk_notices_begin_resizes(tk_reader *reader);

/// Strikes out a report of the size or the focus that comes only because we set its mode again.
void tk_notices_note_report(tk_reader *lead, tk_event *report);

/// Catches up with the signals that have come. Returns whether any notice is waiting.
bool tk_notices_are_due(tk_reader *reader);

/// Makes an event of a resize, once all that came before it has left the queue.
bool tk_notices_take_resize(tk_reader *reader, tk_event *event);

#endif
