// Chooses between UTF-8 and raw bytes from the locale's variables.
#ifndef TK_DECODE_ENCODING_H
#define TK_DECODE_ENCODING_H

#include "rules.h"

/// NULL where unset.
typedef struct {
  const char *lc_all, *lc_ctype, *lc_messages, *lang;
} tk_locale;

/// TK_FLAG_UTF8 or TK_FLAG_RAW.
int tk_locale_encoding(tk_dialect dialect, const tk_locale *locale);

#endif
