// Sets a terminal to what has been requested of it. restore.h puts it back. Async-signal-safe.
// Callers hold the lock of registry.h.
#ifndef TK_TERMINAL_SETUP_H
#define TK_TERMINAL_SETUP_H

#include "device_state.h"

/// Whether a pager seems to have it, before we have touched it.
bool tk_device_has_pager(const tk_device *device);

bool tk_device_settings_are_ours(const tk_device *device);

/// Whether input comes as it is typed. A line at a time, a reply would be echoed and not be read.
bool tk_device_gives_bytes(const tk_device *device);

/// It does nothing in the background, or while a pager is to keep the terminal. Returns 0 or an
/// errno.
int tk_device_set_up(tk_device *device);

/// The part of that which concerns the settings.
int tk_device_apply_style(tk_device *device);
void tk_device_apply_finder(tk_device *device, tk_finder finder);

/// Sets it up after someone else has had it, and tells its readers.
void tk_device_resume(tk_device *device);
void tk_device_announce_resumption(tk_device *device);

#endif
