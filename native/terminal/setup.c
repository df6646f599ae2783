#include "setup.h"
#include "overrides.h"

bool tk_device_gives_bytes(const tk_device *device) {
  tk_settings now;
  return tk_settings_get(device->channel, &now) == 0 && !tk_settings_driver(&now).edits_lines;
}

// A shell starts a pipeline with whole lines, so whoever changed that is part of it.
bool tk_device_has_pager(const tk_device *device) {
  return device->identity.output_piped && !device->held && tk_device_gives_bytes(device);
}

bool tk_device_settings_are_ours(const tk_device *device) {
  tk_settings now;
  return device->style && tk_settings_get(device->channel, &now) == 0 &&
         tk_settings_same(&now, &device->applied);
}

static void save_settings(tk_device *device, const tk_settings *now) {
  if (!device->keeps_saved) device->saved = *now;
  tk_driver driver = tk_settings_driver(&device->saved);
  device->erase = driver.erase;
  device->interrupt = driver.interrupt;
}

int tk_device_apply_style(tk_device *device) {
  int style = device->request.setup.style;
  if (device->finder != TK_FINDER_DRIVER) style &= ~TK_STYLE_INTERRUPT;
  if (device->held && style == device->style && !(device->disturbed && style)) return 0;
  tk_settings before;
  int error = tk_settings_get(device->channel, &before);
  if (error) return error;
  if (!device->style) save_settings(device, &before);
  if (!style && (!device->style || tk_overrides_take_over(device))) {
    device->style = 0;
    return 0;
  }
  device->keeps_saved = false;
  device->applied = device->saved;
  tk_settings_style(&device->applied, style);
  bool is_covered = tk_overrides_cover(device);
  if (!is_covered && (error = tk_settings_set(device->channel, &device->applied))) return error;
  device->style = style;
  tk_overrides_resume(device, TK_ABOVE_INSTANCES);
  if (tk_settings_driver(&before).translates_enter &&
      !tk_settings_driver(&device->applied).translates_enter)
    device->cooked = tk_terminal_unread(device->channel);
  return 0;
}

void tk_device_apply_finder(tk_device *device, tk_finder finder) {
  device->finder = (int)finder;
  if (device->ours && tk_device_settings_are_ours(device)) tk_device_apply_style(device);
}

static bool is_left_to_pager(const tk_device *device) {
  return device->request.yields_to_pager && tk_device_has_pager(device);
}

int tk_device_set_up(tk_device *device) {
  static const tk_setup nothing;
  const tk_setup *setup = &device->request.setup;
  if (is_left_to_pager(device)) return 0;
  if (tk_device_in_background(device)) {
    device->disturbed = device->held;
    device->ours = false;
    return 0;
  }
  if (!device->held) device->paged = tk_device_has_pager(device);
  int error = tk_device_apply_style(device);
  if (!error) {
    device->held = true;
    // Off first, so that the kitty stack does not grow.
    if (device->disturbed) tk_output_switch(&device->output, device->channel, &nothing);
    tk_output_switch(&device->output, device->channel, setup);
    device->modes = setup->modes;
    // Custom bytes may turn reports on too.
    if (tk_modes_report(setup->modes) || setup->custom.on[0]) device->reporting = true;
  }
  device->disturbed = false;
  device->ours = true; // even after an error: reading is how a hang-up is found
  return error;
}

void tk_device_announce_resumption(tk_device *device) {
  device->resumptions++;
  device->resizes++; // SIGWINCH went to whoever had the terminal
  tk_bell_ring(device->bell);
}

void tk_device_resume(tk_device *device) {
  tk_device_set_up(device);
  if (device->ours)
    tk_device_announce_resumption(device);
  else if (!is_left_to_pager(device))
    tk_bell_ring(device->bell);
}
