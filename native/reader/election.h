// Decides who reads an input, and sets the terminal to match. The caller holds the input's lock.
#ifndef TK_READER_ELECTION_H
#define TK_READER_ELECTION_H

#include "reader.h"

/// Chooses the current reader, and gives every reader its role. Returns whether the terminal has to
/// be settled, which is a separate step so that programs can be told before it changes.
bool tk_election_hold(tk_input *input);

typedef struct {
  int error;
  bool unanswered; // restoring asked the terminal something whose reply has yet to come
} tk_settled;

/// Sets the terminal to what its readers now ask for together, or puts it back. With `afresh`, all
/// is set again, whatever we believe it to be.
tk_settled tk_election_settle(const tk_reader *caller, bool afresh);

/// Whether the terminal has been set up for its instances, and stdin has left it to them.
bool tk_election_is_in_force(const tk_input *input);

/// Of the instances that want no input, the one that was active last leads.
void tk_election_note_activity(tk_reader *reader);

#endif
