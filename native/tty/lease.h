// An instance's claim on a terminal, and the process-wide list of those claims. A terminal is set
// to what its started leases ask for together, and is put back when the last one stops.
#ifndef TK_TTY_LEASE_H
#define TK_TTY_LEASE_H

#include "device.h"

typedef struct tk_lease {
  int fd, wake_fd;
  bool restore_on_exit;
  atomic_int replies_due;       // DA1 replies that queries have asked for
  atomic_bool resized, resumed; // news for the reader, which is woken through `wake_fd`
  // The rest belongs to lease.c.
  atomic_bool started, reading;
  tk_setup setup;
  tk_device *device;
  struct tk_lease *next;
} tk_lease;

/// Joins the list, stopped. Returns 0 or an errno.
int tk_lease_open(tk_lease *lease, int fd, int wake_fd, bool restore_on_exit);

/// Leaves the list. A lease that is still started leaves the terminal as it is.
void tk_lease_close(tk_lease *lease);

/// Starts the lease, or changes what it asks for. Returns 0 or an errno.
int tk_lease_start(tk_lease *lease, const tk_setup *setup);

void tk_lease_stop(tk_lease *lease, tk_sink sink);

/// Writes only while the terminal is ours.
bool tk_lease_write(tk_lease *lease, const char *bytes, size_t length);

/// Whether the terminal is ours, after setting it up if we have come to the foreground.
bool tk_lease_claim(tk_lease *lease);

/// Brackets a read, so that none races with restoring. If this returns false, do not read.
bool tk_lease_begin_read(tk_lease *lease);
void tk_lease_end_read(tk_lease *lease);

/// After a read failed with EIO: true if that was job control, and not a hang-up.
bool tk_lease_was_displaced(tk_lease *lease);

// For signals.c. Those named tk_leases_ are async-signal-safe.

/// Runs `action` under the list's lock, and tells it whether any lease is open.
void tk_with_leases(void (*action)(bool any, int argument), int argument);

void tk_leases_restore_for_exit(void);

/// Puts every terminal back, runs `stop_process`, and sets them up again.
void tk_leases_suspend(void (*stop_process)(void));

void tk_leases_continued(void);
void tk_leases_resized(void);

#endif
