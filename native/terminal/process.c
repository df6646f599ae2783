#include "process.h"
#include "loans.h"
#include "overrides.h"
#include "registry.h"
#include "restore.h"
#include "setup.h"

static bool stopped_ourselves;
static atomic_bool has_left_signals;

static void end_instances(tk_device *device) {
  tk_request *request = &device->request;
  device->endings++;
  if (!device->requested && !device->output.behind) return;
  tk_device_insist(device);
  if (!request->lasts) device->requested = false;
  request->setup = request->lasting;
  if (device->requested)
    tk_device_set_up(device);
  else
    tk_device_restore(device, (tk_sink){0});
}

static void end(tk_device *device) {
  tk_overrides_lift(device, TK_ABOVE_INSTANCES);
  end_instances(device);
  tk_overrides_lift(device, TK_BELOW_INSTANCES);
}

static void pause_device(tk_device *device) {
  tk_overrides_lift(device, TK_ABOVE_INSTANCES);
  if (device->requested) tk_device_restore(device, (tk_sink){0});
  tk_overrides_lift(device, TK_BELOW_INSTANCES);
}

static void resume_device(tk_device *device, bool sets_instances_up) {
  tk_overrides_resume(device, TK_BELOW_INSTANCES);
  if (sets_instances_up) tk_device_resume(device);
}

static void for_each_device(void (*action)(tk_device *)) {
  tk_signal_mask mask;
  if (!tk_registry_lock_in_handler(&mask)) return;
  for (tk_device *device = tk_devices; device; device = device->next) action(device);
  tk_registry_unlock(&mask);
}

void tk_process_ending(void) {
  for_each_device(end);
}

static void stopping(void (*stop)(void)) {
  tk_signal_mask mask;
  bool locked = tk_registry_lock_in_handler(&mask);
  for (tk_device *device = locked ? tk_devices : NULL; device; device = device->next)
    pause_device(device);
  stop();
  if (!locked) return;
  stopped_ourselves = true;
  for (tk_device *device = tk_devices; device; device = device->next)
    resume_device(device, device->requested);
  tk_registry_unlock(&mask);
}

/// The SIGCONT that ends our own suspension finds the terminal already set up.
static bool needs_setting_up(const tk_device *device) {
  return !stopped_ourselves || !device->ours ||
         (device->style && !device->overrides && !tk_device_settings_are_ours(device));
}

static void continued(void) {
  tk_signal_mask mask;
  if (!tk_registry_lock_in_handler(&mask)) return;
  for (tk_device *device = tk_devices; device; device = device->next) {
    bool sets_up = device->requested && needs_setting_up(device);
    if (sets_up) device->disturbed = device->held;
    resume_device(device, sets_up);
  }
  stopped_ourselves = false;
  tk_registry_unlock(&mask);
}

static void announce_resize(tk_device *device) {
  device->needs_refresh = device->held;
  device->resizes++;
  tk_bell_ring(device->bell);
}

static void resized(void) {
  for_each_device(announce_resize);
}

static void prepare_for_child(tk_device *device) {
  device->forks++;
  if (device->finder == TK_FINDER_READER_UNTIL_FORK)
    tk_device_apply_finder(device, TK_FINDER_DRIVER);
}

static void forking(void) {
  for_each_device(prepare_for_child);
}

static void while_any_device(void (*action)(int), int signal) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  if (tk_devices && !has_left_signals) action(signal);
  tk_registry_unlock(&mask);
}

static void watch(int unused) {
  static const tk_process_hooks hooks = {
      tk_process_ending,      stopping,           continued, resized, forking,
      tk_loans_note_children, tk_loans_have_child};
  (void)unused;
  tk_signals_watch(&hooks);
}

void tk_process_watch(void) {
  while_any_device(watch, 0);
}
void tk_process_claim_signal(int signal) {
  while_any_device(tk_signals_claim, signal);
}
void tk_process_yield_signal(int signal) {
  while_any_device(tk_signals_yield, signal);
}

void tk_process_leave_signals(void) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  has_left_signals = true;
  for (const tk_device *device = tk_devices; device; device = device->next)
    if (device->requested || device->overrides) has_left_signals = false;
  if (has_left_signals) tk_signals_watch(NULL);
  tk_registry_unlock(&mask);
}

void tk_process_begin_watching(void) {
  has_left_signals = false;
  tk_process_watch();
}

bool tk_process_interrupt(tk_device *device) {
  const tk_identity *identity = &device->identity;
  // `vm` may have put a handler of its own in the place of ours.
  tk_process_watch();
  // Before the signal, while a launcher still lives and the terminal can be asked.
  if ((identity->controlling || identity->is_stdin) && tk_signals_interrupt_kills())
    tk_process_ending();
  return tk_job_interrupt(device->channel, identity);
}

int tk_process_suspend(void) {
  tk_process_begin_watching();
  return tk_job_suspend();
}
