// Names, notation and comparison.
#include "../keys/compare.h"
#include "../keys/notation.h"
#include "instance.h"

TermKeySym termkey_register_keyname(TermKey *tk, TermKeySym sym, const char *name) {
  return (TermKeySym)tk_names_register(&tk->names, sym, name);
}

const char *termkey_get_keyname(TermKey *tk, TermKeySym sym) {
  // As in libtermkey, a gap between named symbols has no name at all.
  return sym >= 0 && sym < tk_names_limit(&tk->names) ? tk_names_get(&tk->names, sym) : "UNKNOWN";
}

const char *termkey_lookup_keyname(TermKey *tk, const char *str, TermKeySym *sym) {
  int32_t found;
  const char *rest = tk_names_match(&tk->names, str, false, &found);
  if (rest) *sym = (TermKeySym)found;
  return rest;
}

TermKeySym termkey_keyname2sym(TermKey *tk, const char *keyname) {
  return (TermKeySym)tk_names_find(&tk->names, keyname);
}

size_t termkey_strfkey(TermKey *tk, char *buffer, size_t len, TermKeyKey *key,
                       TermKeyFormat format) {
  tk_event event;
  tk_event_from_key(key, &event);
  return tk_format(&tk->names, &event, (int)format, buffer, len);
}

size_t termkey_snprint_key(TermKey *tk, char *buffer, size_t len, TermKeyKey *key,
                           TermKeyFormat format) {
  return termkey_strfkey(tk, buffer, len, key, format);
}

const char *termkey_strpkey(TermKey *tk, const char *str, TermKeyKey *key, TermKeyFormat format) {
  tk_event event;
  const char *rest = tk_parse(&tk->names, str, (int)format, &event);
  if (!rest) return NULL;
  tk_canonicalise(tk->decoder.rules.canon, &event);
  tk_key_from_event(&event, key);
  return rest;
}

void termkey_canonicalise(TermKey *tk, TermKeyKey *key) {
  tk_event event;
  tk_event_from_key(key, &event);
  int32_t before = event.key.code;
  tk_canonicalise(tk->decoder.rules.canon, &event);
  if (event.key.code != before) tk_key_from_event(&event, key);
}

int termkey_keycmp(TermKey *tk, const TermKeyKey *key1, const TermKeyKey *key2) {
  tk_event left, right;
  tk_event_from_key(key1, &left);
  tk_event_from_key(key2, &right);
  return tk_compare(tk->decoder.rules.canon, left, right);
}
