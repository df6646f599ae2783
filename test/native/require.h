#ifndef TK_TEST_REQUIRE_H
#define TK_TEST_REQUIRE_H

#include <stdio.h>
#include <stdlib.h>

/// Like assert, but never compiled away.
#define REQUIRE(condition)                                                                         \
  ((condition) ? (void)0                                                                           \
               : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), abort()))

#endif
