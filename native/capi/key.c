// TermKeyKey to and from our own events.
#include "../keys/utf8.h"
#include "instance.h"

// termkey.h has to stand alone, so it repeats the numbers. These keep the two from drifting.
#define SAME(theirs, ours) _Static_assert((int)TERMKEY_##theirs == (int)TK_##ours, #theirs);
#define SAME_NAME(name) SAME(name, name)
#define TK_SYMBOL(id, number, name) SAME_NAME(SYM_##id)
#define TK_NEW_SYMBOL(id, number, name)
#include "../keys/symbols.def"
// clang-format off
SAME_NAME(TYPE_UNKNOWN_CSI) SAME_NAME(TYPE_UNICODE) SAME_NAME(TYPE_FUNCTION) SAME_NAME(TYPE_KEYSYM)
SAME_NAME(TYPE_MOUSE) SAME_NAME(TYPE_POSITION) SAME_NAME(TYPE_MODEREPORT) SAME_NAME(TYPE_DCS)
SAME_NAME(TYPE_OSC) SAME_NAME(MOUSE_UNKNOWN) SAME_NAME(MOUSE_PRESS) SAME_NAME(MOUSE_DRAG)
SAME_NAME(MOUSE_RELEASE) SAME_NAME(FLAG_NOINTERPRET) SAME_NAME(FLAG_CONVERTKP) SAME_NAME(FLAG_RAW)
SAME_NAME(FLAG_UTF8) SAME_NAME(FLAG_NOTERMIOS) SAME_NAME(FLAG_SPACESYMBOL) SAME_NAME(FLAG_CTRLC)
SAME_NAME(FLAG_EINTR) SAME_NAME(FLAG_NOSTART) SAME_NAME(CANON_SPACESYMBOL) SAME_NAME(CANON_DELBS)
SAME_NAME(FORMAT_LONGMOD) SAME_NAME(FORMAT_CARETCTRL) SAME_NAME(FORMAT_ALTISMETA)
SAME_NAME(FORMAT_WRAPBRACKET) SAME_NAME(FORMAT_SPACEMOD) SAME_NAME(FORMAT_LOWERMOD)
SAME_NAME(FORMAT_LOWERSPACE) SAME_NAME(FORMAT_MOUSE_POS)
SAME(KEYMOD_SHIFT, MOD_SHIFT) SAME(KEYMOD_ALT, MOD_ALT) SAME(KEYMOD_CTRL, MOD_CTRL)
// clang-format on

// The four bytes of a mouse or position key are: xterm's button code; the low bytes of the
// column and of the line; and the release bit, three more bits of the line and four more of the
// column.
enum {
  MAX_COL = 0xfff,
  MAX_LINE = 0x7ff,
  MOTION = 0x20,
  WHEEL = 0x40,
  OTHER = 0x80,
  RELEASE = 0x80
};

static int clamp(int value, int highest) {
  return value < 0 ? 0 : value > highest ? highest : value;
}

static void pack_place(int line, int col, uint8_t *bytes) {
  line = clamp(line, MAX_LINE);
  col = clamp(col, MAX_COL);
  bytes[1] = (uint8_t)col;
  bytes[2] = (uint8_t)line;
  bytes[3] = (uint8_t)((line >> 8) << 4 | col >> 8);
}

static void pack_mouse(const tk_event *event, uint8_t *bytes) {
  int button = event->mouse.button, action = event->mouse.action;
  pack_place(event->mouse.line, event->mouse.col, bytes);
  if (action == TK_MOUSE_UNKNOWN || action == TK_MOUSE_MOVE || button > 5)
    bytes[0] = OTHER;
  else
    bytes[0] = (uint8_t)(button == 0 ? 3 : button <= 3 ? button - 1 : WHEEL | (button - 4));
  if (action == TK_MOUSE_DRAG) bytes[0] |= MOTION;
  if (action == TK_MOUSE_RELEASE && button) bytes[3] |= RELEASE;
}

static void unpack_mouse(const uint8_t *bytes, tk_event *event) {
  int low = bytes[0] & 3;
  int button = bytes[0] & OTHER ? 0 : bytes[0] & WHEEL ? 4 + low : (low + 1) % 4;
  int action = bytes[0] & MOTION ? TK_MOUSE_DRAG : TK_MOUSE_PRESS;
  if (button == 0) action = bytes[0] & OTHER ? TK_MOUSE_UNKNOWN : TK_MOUSE_RELEASE;
  event->mouse.action = bytes[3] & RELEASE ? TK_MOUSE_RELEASE : action;
  event->mouse.button = button;
}

void tk_key_from_event(const tk_event *event, TermKeyKey *key) {
  *key = (TermKeyKey){.type = (TermKeyType)event->type, .modifiers = event->modifiers};
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
  // Here a small code is the same in each member, which saves a branch that cannot be predicted.
  if (tk_is_key(event) && (uint32_t)event->key.code < 0x80) {
    key->code.codepoint = event->key.code;
    key->utf8[0] = (char)(event->key.code * (event->type == TK_TYPE_UNICODE));
    return;
  }
#endif
  uint8_t *bytes = (uint8_t *)key->code.mouse;
  switch (event->type) {
  case TK_TYPE_UNICODE:
    key->code.codepoint = event->key.code;
    if (event->flags & TK_EVENT_BYTES)
      key->utf8[0] = (char)event->key.code;
    else
      tk_utf8_write(event->key.code, key->utf8);
    break;
  case TK_TYPE_FUNCTION:
  case TK_TYPE_KEYSYM: key->code.number = event->key.code; break;
  case TK_TYPE_MOUSE: pack_mouse(event, bytes); break;
  case TK_TYPE_POSITION: pack_place(event->position.line, event->position.col, bytes); break;
  case TK_TYPE_MODEREPORT:
    bytes[0] = (uint8_t)event->report.initial;
    bytes[1] = (uint8_t)(clamp(event->report.mode, UINT16_MAX) >> 8);
    bytes[2] = (uint8_t)clamp(event->report.mode, UINT16_MAX);
    bytes[3] = (uint8_t)event->report.value;
    break;
  case TK_TYPE_UNKNOWN_CSI: key->code.number = event->body.command; break;
  }
}

void tk_event_from_key(const TermKeyKey *key, tk_event *event) {
  const uint8_t *bytes = (const uint8_t *)key->code.mouse;
  tk_event_set(event, key->type, 0, key->modifiers);
  switch (key->type) {
  case TERMKEY_TYPE_UNICODE:
    event->key.code = (int32_t)key->code.codepoint;
    if (key->code.codepoint >= 0x80 && key->code.codepoint == (uint8_t)key->utf8[0] &&
        !key->utf8[1])
      event->flags = TK_EVENT_BYTES;
    break;
  case TERMKEY_TYPE_MOUSE:
  case TERMKEY_TYPE_POSITION:
    event->position.line = bytes[2] | (bytes[3] & 0x70) << 4;
    event->position.col = bytes[1] | (bytes[3] & 0x0f) << 8;
    if (key->type == TERMKEY_TYPE_MOUSE) unpack_mouse(bytes, event);
    break;
  case TERMKEY_TYPE_MODEREPORT:
    event->report.initial = bytes[0];
    event->report.mode = bytes[1] << 8 | bytes[2];
    event->report.value = bytes[3];
    break;
  case TERMKEY_TYPE_UNKNOWN_CSI: event->body.command = key->code.number; break;
  default: event->key.code = key->code.number;
  }
}
