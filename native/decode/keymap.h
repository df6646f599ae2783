// A trie from a terminal's own byte sequences to keys.
#ifndef TK_DECODE_KEYMAP_H
#define TK_DECODE_KEYMAP_H

#include "../keys/event.h"

typedef struct {
  uint16_t child, sibling; // indices, or 0 for none
  uint16_t code;
  uint8_t byte, type, modifiers;
  bool is_key;
} tk_keymap_node;

/// Zeroed, it is empty.
typedef struct {
  tk_keymap_node *nodes;
  size_t count, capacity;
  uint16_t roots[256]; // by first byte, so that most input is ruled out in one load
} tk_keymap;

/// Adds a sequence, or gives it a new meaning. Returns false when there is no room.
bool tk_keymap_add(tk_keymap *map, const uint8_t *bytes, size_t length, const tk_event *key);

void tk_keymap_free(tk_keymap *map);

/// Whether the same sequences were added to both, in the same order.
bool tk_keymap_same(const tk_keymap *left, const tk_keymap *right);

/// Finds the longest sequence that `bytes` starts with, and returns its length, or 0. `open` tells
/// whether more bytes could make a longer one.
size_t tk_keymap_match(const tk_keymap *map, const uint8_t *bytes, size_t length, tk_event *key,
                       bool *open);

#endif
