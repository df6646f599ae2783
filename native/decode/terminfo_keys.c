#include "terminfo_keys.h"
#include "capability_keys.h"
#include "dispatch.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SEQUENCE = 64, MAX_BINDINGS = 512, MAX_FUNCTION_KEY = 254 };

typedef struct {
  uint8_t bytes[MAX_SEQUENCE];
  size_t length;
  tk_event key;
  bool built_in; // the decoder gives this key without being told
} binding;

typedef struct {
  tk_rules bare; // no keymap: what the decoder knows by itself
  size_t count;
  binding items[MAX_BINDINGS];
} bindings;

static bool set_sequence(binding *item, const char *value, bool compat) {
  item->length = value ? strlen(value) : 0;
  if (item->length == 0 || item->length > MAX_SEQUENCE) return false;
  // terminfo stores NUL as 0x80, which libtermkey does not undo.
  for (size_t i = 0; i < item->length; i++)
    item->bytes[i] = (uint8_t)value[i] == 0x80 && !compat ? 0 : (uint8_t)value[i];
  return true;
}

/// Whether the whole sequence is a CSI or SS3 key that the decoder knows, and which.
static bool decodes_alone(const bindings *all, const binding *item, tk_event *key) {
  if (item->length < 3 || item->bytes[0] != TK_ESC) return false;
  tk_progress progress = {0};
  tk_scan scan = {&all->bare, &progress, item->bytes, item->length, false};
  return tk_dispatch(&scan, key) == TK_STEP_EVENT && (size_t)key->length == item->length &&
         tk_is_key(key);
}

static bool same_key(const tk_event *left, const tk_event *right) {
  return left->type == right->type && left->key.code == right->key.code &&
         left->modifiers == right->modifiers;
}

static binding *find(bindings *all, const binding *item) {
  for (size_t i = 0; i < all->count; i++)
    if (all->items[i].length == item->length &&
        memcmp(all->items[i].bytes, item->bytes, item->length) == 0)
      return &all->items[i];
  return NULL;
}

/// The first meaning of a sequence stands, unless a later one `prevails`.
static void add(bindings *all, const binding *item, bool prevails) {
  binding *earlier = find(all, item);
  if (earlier && prevails) *earlier = *item;
  if (!earlier && all->count < MAX_BINDINGS) all->items[all->count++] = *item;
}

typedef struct {
  const tk_terminfo *entry;
  tk_capability_hook *hook;
  void *data;
} hooked_entry;

static bool add_compat(bindings *all, const hooked_entry *from, const char *prefix,
                       const char *suffix) {
  char name[32];
  snprintf(name, sizeof name, "%s%s", prefix, suffix);
  const char *value = tk_terminfo_get(from->entry, name);
  if (from->hook) value = from->hook(name, value, from->data);
  binding item = {0};
  if (!set_sequence(&item, value, true)) return false;
  if (!tk_capability_key(name, &item.key)) return true;
  tk_event known;
  item.built_in = decodes_alone(all, &item, &known) && same_key(&known, &item.key) &&
                  !(known.flags & TK_EVENT_ENCODED);
  add(all, &item, false);
  return true;
}

/// Asks for what libtermkey asks for, in its order, as the hook can see that.
static void collect_compat(bindings *all, const hooked_entry *from) {
  for (size_t i = 0; i < tk_named_capability_count; i++) {
    const char *name = tk_named_capabilities[i].name;
    if (add_compat(all, from, "key_", name)) add_compat(all, from, "key_s", name);
  }
  for (int number = 1; number <= MAX_FUNCTION_KEY; number++) {
    char digits[12];
    snprintf(digits, sizeof digits, "%d", number);
    if (!add_compat(all, from, "key_f", digits)) break;
  }
  add_compat(all, from, "key_", "mouse"); // never a key: the grammar tells the encodings apart
}

static bool has_digit(const binding *item) {
  for (size_t i = 0; i < item->length; i++)
    if (item->bytes[i] >= '0' && item->bytes[i] <= '9') return true;
  return false;
}

/// Whether terminfo's name for a sequence says less about the key press than the sequence does.
static bool is_nickname(const tk_capability *capability, const binding *item,
                        const tk_event *known) {
  // F13 for CSI 1;2 P, or Clear for CSI 3;5 ~
  if (known->modifiers && !item->key.modifiers && has_digit(item)) return true;
  // Enter, Begin or F0 for a key of the keypad
  return !strcmp(capability->name, "kent") || !strcmp(capability->name, "kb2") ||
         !strcmp(capability->name, "kf0");
}

/// Whether the sequence is something that people type for its own sake.
static bool is_ordinary_typing(const binding *item) {
  uint8_t first = item->bytes[0];
  if (first >= 0x20 && first < TK_DEL) return true;
  bool suspends = item->key.type == TK_TYPE_KEYSYM && item->key.key.code == TK_SYM_SUSPEND;
  return item->length == 1 && (first == '\t' || first == '\r' || first == TK_ESC || suspends);
}

static void collect_default(bindings *all, const tk_capability *capability) {
  binding item = {0};
  if (!tk_capability_key(capability->long_name, &item.key) ||
      !set_sequence(&item, capability->value, false))
    return;
  tk_event known;
  if (!capability->overridden) {
    if (is_ordinary_typing(&item)) return;
    if (decodes_alone(all, &item, &known)) {
      item.built_in = same_key(&known, &item.key);
      if (!item.built_in && is_nickname(capability, &item, &known)) return;
    }
  }
  add(all, &item, item.built_in || capability->overridden);
}

static void collect_curses(bindings *all, const tk_capability *capability) {
  binding item = {0};
  if (!capability->curses_code || !set_sequence(&item, capability->value, false)) return;
  tk_event_set(&item.key, TK_TYPE_FUNCTION, capability->curses_code, 0);
  add(all, &item, false);
}

/// Built-in keys stay out of the trie, which keeps it small and off the common path, unless a
/// shorter sequence there would hide them.
static void fill(tk_keymap *map, const bindings *all) {
  for (int built_in = 0; built_in <= 1; built_in++) {
    for (size_t i = 0; i < all->count; i++) {
      const binding *item = &all->items[i];
      tk_event shorter;
      bool open;
      if (item->built_in != built_in) continue;
      if (!built_in || tk_keymap_match(map, item->bytes, item->length, &shorter, &open))
        tk_keymap_add(map, item->bytes, item->length, &item->key);
    }
  }
}

void tk_load_terminfo_keys(tk_rules *rules, const tk_terminfo *entry, tk_capability_hook *hook,
                           void *data) {
  bindings *all = malloc(sizeof *all);
  if (!all) return;
  all->bare = (tk_rules){.dialect = rules->dialect, .flags = TK_FLAG_UTF8};
  all->count = 0;
  if (tk_is_compat(rules)) {
    collect_compat(all, &(hooked_entry){entry, hook, data});
  } else {
    // Overrides come last, so that they prevail.
    for (int overridden = 0; overridden <= 1; overridden++)
      for (size_t i = 0; i < entry->count; i++)
        if (entry->capabilities[i].overridden == overridden)
          (rules->dialect == TK_DIALECT_CURSES ? collect_curses
                                               : collect_default)(all, &entry->capabilities[i]);
  }
  fill(&rules->keymap, all);
  free(all);
}
