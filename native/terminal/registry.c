#include "registry.h"

enum { HANDLER_PATIENCE_MS = 8000 };

tk_device *tk_devices;
static int owner;

// A signal handler cannot take a mutex. It can take this, as every holder has signals blocked.
static atomic_bool busy;

/// Patience counts tries and not the clock, which runs on while the process is stopped.
static bool lock_within(tk_signal_mask *mask, int patience_ms) {
  tk_signals_block(mask);
  for (int64_t tries = 0; atomic_exchange(&busy, true); tries++) {
    if (tries == patience_ms) {
      tk_signals_unblock(mask);
      return false;
    }
    tk_sleep(1);
  }
  return true;
}

void tk_registry_lock(tk_signal_mask *mask) {
  lock_within(mask, -1);
}

void tk_registry_unlock(const tk_signal_mask *mask) {
  busy = false;
  tk_signals_unblock(mask);
}

bool tk_registry_lock_in_handler(tk_signal_mask *mask) {
  if (!lock_within(mask, HANDLER_PATIENCE_MS)) return false;
  if (tk_process_id() == owner) return true;
  tk_registry_unlock(mask);
  return false;
}

void tk_registry_add(tk_device *device) {
  device->next = tk_devices;
  tk_devices = device;
  owner = tk_process_id();
}

void tk_registry_remove(tk_device *device) {
  tk_device **link = &tk_devices;
  while (*link != device) link = &(*link)->next;
  *link = device->next;
}
