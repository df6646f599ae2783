#include "keymap.h"
#include <stdlib.h>
#include <string.h>

static bool reserve(tk_keymap *map, size_t more) {
  if (map->count == 0) map->count = 1; // index 0 means "none"
  size_t needed = map->count + more;
  if (needed <= map->capacity) return true;
  if (needed > UINT16_MAX) return false;
  size_t capacity = needed + needed / 2;
  tk_keymap_node *grown = realloc(map->nodes, capacity * sizeof *grown);
  if (!grown) return false;
  map->nodes = grown;
  map->capacity = capacity;
  return true;
}

bool tk_keymap_add(tk_keymap *map, const uint8_t *bytes, size_t length, const tk_event *key) {
  if (length == 0 || !reserve(map, length)) return false;
  uint16_t *link = &map->roots[bytes[0]];
  tk_keymap_node *node = NULL;
  for (size_t i = 0; i < length; i++) {
    while (*link && map->nodes[*link].byte != bytes[i]) link = &map->nodes[*link].sibling;
    if (!*link) {
      *link = (uint16_t)map->count++;
      map->nodes[*link] = (tk_keymap_node){.byte = bytes[i]};
    }
    node = &map->nodes[*link];
    link = &node->child;
  }
  node->is_key = true;
  node->type = (uint8_t)key->type;
  node->code = (uint16_t)key->key.code;
  node->modifiers = (uint8_t)key->modifiers;
  return true;
}

void tk_keymap_free(tk_keymap *map) {
  free(map->nodes);
  *map = (tk_keymap){0};
}

bool tk_keymap_same(const tk_keymap *left, const tk_keymap *right) {
  if (left->count != right->count) return false;
  if (left->count == 0 || left->nodes == right->nodes) return true;
  return memcmp(left->roots, right->roots, sizeof left->roots) == 0 &&
         memcmp(left->nodes + 1, right->nodes + 1, (left->count - 1) * sizeof *left->nodes) == 0;
}

size_t tk_keymap_match(const tk_keymap *map, const uint8_t *bytes, size_t length, tk_event *key,
                       bool *open) {
  size_t matched = 0;
  uint16_t index = map->roots[bytes[0]];
  for (size_t i = 0; index && i < length;) {
    const tk_keymap_node *node = &map->nodes[index];
    if (node->byte != bytes[i]) {
      index = node->sibling;
      continue;
    }
    i++;
    index = node->child;
    if (!node->is_key) continue;
    tk_event_set(key, node->type, node->code, node->modifiers);
    matched = i;
  }
  *open = index != 0;
  return matched;
}
