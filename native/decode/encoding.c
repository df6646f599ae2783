#include "encoding.h"
#include "../keys/names.h"
#include <string.h>

/// The charset of language_TERRITORY.charset@modifier, or NULL.
static const char *charset_of(const char *name) {
  const char *dot = name ? strchr(name, '.') : NULL;
  return dot ? dot + 1 : NULL;
}

static bool is_utf8(const char *charset) {
  for (const char *expected = "utf8"; *expected; expected++) {
    if (*charset == '-') charset++;
    if (tk_lower(*charset++) != *expected) return false;
  }
  return *charset == '\0' || *charset == '@';
}

static bool is_set(const char *value) {
  return value && *value;
}

int tk_locale_encoding(tk_dialect dialect, const tk_locale *locale) {
  if (dialect == TK_DIALECT_COMPAT) {
    // libtermkey's own order, which is not that of POSIX.
    const char *charset = charset_of(locale->lang          ? locale->lang
                                     : locale->lc_messages ? locale->lc_messages
                                                           : locale->lc_all);
    return charset && is_utf8(charset) ? TK_FLAG_UTF8 : TK_FLAG_RAW;
  }
  const char *charset = charset_of(is_set(locale->lc_all)     ? locale->lc_all
                                   : is_set(locale->lc_ctype) ? locale->lc_ctype
                                                              : locale->lang);
  return !charset || is_utf8(charset) ? TK_FLAG_UTF8 : TK_FLAG_RAW;
}
