#include "notation.h"

const char *const tk_mouse_action_names[] = {"Unknown", "Press", "Drag", "Release", "Move"};

size_t tk_modifier_labels(bool compat, int format, tk_modifier_label *labels) {
  bool alt_is_meta = format & TK_FORMAT_ALTISMETA;
  // D and T are Vim's letters for Super and for a Meta that is not Alt.
  const struct {
    int bit;
    const char *brief, *full;
  } all[TK_MAX_MODIFIER_LABELS] = {
      {TK_MOD_ALT, alt_is_meta ? "M" : "A", alt_is_meta ? "Meta" : "Alt"},
      {TK_MOD_CTRL, "C", "Ctrl"},
      {TK_MOD_SHIFT, "S", "Shift"},
      {TK_MOD_SUPER, "D", "Super"},
      {TK_MOD_HYPER, "H", "Hyper"},
      {TK_MOD_META, "T", alt_is_meta ? "TrueMeta" : "Meta"},
  };
  size_t count = compat ? 3 : TK_COUNT(all);
  for (size_t i = 0; i < count; i++) {
    char *out = labels[i].text;
    for (const char *c = format & TK_FORMAT_LONGMOD ? all[i].full : all[i].brief; *c; c++)
      *out++ = format & TK_FORMAT_LOWERMOD ? tk_lower(*c) : *c;
    *out++ = format & TK_FORMAT_SPACEMOD ? ' ' : '-';
    *out = '\0';
    labels[i].bit = all[i].bit;
  }
  return count;
}
