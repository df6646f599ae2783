#include "notation.h"
#include "utf8.h"
#include <string.h>

// Each reader returns what follows its part, or NULL, and passes a NULL on.

static const char *literal(const char *text, const char *expected) {
  size_t length = strlen(expected);
  return text && strncmp(text, expected, length) == 0 ? text + length : NULL;
}

static const char *number(const char *text, int32_t *value) {
  if (!text || *text < '0' || *text > '9') return NULL;
  int64_t sum = 0;
  for (; *text >= '0' && *text <= '9'; text++)
    if ((sum = sum * 10 + (*text - '0')) > INT32_MAX) return NULL;
  *value = (int32_t)sum;
  return text;
}

static const char *spaces(const char *text) {
  return text ? text + strspn(text, " \t\n\v\f\r") : NULL;
}

/// As scanf reads one, which is what libtermkey takes.
static const char *loose_number(const char *text, int32_t *value) {
  text = spaces(text);
  return number(text && *text == '+' ? text + 1 : text, value);
}

static const char *coordinate(const char *text, int32_t *value) {
  const char *digits = literal(spaces(text), "-");
  const char *rest = digits ? number(digits, value) : loose_number(text, value);
  if (rest && digits) *value = -*value;
  return rest;
}

// MousePress(1) @ (col,line)
static const char *mouse(const tk_names *names, const char *text, int format, tk_event *event) {
  text = literal(text, "Mouse");
  for (int action = 0; text && action <= TK_MOUSE_MOVE; action++) {
    int32_t button, col, line;
    const char *rest = literal(literal(text, tk_mouse_action_names[action]), "(");
    if (!(rest = literal(loose_number(rest, &button), ")"))) continue;
    tk_event_set(event, TK_TYPE_MOUSE, 0, 0);
    event->mouse.action = action;
    // In libtermkey a release has no button.
    event->mouse.button = names->compat && action == TK_MOUSE_RELEASE ? 0 : button;
    if (!(format & TK_FORMAT_MOUSE_POS)) return rest;
    const char *end = literal(spaces(literal(spaces(rest), "@")), "(");
    end = literal(coordinate(end, &col), ",");
    if (!(end = literal(coordinate(end, &line), ")"))) return rest;
    event->mouse.col = col;
    event->mouse.line = line;
    return end;
  }
  return NULL;
}

/// Today's dialect leaves `F 1` as two keys.
static const char *function_key(const tk_names *names, const char *text, bool lower,
                                int32_t *code) {
  if (*text == 'F' && names->compat) return loose_number(text + 1, code);
  return *text == 'F' || (lower && *text == 'f') ? number(text + 1, code) : NULL;
}

static const char *bare_key(const tk_names *names, const char *text, int format, tk_event *event) {
  bool lower_spaced = format & TK_FORMAT_LOWERSPACE;
  int32_t code = 0;
  const char *rest;
  if (!*text) return NULL;
  if ((rest = mouse(names, text, format, event))) return rest;
  if ((rest = tk_names_match(names, text, lower_spaced, &code))) {
    tk_event_set(event, TK_TYPE_KEYSYM, code, 0);
  } else if ((rest = function_key(names, text, lower_spaced, &code))) {
    tk_event_set(event, TK_TYPE_FUNCTION, code, 0);
  } else {
    // The NUL ends any character, so the reader cannot pass it.
    rest = text + tk_utf8_read((const uint8_t *)text, SIZE_MAX, &code);
    tk_event_set(event, TK_TYPE_UNICODE, code, 0);
  }
  return rest;
}

static const char *caret_key(const char *text, tk_event *event) {
  if (text[1] < '@' || text[1] > '_') return NULL;
  tk_event_set(event, TK_TYPE_UNICODE, tk_lower(text[1]), TK_MOD_CTRL);
  return text + 2;
}

static const char *unwrapped(const tk_names *names, const char *text, int format, tk_event *event) {
  if ((format & TK_FORMAT_CARETCTRL) && text[0] == '^' && text[1]) return caret_key(text, event);

  tk_modifier_label labels[TK_MAX_MODIFIER_LABELS];
  size_t count = tk_modifier_labels(names->compat, format, labels);
  int modifiers = 0;
  for (size_t i = 0; i < count;) {
    const char *rest = literal(text, labels[i].text);
    if (rest) {
      modifiers |= labels[i].bit;
      text = rest;
    }
    i = rest ? 0 : i + 1;
  }
  text = bare_key(names, text, format, event);
  if (text) event->modifiers = modifiers;
  return text;
}

const char *tk_parse(const tk_names *names, const char *text, int format, tk_event *event) {
  // libtermkey's callers strip the brackets themselves, and count on `<` being a character.
  if ((format & TK_FORMAT_WRAPBRACKET) && !names->compat && text[0] == '<') {
    const char *rest = literal(unwrapped(names, text + 1, format, event), ">");
    if (rest && (event->type != TK_TYPE_UNICODE || event->modifiers)) return rest;
  }
  return unwrapped(names, text, format, event);
}
