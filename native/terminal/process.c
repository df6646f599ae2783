#include "process.h"
#include "registry.h"
#include "restore.h"

static bool stopped_ourselves;

void tk_process_ending(void) {
  tk_signal_mask mask;
  if (!tk_registry_lock_in_handler(&mask)) return;
  for (tk_lease *lease = tk_leases; lease; lease = lease->next) {
    tk_device *device = lease->device;
    if (!lease->restore_on_exit || !(lease->started || device->output.behind)) continue;
    tk_device_insist(device, lease->channel);
    lease->started = false;
    // Only the last one's leaving matters, as the others are about to follow.
    if (!tk_registry_in_use(device)) tk_registry_restore(lease, (tk_sink){0});
  }
  for (tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (lease->started) tk_registry_settle(lease);
  tk_registry_unlock(&mask);
}

static void stopping(void (*stop)(void)) {
  tk_signal_mask mask;
  bool locked = tk_registry_lock_in_handler(&mask);
  for (tk_lease *lease = locked ? tk_leases : NULL; lease; lease = lease->next)
    if (lease->started) tk_registry_restore(lease, (tk_sink){0});
  stop();
  if (!locked) return;
  stopped_ourselves = true;
  for (tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (lease->started && !lease->device->ours) tk_registry_resume(lease);
  tk_registry_unlock(&mask);
}

/// The SIGCONT that ends our own suspension finds the terminal already set up.
static bool needs_setting_up(const tk_lease *lease) {
  tk_settings now;
  return !stopped_ourselves || tk_settings_get(lease->channel, &now) != 0 ||
         !tk_settings_same(&now, &lease->device->applied);
}

static void continued(void) {
  tk_signal_mask mask;
  if (!tk_registry_lock_in_handler(&mask)) return;
  for (tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (lease->started && needs_setting_up(lease)) lease->device->disturbed = lease->device->held;
  for (tk_lease *lease = tk_leases; lease; lease = lease->next)
    if (lease->started && (lease->device->disturbed || !lease->device->ours))
      tk_registry_resume(lease);
  stopped_ourselves = false;
  tk_registry_unlock(&mask);
}

static void resized(void) {
  tk_signal_mask mask;
  if (!tk_registry_lock_in_handler(&mask)) return;
  for (tk_lease *lease = tk_leases; lease; lease = lease->next) {
    if (!lease->started) continue;
    lease->resized = true;
    tk_channel_wake(lease->channel);
  }
  tk_registry_unlock(&mask);
}

static void while_any_lease(void (*action)(int), int signal) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  if (tk_leases) action(signal);
  tk_registry_unlock(&mask);
}

static void watch(int unused) {
  static const tk_process_hooks hooks = {tk_process_ending, stopping, continued, resized};
  (void)unused;
  tk_signals_watch(&hooks);
}

void tk_process_watch(void) {
  while_any_lease(watch, 0);
}
void tk_process_claim_signal(int signal) {
  while_any_lease(tk_signals_claim, signal);
}
void tk_process_yield_signal(int signal) {
  while_any_lease(tk_signals_yield, signal);
}

bool tk_process_interrupt(tk_lease *lease) {
  const tk_identity *identity = &lease->device->identity;
  // Before the signal, while a launcher still lives and the terminal can be asked.
  if ((identity->controlling || identity->is_stdin) && tk_signals_interrupt_kills())
    tk_process_ending();
  return tk_job_interrupt(lease->channel, identity);
}

int tk_process_suspend(void) {
  tk_process_watch();
  return tk_job_suspend();
}
