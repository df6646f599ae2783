// The content of events that are not keys.
#include "../decode/csi_token.h"
#include "instance.h"

static bool open_key(const TermKeyKey *key, TermKeyType type, tk_event *event) {
  if (key->type == type) tk_event_from_key(key, event);
  return key->type == type;
}

static void store(int *out, int value) {
  if (out) *out = value;
}

TermKeyResult termkey_interpret_mouse(TermKey *tk, const TermKeyKey *key, TermKeyMouseEvent *event,
                                      int *button, int *line, int *col) {
  (void)tk;
  tk_event opened;
  if (!open_key(key, TERMKEY_TYPE_MOUSE, &opened)) return TERMKEY_RES_NONE;
  if (event) *event = (TermKeyMouseEvent)opened.mouse.action;
  store(button, opened.mouse.button);
  store(line, opened.mouse.line);
  store(col, opened.mouse.col);
  return TERMKEY_RES_KEY;
}

TermKeyResult termkey_interpret_position(TermKey *tk, const TermKeyKey *key, int *line, int *col) {
  (void)tk;
  tk_event opened;
  if (!open_key(key, TERMKEY_TYPE_POSITION, &opened)) return TERMKEY_RES_NONE;
  store(line, opened.position.line);
  store(col, opened.position.col);
  return TERMKEY_RES_KEY;
}

TermKeyResult termkey_interpret_modereport(TermKey *tk, const TermKeyKey *key, int *initial,
                                           int *mode, int *value) {
  (void)tk;
  tk_event opened;
  if (!open_key(key, TERMKEY_TYPE_MODEREPORT, &opened)) return TERMKEY_RES_NONE;
  store(initial, opened.report.initial);
  store(mode, opened.report.mode);
  store(value, opened.report.value);
  return TERMKEY_RES_KEY;
}

TermKeyResult termkey_interpret_csi(TermKey *tk, const TermKeyKey *key, long args[], size_t *nargs,
                                    unsigned long *cmd) {
  if (key->type != TERMKEY_TYPE_UNKNOWN_CSI || !tk->csi.text) return TERMKEY_RES_NONE;
  // libtermkey ignores what `*nargs` holds and takes room for 16, so callers may leave it unset.
  enum { MAX_ARGS = 16 };
  size_t room = *nargs == 0 || *nargs > MAX_ARGS ? MAX_ARGS : *nargs, count = 0;
  size_t length = tk->csi.length;
  tk_csi_fields fields = {.bytes = (const uint8_t *)tk->csi.text, .length = length};
  bool ends_empty = false;
  while (tk_csi_next_field(&fields)) {
    if (fields.is_subarg) continue;
    ends_empty = count < room && fields.value == -1;
    if (count < room) args[count++] = (long)fields.value;
  }
  *nargs = count - ends_empty; // libtermkey does not count an empty last argument
  *cmd = (unsigned long)key->code.number;
  return TERMKEY_RES_KEY;
}

TermKeyResult termkey_interpret_string(TermKey *tk, const TermKeyKey *key, const char **strp) {
  if (key->type != TERMKEY_TYPE_DCS && key->type != TERMKEY_TYPE_OSC) return TERMKEY_RES_NONE;
  if (key->code.number != tk->string_serial || !tk->string.text) return TERMKEY_RES_NONE;
  *strp = tk->string.text;
  return TERMKEY_RES_KEY;
}
