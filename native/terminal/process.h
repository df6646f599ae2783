// Restores terminals when the process exits, dies or stops, and sets them up when it continues.
#ifndef TK_TERMINAL_PROCESS_H
#define TK_TERMINAL_PROCESS_H

#include "device_state.h"

/// These are tk_signals_watch, tk_signals_claim and tk_signals_yield, while any terminal is open.
void tk_process_watch(void);
void tk_process_claim_signal(int signal);
void tk_process_yield_signal(int signal);

/// Removes our handlers, unless a terminal is set up, so that another copy of the library can
/// install its own. They stay away until tk_process_begin_watching is called.
void tk_process_leave_signals(void);
void tk_process_begin_watching(void);

/// Puts back all terminals, but for what has been requested to last. Async-signal-safe.
void tk_process_ending(void);

/// Does what the driver does for Ctrl+C. Returns false if there is nobody to interrupt.
bool tk_process_interrupt(tk_device *device);

/// Does what Ctrl+Z does, and returns 0 when the job is continued; or returns ENOSYS.
int tk_process_suspend(void);

#endif
