// Gives a terminal back as we found it, with nothing of ours still on its way. Async-signal-safe.
// Callers hold the lock of registry.h.
#ifndef TK_TERMINAL_RESTORE_H
#define TK_TERMINAL_RESTORE_H

#include "device_state.h"

/// Returns whether we asked the terminal something whose reply has yet to come.
bool tk_device_restore(tk_device *device, tk_sink sink);

/// At the end of the process, output that Ctrl+S holds up gets no later chance.
void tk_device_insist(tk_device *device);

#endif
