// Mouse reports. The three encodings share one button code.
#include "families.h"

enum {
  BUTTON_BITS = 3,
  NO_BUTTON = 3,
  MODIFIER_SHIFT = 2,
  MOTION = 32,
  GROUP_SHIFT = 6, // 0: buttons 1 to 3; 1: the wheels, 4 to 7; 2: 8 to 11
  X10_OFFSET = 32,
};

static void set_mouse(const tk_rules *rules, int32_t code, int32_t col, int32_t line, bool released,
                      tk_event *event) {
  int32_t group = code >> GROUP_SHIFT, low = code & BUTTON_BITS;
  int32_t button = group ? 4 * group + low : low == NO_BUTTON ? 0 : low + 1;
  int32_t action = code & MOTION ? TK_MOUSE_DRAG : TK_MOUSE_PRESS;
  if (button == 0)
    action = code & MOTION && !tk_is_compat(rules) ? TK_MOUSE_MOVE : TK_MOUSE_RELEASE;
  if (button > 5 && tk_is_compat(rules)) {
    button = 0;
    action = TK_MOUSE_UNKNOWN;
  }
  tk_event_set(event, TK_TYPE_MOUSE, line, (code >> MODIFIER_SHIFT) & 7);
  event->mouse.col = col;
  event->mouse.action = released && action != TK_MOUSE_MOVE ? TK_MOUSE_RELEASE : action;
  event->mouse.button = button;
}

void tk_sgr_mouse(const tk_rules *rules, int32_t code, int32_t col, int32_t line, uint8_t final,
                  tk_event *event) {
  set_mouse(rules, code, col, line, final == 'm', event);
  if (rules->mouse_pixels) event->flags = TK_EVENT_PIXELS;
}

// SGR: CSI < code ; col ; line M, or m for a release. rxvt: CSI code+32 ; col ; line M
bool tk_mouse_report(const tk_rules *rules, const tk_csi *csi, tk_event *event) {
  bool sgr = csi->initial == '<';
  if (csi->count < 3 || csi->intermediate || (!sgr && (csi->initial || csi->final != 'M')))
    return false;
  int32_t code = tk_csi_arg(csi, 0, -1);
  if (!sgr && code >= X10_OFFSET) code -= X10_OFFSET;
  if (code < 0 || code > 255) return false;
  int32_t col = tk_csi_arg(csi, 1, 1), line = tk_csi_arg(csi, 2, 1);
  if (sgr)
    tk_sgr_mouse(rules, code, col, line, csi->final, event);
  else
    set_mouse(rules, code, col, line, false, event);
  return true;
}

// CSI M, then code, col and line as one byte each, plus 32. They are data whatever they are: urxvt
// lets them wrap round, and xterm sends NUL for "beyond 223".
static int32_t x10_number(int32_t datum) {
  return datum > UINT8_MAX ? datum - X10_OFFSET : (uint8_t)(datum - X10_OFFSET);
}

void tk_x10_mouse(const tk_rules *rules, const int32_t data[3], tk_event *event) {
  set_mouse(rules, (uint8_t)x10_number(data[0]), x10_number(data[1]), x10_number(data[2]), false,
            event);
}
