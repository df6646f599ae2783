#include "entry.h"
#include <stdlib.h>
#include <string.h>

enum { MAGIC_16_BIT = 0432, MAGIC_32_BIT = 01036 };

// ncurses numbers extended keys from here, by their place in the entry.
enum { FIRST_EXTENDED_CODE = 0777 };

static const struct {
  uint16_t index, curses_code;
  char name[6], long_name[17];
} standard[] = {
#define TK_CAPABILITY(index, name, long_name) {index, 0, #name, #long_name},
#define TK_KEY_CAPABILITY(index, name, long_name, code) {index, code, #name, "key_" #long_name},
#include "capabilities.def"
};
#define STANDARD_COUNT (sizeof standard / sizeof standard[0])

typedef struct {
  const uint8_t *bytes;
  size_t length, at;
  bool damaged;
} cursor;

/// A string section: 16-bit offsets into a table of NUL-terminated strings.
typedef struct {
  const uint8_t *offsets, *table;
  size_t count, size;
} strings;

static const uint8_t *take(cursor *from, size_t length) {
  if (from->damaged || length > from->length - from->at) {
    from->damaged = true;
    return NULL;
  }
  from->at += length;
  return from->bytes + from->at - length;
}

static size_t read_short(const uint8_t *bytes) {
  return bytes[0] | (size_t)bytes[1] << 8;
}

static size_t take_count(cursor *from) {
  const uint8_t *bytes = take(from, 2);
  if (bytes && bytes[1] < 0x80) return read_short(bytes);
  from->damaged = true;
  return 0;
}

static void align(cursor *from) {
  take(from, from->at & 1);
}

/// Absent and cancelled capabilities have negative offsets, which lie beyond any table.
static const char *string_at(const strings *section, size_t index) {
  if (index >= section->count) return NULL;
  size_t offset = read_short(section->offsets + 2 * index);
  if (offset >= section->size) return NULL;
  const uint8_t *start = section->table + offset;
  return memchr(start, 0, section->size - offset) ? (const char *)start : NULL;
}

static bool append(tk_terminfo *entry, tk_capability capability) {
  if (entry->count == entry->capacity) {
    size_t capacity = entry->capacity ? 2 * entry->capacity : 64;
    tk_capability *grown = realloc(entry->capabilities, capacity * sizeof *grown);
    if (!grown) return false;
    entry->capabilities = grown;
    entry->capacity = capacity;
  }
  entry->capabilities[entry->count++] = capability;
  return true;
}

static tk_capability standard_capability(size_t i, const char *value) {
  return (tk_capability){standard[i].name, standard[i].long_name, value, standard[i].curses_code,
                         false};
}

/// Damage here costs only the extended capabilities.
static void read_extended(tk_terminfo *entry, cursor *from, size_t number_size) {
  align(from);
  size_t booleans = take_count(from), numbers = take_count(from);
  strings values = {.count = take_count(from)};
  take_count(from);
  values.size = take_count(from);
  take(from, booleans);
  align(from);
  take(from, numbers * number_size);
  values.offsets = take(from, 2 * values.count);
  strings names = {.count = booleans + numbers + values.count};
  names.offsets = take(from, 2 * names.count);
  values.table = take(from, values.size);
  if (from->damaged) return;

  // The names follow the last value in the same table.
  size_t names_start = 0;
  for (size_t i = 0; i < values.count; i++) {
    const char *value = string_at(&values, i);
    size_t end = value ? (size_t)((const uint8_t *)value - values.table) + strlen(value) + 1 : 0;
    if (end > names_start) names_start = end;
  }
  names.table = values.table + names_start;
  names.size = values.size - names_start;

  for (size_t i = 0; i < values.count; i++) {
    const char *name = string_at(&names, booleans + numbers + i), *value = string_at(&values, i);
    if (name && value && name[0] == 'k')
      append(entry, (tk_capability){name, name, value, FIRST_EXTENDED_CODE + (int)i, false});
  }
}

static bool read_entry(tk_terminfo *entry, cursor *from) {
  size_t magic = take_count(from);
  if (magic != MAGIC_16_BIT && magic != MAGIC_32_BIT) return false;
  size_t number_size = magic == MAGIC_32_BIT ? 4 : 2;
  size_t names_size = take_count(from), booleans = take_count(from), numbers = take_count(from);
  strings values = {.count = take_count(from)};
  values.size = take_count(from);
  take(from, names_size + booleans);
  align(from);
  take(from, numbers * number_size);
  values.offsets = take(from, 2 * values.count);
  values.table = take(from, values.size);
  if (from->damaged) return false;

  for (size_t i = 0; i < STANDARD_COUNT; i++) {
    const char *value = string_at(&values, standard[i].index);
    if (value && !append(entry, standard_capability(i, value))) return false;
  }
  read_extended(entry, from, number_size);
  return true;
}

bool tk_terminfo_parse(tk_terminfo *entry, const uint8_t *bytes, size_t length) {
  *entry = (tk_terminfo){.file = length ? malloc(length) : NULL};
  if (!entry->file) return false;
  cursor from = {memcpy(entry->file, bytes, length), length, 0, false};
  if (read_entry(entry, &from)) return true;
  tk_terminfo_free(entry);
  return false;
}

void tk_terminfo_free(tk_terminfo *entry) {
  free(entry->file);
  free(entry->capabilities);
  *entry = (tk_terminfo){0};
}

static tk_capability *find(const tk_terminfo *entry, const char *name) {
  for (size_t i = 0; i < entry->count; i++) {
    tk_capability *capability = &entry->capabilities[i];
    if (!strcmp(capability->name, name) || !strcmp(capability->long_name, name)) return capability;
  }
  return NULL;
}

const char *tk_terminfo_get(const tk_terminfo *entry, const char *name) {
  const tk_capability *capability = find(entry, name);
  return capability ? capability->value : NULL;
}

bool tk_terminfo_override(tk_terminfo *entry, const char *name, const char *value) {
  if (!find(entry, name)) {
    tk_capability added = {name, name, NULL, 0, false};
    for (size_t i = 0; i < STANDARD_COUNT; i++)
      if (!strcmp(standard[i].name, name) || !strcmp(standard[i].long_name, name))
        added = standard_capability(i, NULL);
    if (!append(entry, added)) return false;
  }
  tk_capability *capability = find(entry, name);
  capability->value = value;
  capability->overridden = true;
  return true;
}

void tk_terminfo_copy(const tk_terminfo *entry, const char *name, char *out, size_t size) {
  const char *value = tk_terminfo_get(entry, name);
  size_t length = 0;
  for (; value && *value && length < size; value++) {
    size_t delay = value[0] == '$' && value[1] == '<' ? strspn(value + 2, "0123456789.*/") : 0;
    if (delay && value[2 + delay] == '>')
      value += 2 + delay;
    else
      out[length++] = *value;
  }
  out[length < size ? length : 0] = '\0';
}
