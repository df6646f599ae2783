// The string capabilities of one compiled terminfo entry, in the formats of term(5).
#ifndef TK_TERMINFO_ENTRY_H
#define TK_TERMINFO_ENTRY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const char *name;      // kcuu1, or kUP5
  const char *long_name; // key_up; for an extended capability, its name again
  const char *value;     // NULL where cancelled
  int curses_code;       // 0 unless it is a key
  bool overridden;
} tk_capability;

/// Zeroed, it is an entry with no capabilities.
typedef struct {
  uint8_t *file;
  tk_capability *capabilities;
  size_t count, capacity;
} tk_terminfo;

/// Copies and reads a compiled entry. If it is damaged, returns false and leaves `entry` empty.
bool tk_terminfo_parse(tk_terminfo *entry, const uint8_t *bytes, size_t length);

void tk_terminfo_free(tk_terminfo *entry);

/// By short or long name; NULL if absent.
const char *tk_terminfo_get(const tk_terminfo *entry, const char *name);

/// Sets a capability, or cancels it with NULL. Both strings must outlive the entry.
bool tk_terminfo_override(tk_terminfo *entry, const char *name, const char *value);

/// Copies a capability without its `$<5>` delays. Absent or too long, it becomes "".
void tk_terminfo_copy(const tk_terminfo *entry, const char *name, char *out, size_t size);

#endif
