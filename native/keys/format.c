#include "notation.h"
#include "utf8.h"
#include <stdio.h>

typedef struct {
  char *out;
  size_t size, length;
} writer;

static void put_char(writer *to, char c) {
  if (to->length + 1 < to->size) to->out[to->length] = c;
  to->length++;
}

static void put(writer *to, const char *text) {
  while (*text) put_char(to, *text++);
}

static void put_number(writer *to, const char *before, int number, const char *after) {
  char digits[16];
  snprintf(digits, sizeof digits, "%d", number);
  put(to, before);
  put(to, digits);
  put(to, after);
}

static void put_name(writer *to, const char *name, int format) {
  bool lower_spaced = format & TK_FORMAT_LOWERSPACE;
  for (size_t i = 0; name[i]; i++) {
    if (lower_spaced && tk_starts_word(name, i)) put_char(to, ' ');
    put_char(to, lower_spaced ? tk_lower(name[i]) : name[i]);
  }
}

static void put_character(writer *to, const tk_event *event) {
  char text[5] = {(char)event->key.code};
  if (!(event->flags & TK_EVENT_BYTES)) tk_utf8_write(event->key.code, text);
  put(to, text);
}

static void put_mouse(writer *to, const tk_event *event, int format) {
  uint32_t action = (uint32_t)event->mouse.action;
  put(to, "Mouse");
  put(to, tk_mouse_action_names[action <= TK_MOUSE_MOVE ? action : TK_MOUSE_UNKNOWN]);
  put_number(to, "(", event->mouse.button, ")");
  if (!(format & TK_FORMAT_MOUSE_POS)) return;
  put_number(to, " @ (", event->mouse.col, ",");
  put_number(to, "", event->mouse.line, ")");
}

static void put_bare(writer *to, const tk_names *names, const tk_event *event, int format) {
  switch (event->type) {
  case TK_TYPE_UNICODE: put_character(to, event); break;
  case TK_TYPE_FUNCTION:
    put_number(to, format & TK_FORMAT_LOWERSPACE ? "f" : "F", event->key.code, "");
    break;
  case TK_TYPE_KEYSYM: {
    const char *name = tk_names_get(names, event->key.code);
    put_name(to, name ? name : "UNKNOWN", format);
    break;
  }
  case TK_TYPE_MOUSE: put_mouse(to, event, format); break;
  case TK_TYPE_POSITION: put(to, "Position"); break;
  case TK_TYPE_MODEREPORT:
    put_number(to, event->report.initial ? "Mode(?" : "Mode(", event->report.mode, "=");
    put_number(to, "", event->report.value, ")");
    break;
  case TK_TYPE_DCS: put(to, "DCS"); break;
  case TK_TYPE_OSC: put(to, "OSC"); break;
  case TK_TYPE_APC: put(to, "APC"); break;
  case TK_TYPE_PASTE: put(to, "Paste"); break;
  case TK_TYPE_FOCUS: put(to, event->value ? "FocusIn" : "FocusOut"); break;
  case TK_TYPE_RESIZE: put(to, "Resize"); break;
  case TK_TYPE_COLOR_SCHEME: put(to, "ColorScheme"); break;
  case TK_TYPE_UNKNOWN_CSI:
    put(to, "CSI ");
    put_char(to, (char)(event->body.command & 0xff));
    break;
  }
}

/// The X of ^X, or 0. A capital has none, as ^A already stands for Ctrl with a small a.
static char caret_letter(const tk_event *event, int modifiers) {
  if (event->type != TK_TYPE_UNICODE || modifiers != TK_MOD_CTRL) return 0;
  int32_t code = event->key.code;
  if (code >= 'a' && code <= 'z') return (char)(code - 0x20);
  return code == '@' || (code >= '[' && code <= '_') ? (char)code : 0;
}

size_t tk_format(const tk_names *names, const tk_event *event, int format, char *out, size_t size) {
  writer to = {out, size, 0};
  int modifiers = names->compat ? event->modifiers : event->modifiers & ~TK_LOCKS;
  bool wrap = (format & TK_FORMAT_WRAPBRACKET) && (event->type != TK_TYPE_UNICODE || modifiers);
  char caret = format & TK_FORMAT_CARETCTRL ? caret_letter(event, modifiers) : 0;

  if (wrap) put_char(&to, '<');
  if (caret) {
    put_char(&to, '^');
    put_char(&to, caret);
  } else {
    tk_modifier_label labels[TK_MAX_MODIFIER_LABELS];
    size_t count = tk_modifier_labels(names->compat, format, labels);
    for (size_t i = 0; i < count; i++)
      if (modifiers & labels[i].bit) put(&to, labels[i].text);
    put_bare(&to, names, event, format);
  }
  if (wrap) put_char(&to, '>');
  if (size) out[to.length < size ? to.length : size - 1] = '\0';
  return to.length;
}
