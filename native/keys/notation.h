// Keys as text: strfkey and strpkey.
#ifndef TK_KEYS_NOTATION_H
#define TK_KEYS_NOTATION_H

#include "names.h"

/// Writes like snprintf: never past `size`, and returns the length of the whole text.
size_t tk_format(const tk_names *names, const tk_event *event, int format, char *out, size_t size);

/// Reads one key from the start of `text`, and returns what follows it, or NULL.
const char *tk_parse(const tk_names *names, const char *text, int format, tk_event *event);

// The vocabulary that the two share.

typedef struct {
  int bit;
  char text[12]; // with its separator
} tk_modifier_label;

enum { TK_MAX_MODIFIER_LABELS = 6 };

/// Fills `labels` in writing order, and returns how many there are.
size_t tk_modifier_labels(bool compat, int format, tk_modifier_label *labels);

/// `Press`, `Drag` and so on, by TK_MOUSE_ action.
extern const char *const tk_mouse_action_names[TK_MOUSE_MOVE + 1];

#endif
