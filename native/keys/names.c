#include "names.h"
#include <stdlib.h>
#include <string.h>

// libtermkey files the name NONE under 64, so the first registered symbol is 65.
enum { SYM_NAMED_NONE = 64 };

static const struct {
  int32_t sym;
  bool is_new;
  char name[19];
} builtin[] = {
#define TK_SYMBOL(id, number, name) {number, false, name},
#define TK_NEW_SYMBOL(id, number, name) {number, true, name},
#include "symbols.def"
    {SYM_NAMED_NONE, false, "NONE"},
};

static tk_name *registered(const tk_names *names, int32_t sym) {
  for (size_t i = 0; i < names->count; i++)
    if (names->registered[i].sym == sym) return &names->registered[i];
  return NULL;
}

void tk_names_free(tk_names *names) {
  for (size_t i = 0; i < names->count; i++) free(names->registered[i].name);
  free(names->registered);
  names->registered = NULL;
  names->count = 0;
}

int32_t tk_names_limit(const tk_names *names) {
  int32_t highest = SYM_NAMED_NONE;
  for (size_t i = 0; i < names->count; i++)
    if (names->registered[i].sym > highest) highest = names->registered[i].sym;
  return highest + 1;
}

int32_t tk_names_register(tk_names *names, int32_t sym, const char *name) {
  if (sym == 0) sym = tk_names_limit(names);
  if (sym < 0 || sym == INT32_MAX || !name) return TK_SYM_UNKNOWN;
  size_t size = strlen(name) + 1;
  char *copy = malloc(size);
  if (!copy) return TK_SYM_UNKNOWN;
  memcpy(copy, name, size);

  tk_name *slot = registered(names, sym);
  if (slot) {
    free(slot->name);
  } else {
    tk_name *grown = realloc(names->registered, (names->count + 1) * sizeof *grown);
    if (!grown) {
      free(copy);
      return TK_SYM_UNKNOWN;
    }
    names->registered = grown;
    slot = &grown[names->count++];
  }
  *slot = (tk_name){sym, copy};
  return sym;
}

const char *tk_names_get(const tk_names *names, int32_t sym) {
  const tk_name *own = registered(names, sym);
  if (own) return own->name;
  for (size_t i = 0; i < TK_COUNT(builtin); i++)
    if (builtin[i].sym == sym && !(names->compat && builtin[i].is_new)) return builtin[i].name;
  return NULL;
}

/// How much of `text` spells `name`: all of the name, or 0.
static size_t spelled_length(const char *name, const char *text, bool lower_spaced) {
  size_t at = 0;
  for (size_t i = 0; name[i]; i++) {
    if (lower_spaced && tk_starts_word(name, i) && text[at++] != ' ') return 0;
    if (text[at++] != (lower_spaced ? tk_lower(name[i]) : name[i])) return 0;
  }
  return at;
}

const char *tk_names_match(const tk_names *names, const char *text, bool lower_spaced,
                           int32_t *sym) {
  size_t longest = 0;
  for (size_t i = 0; i < TK_COUNT(builtin); i++) {
    if (names->compat && builtin[i].is_new) continue;
    size_t length = spelled_length(builtin[i].name, text, lower_spaced);
    if (length <= longest || registered(names, builtin[i].sym)) continue;
    longest = length;
    *sym = builtin[i].sym;
  }
  for (size_t i = 0; i < names->count; i++) {
    size_t length = spelled_length(names->registered[i].name, text, lower_spaced);
    if (length <= longest) continue;
    longest = length;
    *sym = names->registered[i].sym;
  }
  return longest ? text + longest : NULL;
}

int32_t tk_names_find(const tk_names *names, const char *name) {
  int32_t sym = TK_SYM_UNKNOWN;
  const char *rest = tk_names_match(names, name, false, &sym);
  return rest && !*rest ? sym : TK_SYM_UNKNOWN;
}
