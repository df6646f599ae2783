// One terminal: how we found it, what we changed, and how to put it back. Async-signal-safe.
// Callers hold the lock of lease.c.
#ifndef TK_TTY_DEVICE_H
#define TK_TTY_DEVICE_H

#include "atomic.h"
#include "drain.h"
#include <termios.h>

enum { TK_MAX_KEYPAD_STRING = 64 };

/// What a terminal is to be set to.
typedef struct {
  int style; // TK_STYLE_ bits
  int modes; // TK_MODE_ bits
  char keypad_on[TK_MAX_KEYPAD_STRING], keypad_off[TK_MAX_KEYPAD_STRING];
} tk_setup;

typedef struct {
  uint64_t id;
  bool controlling; // it is this process's controlling terminal
  atomic_bool ours; // it is set up and we are in the foreground, so it may be read
  bool held;        // `saved` is how we found it
  bool disturbed;   // someone else has had it since we set it up
  bool reporting;   // it may have sent things that nobody typed
  bool silent;      // it has failed to answer DA1
  bool stalled;     // it has failed to take our output
  struct termios saved, applied;
  tk_setup current;
} tk_device;

/// Fills `id` and `controlling`, and clears the rest.
void tk_device_identify(tk_device *device, int fd);

bool tk_device_in_background(const tk_device *device, int fd);

/// Sets the terminal up, or in the background leaves it for later. Returns 0 or an errno.
int tk_device_apply(tk_device *device, int fd, const tk_setup *setup);

/// Puts the terminal back. `replies` DA1 replies are still due; returns how many remain so.
int tk_device_restore(tk_device *device, int fd, int replies, tk_sink sink);

bool tk_device_write(tk_device *device, int fd, const char *bytes, size_t length);

#endif
