#include "registry.h"
#include "restore.h"
#include <string.h>

enum { HANDLER_PATIENCE_MS = 8000, READ_PATIENCE_MS = 50 };

tk_lease *tk_leases;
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

void tk_registry_add(tk_lease *lease) {
  lease->next = tk_leases;
  tk_leases = lease;
  owner = tk_process_id();
}

void tk_registry_remove(tk_lease *lease) {
  tk_lease **link = &tk_leases;
  while (*link != lease) link = &(*link)->next;
  *link = lease->next;
}

static bool uses(const tk_lease *lease, const tk_device *device) {
  return lease->device == device && lease->started;
}

bool tk_registry_in_use(const tk_device *device) {
  for (const tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (uses(lease, device)) return true;
  return false;
}

static void await_read(const tk_lease *lease) {
  for (int tries = 0; lease->in_read && tries < READ_PATIENCE_MS; tries++) tk_sleep(1);
}

static bool outranks(const tk_lease *lease, const tk_lease *other) {
  if (lease->turn || other->turn) return lease->turn > other->turn;
  // One that leaves the settings alone is there for its modes.
  if (!lease->setup.style != !other->setup.style) return lease->setup.style;
  return lease->noticed > other->noticed;
}

static tk_lease *elect_reader(const tk_device *device) {
  tk_lease *reader = NULL;
  for (tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (uses(lease, device) && (!reader || outranks(lease, reader))) reader = lease;
  for (tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (lease->device == device && lease != reader && atomic_exchange(&lease->is_reader, false))
      await_read(lease);
  if (reader && !atomic_exchange(&reader->is_reader, true)) tk_channel_wake(reader->channel);
  return reader;
}

int tk_registry_settle(tk_lease *via) {
  tk_device *device = via->device;
  const tk_lease *reader = elect_reader(device);
  // A pager keeps the terminal until the program asks for input.
  if (!reader || (!reader->turn && tk_device_has_pager(device, via->channel))) return 0;
  tk_setup setup;
  memset(&setup, 0, sizeof setup);
  setup.style = reader->setup.style;
  for (const tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (uses(lease, device)) tk_setup_add(&setup, &lease->setup);
  if (setup.style) setup.style |= tk_modes_style(setup.modes);
  if (reader->finds_interrupt && (setup.modes & TK_MODE_PASTE)) setup.style &= ~TK_STYLE_INTERRUPT;
  return tk_device_apply(device, via->channel, &setup);
}

void tk_registry_resume(tk_lease *via) {
  tk_registry_settle(via);
  for (tk_lease *lease = tk_leases; lease; lease = lease->next) {
    if (!uses(lease, via->device)) continue;
    lease->resumed = true;
    tk_channel_wake(lease->channel);
  }
}

bool tk_registry_restore(tk_lease *via, tk_sink sink) {
  via->device->ours = false;
  for (const tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (lease->device == via->device) await_read(lease);
  return tk_device_restore(via->device, via->channel, sink);
}
