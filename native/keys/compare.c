#include "compare.h"

static int difference(int32_t left, int32_t right) {
  int64_t exact = (int64_t)left - right;
  return exact > INT32_MAX ? INT32_MAX : exact < -INT32_MAX ? -INT32_MAX : (int)exact;
}

static int compare_content(const tk_event *left, const tk_event *right) {
  if (tk_is_key(left)) return difference(left->key.code, right->key.code);
  int order = 0;
  if (left->type == TK_TYPE_MOUSE) {
    if (!order) order = difference(left->mouse.action, right->mouse.action);
    if (!order) order = difference(left->mouse.button, right->mouse.button);
    if (!order) order = difference(left->mouse.col, right->mouse.col);
  }
  for (size_t i = 0; !order && i < TK_COUNT(left->words); i++)
    order = difference(left->words[i], right->words[i]);
  return order;
}

int tk_compare(int canon, tk_event left, tk_event right) {
  tk_canonicalise(canon, &left);
  tk_canonicalise(canon, &right);
  int order = difference(left.type, right.type);
  if (!order) order = compare_content(&left, &right);
  return order ? order : difference(left.modifiers, right.modifiers);
}
