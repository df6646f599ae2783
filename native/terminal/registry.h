// The process-wide list of leases, and what follows from all those on one terminal.
// Async-signal-safe. But for locking, callers hold the lock.
#ifndef TK_TERMINAL_REGISTRY_H
#define TK_TERMINAL_REGISTRY_H

#include "lease.h"

extern tk_lease *tk_leases; // newest first

void tk_registry_lock(tk_signal_mask *mask);
void tk_registry_unlock(const tk_signal_mask *mask);

/// Fails in a forked child, which must leave the terminal alone, and after a crash that left the
/// lock held.
bool tk_registry_lock_in_handler(tk_signal_mask *mask);

void tk_registry_add(tk_lease *lease);
void tk_registry_remove(tk_lease *lease);

/// Chooses the terminal's reader, and sets it to what its leases ask for. Returns 0 or an errno.
int tk_registry_settle(tk_lease *via);

/// Like tk_registry_settle, and tells the readers whether or not that worked.
void tk_registry_resume(tk_lease *via);

/// Whether any lease on this terminal is started.
bool tk_registry_in_use(const tk_device *device);

/// Like tk_device_restore, once no read is under way.
bool tk_registry_restore(tk_lease *via, tk_sink sink);

#endif
