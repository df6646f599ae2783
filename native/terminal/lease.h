// An instance's claim on a terminal. A terminal is set to what its started leases ask for
// together, is read by one of them at a time, and is put back when the last one stops.
#ifndef TK_TERMINAL_LEASE_H
#define TK_TERMINAL_LEASE_H

#include "device.h"

typedef struct tk_lease {
  tk_device *device;
  atomic_bool resized, resumed; // news for the reader, which is woken through its channel
  // The rest belongs to this folder.
  tk_channel *channel;
  bool restore_on_exit;
  bool finds_interrupt; // its reader looks for Ctrl+C, so the driver need not
  bool closed;          // it lives on only to send what the terminal has yet to take
  tk_setup setup;
  atomic_llong turn; // when it began to read, or 0
  tk_time noticed;   // when it last started or read: of idle leases, the latest reads ahead
  atomic_bool started, is_reader, in_read;
  struct tk_lease *next;
} tk_lease;

/// Returns a stopped lease, which owns `channel`; or NULL if memory is out.
tk_lease *tk_lease_open(tk_channel *channel, bool restore_on_exit);

/// A lease that is still started leaves the terminal as it is.
void tk_lease_close(tk_lease *lease);

/// Starts the lease, or changes what it asks for. With `afresh`, all is set again whatever we
/// believe it to be. Returns 0 or an errno.
int tk_lease_start(tk_lease *lease, const tk_setup *setup, bool finds_interrupt, bool afresh);

/// Returns whether restoring asked the terminal something whose reply has yet to come.
bool tk_lease_stop(tk_lease *lease, tk_sink sink);

/// Until it is next set up, the terminal is with another reader in this process. The settings that
/// this one leaves are not the user's, and are not the ones to go back to.
void tk_lease_lend(tk_lease *lease);

/// Of the leases that have a turn, the one with the latest reads. 0 gives the turn up.
void tk_lease_take_turn(tk_lease *lease, tk_time turn);

/// Writes only while the terminal is ours.
bool tk_lease_write(tk_lease *lease, const char *bytes, size_t length);

typedef enum { TK_MAY_READ, TK_ANOTHER_READS, TK_IN_BACKGROUND } tk_access;

/// It sets the terminal up if we have come to the foreground.
tk_access tk_lease_access(tk_lease *lease);

/// Like tk_channel_read, with a hang-up as the end and EAGAIN while the terminal is not ours.
/// The first `*cooked` bytes came while the driver turned Enter into 0x0a.
ptrdiff_t tk_lease_read(tk_lease *lease, uint8_t *bytes, size_t length, size_t *cooked);

/// Sends what terminals have yet to take, and returns whether any is still behind.
bool tk_leases_catch_up(void);

#endif
