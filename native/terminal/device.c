#include "device.h"

bool tk_device_in_background(const tk_device *device, const tk_channel *channel) {
  return device->identity.controlling && tk_job_place(channel) == TK_BACKGROUND;
}

// A shell starts a pipeline with whole lines, so whoever changed that is part of it.
bool tk_device_has_pager(const tk_device *device, const tk_channel *channel) {
  tk_settings now;
  return device->identity.output_piped && !device->held && tk_settings_get(channel, &now) == 0 &&
         !tk_settings_driver(&now).edits_lines;
}

static int hold(tk_device *device, tk_channel *channel) {
  device->paged = tk_device_has_pager(device, channel);
  int error = tk_settings_get(channel, &device->applied);
  if (error) return error;
  if (!device->lent) device->saved = device->applied;
  device->lent = false;
  tk_driver driver = tk_settings_driver(&device->saved);
  device->erase = driver.erase;
  device->interrupt = driver.interrupt;
  device->style = 0;
  device->held = true;
  return 0;
}

static int set_style(tk_device *device, tk_channel *channel, int style) {
  tk_settings before = device->applied;
  tk_settings_get(channel, &before);
  device->applied = device->saved;
  tk_settings_style(&device->applied, style);
  int error = tk_settings_set(channel, &device->applied);
  if (error) return error;
  device->style = style;
  if (tk_settings_driver(&before).translates_enter &&
      !tk_settings_driver(&device->applied).translates_enter)
    device->cooked = tk_terminal_unread(channel);
  return 0;
}

int tk_device_apply(tk_device *device, tk_channel *channel, const tk_setup *setup) {
  static const tk_setup nothing;
  if (tk_device_in_background(device, channel)) {
    device->disturbed = device->held;
    device->ours = false;
    return 0;
  }
  int error = device->held ? 0 : hold(device, channel);
  if (!error && (setup->style != device->style || (device->disturbed && setup->style)))
    error = set_style(device, channel, setup->style);
  if (!error) {
    // Off first, so that the kitty stack does not grow.
    if (device->disturbed) tk_output_switch(&device->output, channel, &nothing);
    tk_output_switch(&device->output, channel, setup);
    device->modes = setup->modes;
    // Custom bytes may turn reports on too.
    if (tk_modes_report(setup->modes) || setup->custom.on[0]) device->reporting = true;
  }
  device->disturbed = false;
  device->ours = true; // even after an error: reading is how a hang-up is found
  return error;
}
