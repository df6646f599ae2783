// While the terminal is lent, a typed Ctrl+C is left to a child that was started during the loan.
#ifndef TK_TERMINAL_LOANS_H
#define TK_TERMINAL_LOANS_H

#include <stdbool.h>

/// These are called in pairs, on the thread that will start the children.
void tk_loans_begin(void);
void tk_loans_end(void);

/// These two are async-signal-safe. The first is to be called when a child has ended, and before it
/// is reaped.
void tk_loans_note_children(void);
bool tk_loans_have_child(void);

#endif
