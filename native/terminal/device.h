// One terminal: how we found it, and setting it up. restore.h puts it back. Async-signal-safe.
// Callers hold the lock of registry.h.
#ifndef TK_TERMINAL_DEVICE_H
#define TK_TERMINAL_DEVICE_H

#include "output.h"
#include "replies.h"

typedef struct {
  tk_identity identity;
  atomic_int leases;
  atomic_bool ours; // it is set up and we are in the foreground, so it may be read
  bool held;        // `saved` is how we found it
  bool lent;        // to a reader in this process, so `saved` still is
  bool disturbed;   // someone else has had it since we set it up
  bool reporting;   // it may have sent things that nobody typed
  bool paged;       // a pager further down the pipeline had it before us
  int style;        // that `applied` was made with
  // For the thread that reads it.
  atomic_int modes;
  atomic_int erase, interrupt; // the user's bytes for those keys, or -1
  atomic_int cooked;           // unread bytes that came while the driver turned Enter into 0x0a
  tk_replies replies;
  // Last, as they are large: each further page that a key touches adds to its latency.
  tk_settings saved, applied;
  tk_output output;
} tk_device;

bool tk_device_in_background(const tk_device *device, const tk_channel *channel);

/// Whether a pager seems to have it, before we have touched it.
bool tk_device_has_pager(const tk_device *device, const tk_channel *channel);

/// Sets the terminal up, or in the background leaves it for later. Returns 0 or an errno.
int tk_device_apply(tk_device *device, tk_channel *channel, const tk_setup *setup);

#endif
