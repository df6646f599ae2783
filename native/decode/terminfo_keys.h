// Fills a keymap with the keys of a terminfo entry, as each dialect understands them.
#ifndef TK_DECODE_TERMINFO_KEYS_H
#define TK_DECODE_TERMINFO_KEYS_H

#include "../terminfo/entry.h"
#include "rules.h"

/// May replace the value of a capability, given by its long name. Only compat consults it.
typedef const char *tk_capability_hook(const char *name, const char *value, void *data);

/// Fills `rules->keymap` for `rules->dialect`. `hook` may be NULL.
void tk_load_terminfo_keys(tk_rules *rules, const tk_terminfo *entry, tk_capability_hook *hook,
                           void *data);

#endif
