// The process-wide list of terminals, and the lock that signal handlers share with everyone else.
// Async-signal-safe.
#ifndef TK_TERMINAL_REGISTRY_H
#define TK_TERMINAL_REGISTRY_H

#include "device_state.h"

extern tk_device *tk_devices;

void tk_registry_lock(tk_signal_mask *mask);
void tk_registry_unlock(const tk_signal_mask *mask);

/// Fails in a forked child, which must leave the terminal alone, and after a crash that left the
/// lock held.
bool tk_registry_lock_in_handler(tk_signal_mask *mask);

/// Callers hold the lock.
void tk_registry_add(tk_device *device);
void tk_registry_remove(tk_device *device);

#endif
