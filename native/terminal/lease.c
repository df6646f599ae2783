#include "process.h"
#include "registry.h"
#include <errno.h>
#include <stdlib.h>

static tk_device *device_with(uint64_t id) {
  for (const tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (lease->device->identity.id == id) return lease->device;
  return NULL;
}

tk_lease *tk_lease_open(tk_channel *channel, bool restore_on_exit) {
  tk_lease *lease = calloc(1, sizeof *lease);
  tk_device *fresh = calloc(1, sizeof *fresh);
  if (!lease || !fresh) {
    free(lease);
    free(fresh);
    return NULL;
  }
  fresh->identity = tk_terminal_identify(channel);
  fresh->erase = fresh->interrupt = -1;
  lease->channel = channel;
  lease->restore_on_exit = restore_on_exit;
  // A terminal that has gone may have left its number to this one.
  tk_leases_catch_up();

  tk_signal_mask mask;
  tk_registry_lock(&mask);
  tk_device *shared = device_with(fresh->identity.id);
  lease->device = shared ? shared : fresh;
  lease->device->leases++;
  tk_registry_add(lease);
  tk_registry_unlock(&mask);
  if (shared) free(fresh);
  return lease;
}

static void discard(tk_lease *lease) {
  tk_registry_remove(lease);
  if (--lease->device->leases == 0) free(lease->device);
  tk_channel_close(lease->channel);
  free(lease);
  if (!tk_leases) tk_signals_watch(NULL);
}

void tk_lease_close(tk_lease *lease) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  if (atomic_exchange(&lease->started, false)) tk_registry_settle(lease);
  lease->closed = true;
  if (!lease->device->output.behind) discard(lease);
  tk_registry_unlock(&mask);
}

bool tk_leases_catch_up(void) {
  bool behind = false;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  for (tk_lease *lease = tk_leases, *next; lease; lease = next) {
    next = lease->next;
    if (!tk_output_catch_up(&lease->device->output, lease->channel))
      behind = true;
    else if (lease->closed)
      discard(lease);
  }
  tk_registry_unlock(&mask);
  return behind;
}

int tk_lease_start(tk_lease *lease, const tk_setup *setup, bool finds_interrupt, bool afresh) {
  tk_process_watch();
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  lease->setup = *setup;
  lease->finds_interrupt = finds_interrupt;
  lease->noticed = tk_now();
  // The size may have changed while we were stopped.
  if (!atomic_exchange(&lease->started, true)) lease->resized = true;
  if (afresh) lease->device->disturbed = lease->device->held;
  int error = tk_registry_settle(lease);
  tk_registry_unlock(&mask);
  return error;
}

bool tk_lease_stop(tk_lease *lease, tk_sink sink) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  bool unanswered = false;
  lease->turn = 0;
  if (atomic_exchange(&lease->started, false)) {
    tk_registry_settle(lease);
    if (!tk_registry_in_use(lease->device)) unanswered = tk_registry_restore(lease, sink);
  }
  tk_registry_unlock(&mask);
  return unanswered;
}

void tk_lease_lend(tk_lease *lease) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  lease->device->lent = lease->device->held;
  tk_registry_unlock(&mask);
}

void tk_lease_take_turn(tk_lease *lease, tk_time turn) {
  // Each wait takes a turn, so those that change nothing must cost nothing. The turn is stored
  // first, so that a lease that is opened meanwhile either is counted or sees it.
  tk_time before = atomic_exchange(&lease->turn, turn);
  const tk_device *device = lease->device;
  bool is_alone = device->leases == 1 && device->ours;
  if (turn == before || (lease->is_reader && (is_alone || (before && turn > before)))) return;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  bool had_pager = lease->started && tk_device_has_pager(lease->device, lease->channel);
  if (lease->is_reader) lease->noticed = tk_now();
  if (had_pager && turn)
    tk_registry_resume(lease);
  else if (lease->started && lease->device->ours)
    tk_registry_settle(lease);
  tk_registry_unlock(&mask);
}

bool tk_lease_write(tk_lease *lease, const char *bytes, size_t length) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  bool written = lease->started && lease->device->ours &&
                 tk_output_write(&lease->device->output, lease->channel, bytes, length);
  tk_registry_unlock(&mask);
  return written;
}

static bool may_read(const tk_lease *lease) {
  return lease->started && lease->is_reader && lease->device->ours;
}

tk_access tk_lease_access(tk_lease *lease) {
  if (may_read(lease)) return TK_MAY_READ;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  bool waits_for_job = lease->started && !lease->device->ours;
  bool background = waits_for_job && tk_device_in_background(lease->device, lease->channel);
  if (waits_for_job && !background &&
      (lease->turn || !tk_device_has_pager(lease->device, lease->channel)))
    tk_registry_resume(lease);
  tk_registry_unlock(&mask);
  return may_read(lease) ? TK_MAY_READ : background ? TK_IN_BACKGROUND : TK_ANOTHER_READS;
}

/// After a read failed with EIO: true if that was job control, and not a hang-up.
static bool was_displaced(tk_lease *lease) {
  if (!lease->device->identity.controlling || tk_job_place(lease->channel) == TK_NO_JOB)
    return false;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  lease->device->ours = false;
  lease->device->disturbed = lease->device->held;
  tk_registry_unlock(&mask);
  tk_sleep(1);
  return true;
}

ptrdiff_t tk_lease_read(tk_lease *lease, uint8_t *bytes, size_t length, size_t *cooked) {
  tk_device *device = lease->device;
  // Raised before we look, so that whoever takes the terminal away either is seen or waits.
  lease->in_read = true;
  ptrdiff_t count = may_read(lease) ? tk_channel_read(lease->channel, bytes, length) : -EAGAIN;
  *cooked = 0;
  if (count > 0) {
    tk_replies_watch(&device->replies, bytes, (size_t)count);
    *cooked = (size_t)tk_earlier(device->cooked, count);
    if (*cooked) device->cooked -= (int)*cooked;
  }
  lease->in_read = false;
  return count != -EIO ? count : was_displaced(lease) ? -EAGAIN : 0;
}
