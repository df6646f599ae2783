// Which key each terminfo capability stands for.
#ifndef TK_DECODE_CAPABILITY_KEYS_H
#define TK_DECODE_CAPABILITY_KEYS_H

#include "../keys/event.h"

/// `key_<name>`, whose shifted form is `key_s<name>`.
typedef struct {
  char name[10];
  uint8_t sym, modifiers;
} tk_named_capability;

/// In the order in which libtermkey asks for them, which decides between equal sequences.
extern const tk_named_capability tk_named_capabilities[];
extern const size_t tk_named_capability_count;

/// The key for a long or extended name, such as `key_sleft`, `key_f5` or `kUP5`.
bool tk_capability_key(const char *name, tk_event *key);

#endif
