// What a terminal says about itself in CSI form.
#include "families.h"

enum { IN_BAND_RESIZE = 48, COLOR_SCHEME = 997 };

// CSI ? line ; col R, or CSI line ; col R, which on line 1 is also F3 with modifiers
static bool position(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  int32_t line = tk_csi_arg(csi, 0, 1);
  if (csi->count < 2 || csi->has_subargs) return false;
  if (!csi->initial && !rules->positions_asked && (line <= 1 || tk_is_compat(rules))) return false;
  tk_event_set(event, TK_TYPE_POSITION, line, 0);
  event->position.col = tk_csi_arg(csi, 1, 1);
  return true;
}

// CSI ? mode ; value $ y, or the same without the question mark
static bool mode_report(const tk_csi *csi, tk_event *event) {
  if (csi->count < 2) return false;
  tk_event_set(event, TK_TYPE_MODEREPORT, csi->initial, 0);
  event->report.mode = tk_csi_arg(csi, 0, 0);
  event->report.value = tk_csi_arg(csi, 1, 0);
  return true;
}

// CSI 48 ; rows ; cols ; height ; width t
static bool resize(const tk_csi *csi, tk_event *event) {
  if (csi->initial || csi->count < 3 || csi->args[0] != IN_BAND_RESIZE) return false;
  tk_event_set(event, TK_TYPE_RESIZE, tk_csi_arg(csi, 1, 0), 0);
  event->size.cols = tk_csi_arg(csi, 2, 0);
  event->size.height = tk_csi_arg(csi, 3, 0);
  event->size.width = tk_csi_arg(csi, 4, 0);
  return true;
}

// CSI ? 997 ; 1 n for dark, 2 for light
static bool color_scheme(const tk_csi *csi, tk_event *event) {
  int32_t scheme = tk_csi_arg(csi, 1, 0);
  if (!csi->initial || tk_csi_arg(csi, 0, 0) != COLOR_SCHEME || scheme < 1 || scheme > 2)
    return false;
  tk_event_set(event, TK_TYPE_COLOR_SCHEME, scheme, 0);
  return true;
}

// CSI I for in, CSI O for out
static bool focus(const tk_csi *csi, tk_event *event) {
  if (csi->initial || csi->count) return false;
  tk_event_set(event, TK_TYPE_FOCUS, csi->final == 'I', 0);
  return true;
}

bool tk_status_report(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  if (csi->initial && csi->initial != '?') return false;
  if (csi->intermediate)
    return csi->intermediate == '$' && csi->final == 'y' && mode_report(csi, event);
  if (csi->final == 'R') return position(rules, csi, event);
  if (tk_is_compat(rules)) return false;
  switch (csi->final) {
  case 't': return resize(csi, event);
  case 'n': return color_scheme(csi, event);
  case 'I':
  case 'O': return focus(csi, event);
  default: return false;
  }
}
