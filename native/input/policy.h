// Decides who reads an input. The caller holds the input's lock.
#ifndef TK_READER_ELECTION_H
#define TK_READER_ELECTION_H

#include "client.h"

/// Chooses the current reader, and gives every reader its role. Returns whether the terminal has to
/// be settled, which is a separate step so that programs can be told before it changes.
bool tk_election_hold(tk_input *input);

/// Whether another reader would come first if this one had `turn`.
bool tk_election_is_outranked(const tk_reader *reader, tk_time turn);

/// Of the instances that want no input, the one that was active last leads.
void tk_election_note_activity(tk_reader *reader);

#endif
