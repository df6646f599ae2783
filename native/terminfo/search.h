// Finds a terminal's compiled entry.
#ifndef TK_TERMINFO_SEARCH_H
#define TK_TERMINFO_SEARCH_H

#include "entry.h"

/// The variables that steer the search, NULL where unset. They are passed in because a Worker's
/// environment is not the process's.
typedef struct {
  const char *terminfo, *home, *terminfo_dirs;
} tk_search_path;

/// Loads the first sound entry for `term`. With none, `entry` is left empty.
void tk_terminfo_load(tk_terminfo *entry, const char *term, const tk_search_path *path);

#endif
