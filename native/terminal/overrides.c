#include "overrides.h"
#include "registry.h"

/// Returns the earliest override on that side, or NULL.
static tk_override *lowest(const tk_device *device, tk_side side) {
  tk_override *found = NULL;
  for (tk_override *each = device->overrides; each; each = each->below)
    if (each->side == side) found = each;
  return found;
}

int tk_override_begin(tk_device *device, tk_override *override) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  int error = tk_settings_get(device->channel, &override->before);
  if (!error) {
    override->side = device->style ? TK_ABOVE_INSTANCES : TK_BELOW_INSTANCES;
    override->below = device->overrides;
    device->overrides = override;
  }
  tk_registry_unlock(&mask);
  return error;
}

static void unstack(tk_device *device, tk_override *override, tk_override *above) {
  tk_side side = override->side;
  if (above && above->side == side) {
    above->before = override->before;
  } else if (device->lifted[side].is_lifted) {
    device->lifted[side].settings = override->before;
  } else if (side == TK_BELOW_INSTANCES && device->style) {
    device->saved = override->before;
  } else {
    // An instance may have changed its own settings meanwhile, as it does to ISIG in a paste.
    bool uncovers_instances = side == TK_ABOVE_INSTANCES && override == lowest(device, side);
    tk_settings_set(device->channel, uncovers_instances ? &device->applied : &override->before);
  }
}

void tk_override_end(tk_device *device, tk_override *override) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  tk_override *above = NULL;
  for (tk_override *each = device->overrides; each != override; each = each->below) above = each;
  unstack(device, override, above);
  *(above ? &above->below : &device->overrides) = override->below;
  if (!lowest(device, override->side)) device->lifted[override->side].is_lifted = false;
  tk_registry_unlock(&mask);
}

void tk_overrides_lend(tk_device *device) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  tk_overrides_lift(device, TK_ABOVE_INSTANCES);
  tk_registry_unlock(&mask);
}

bool tk_overrides_cover(const tk_device *device) {
  return lowest(device, TK_ABOVE_INSTANCES) && !device->lifted[TK_ABOVE_INSTANCES].is_lifted;
}

bool tk_overrides_take_over(tk_device *device) {
  if (!tk_overrides_cover(device)) return false;
  lowest(device, TK_ABOVE_INSTANCES)->before = device->saved;
  for (tk_override *each = device->overrides; each; each = each->below)
    each->side = TK_BELOW_INSTANCES;
  return true;
}

void tk_overrides_lift(tk_device *device, tk_side side) {
  const tk_override *first = lowest(device, side);
  tk_lifted *lifted = &device->lifted[side];
  // An instance with `restoreOnExit: false` keeps its settings, and so those below it stay too.
  bool is_covered = side == TK_BELOW_INSTANCES && device->style;
  if (!first || lifted->is_lifted || is_covered || tk_device_in_background(device)) return;
  lifted->is_lifted = tk_settings_get(device->channel, &lifted->settings) == 0;
  tk_settings_set(device->channel, side == TK_ABOVE_INSTANCES ? &device->applied : &first->before);
}

void tk_overrides_resume(tk_device *device, tk_side side) {
  tk_lifted *lifted = &device->lifted[side];
  bool lacks_base = side == TK_ABOVE_INSTANCES && !device->style;
  if (!lifted->is_lifted || lacks_base || tk_device_in_background(device)) return;
  lifted->is_lifted = false;
  // The user may have run stty meanwhile.
  tk_settings_get(device->channel, &lowest(device, side)->before);
  tk_settings_set(device->channel, &lifted->settings);
}
