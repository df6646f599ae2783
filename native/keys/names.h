// The names of symbolic keys: the built-in ones, and those that a program registers.
#ifndef TK_KEYS_NAMES_H
#define TK_KEYS_NAMES_H

#include "event.h"

typedef struct {
  int32_t sym;
  char *name;
} tk_name;

/// Zeroed, it holds the built-in names.
typedef struct {
  bool compat; // only what libtermkey knows
  tk_name *registered;
  size_t count;
} tk_names;

void tk_names_free(tk_names *names);

/// Names `sym`, or a new symbol if `sym` is 0. Returns the symbol, or TK_SYM_UNKNOWN on failure.
int32_t tk_names_register(tk_names *names, int32_t sym, const char *name);

/// The lowest symbol above libtermkey's own and every registered one.
int32_t tk_names_limit(const tk_names *names);

/// NULL if `sym` has no name.
const char *tk_names_get(const tk_names *names, int32_t sym);

/// Finds the longest name that `text` starts with, and returns what follows it, or NULL.
const char *tk_names_match(const tk_names *names, const char *text, bool lower_spaced,
                           int32_t *sym);

/// The symbol whose name is exactly `name`, or TK_SYM_UNKNOWN.
int32_t tk_names_find(const tk_names *names, const char *name);

/// Whether a word starts at `name[index]`, as at the D of PageDown.
static inline bool tk_starts_word(const char *name, size_t index) {
  return index > 0 && name[index] >= 'A' && name[index] <= 'Z' && name[index - 1] >= 'a' &&
         name[index - 1] <= 'z';
}

static inline char tk_lower(char c) {
  return c >= 'A' && c <= 'Z' ? (char)(c + 0x20) : c;
}

#endif
