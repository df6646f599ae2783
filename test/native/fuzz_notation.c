// strpkey reads within any text, and strfkey writes its key within any buffer.
#include "keys/compare.h"
#include "keys/notation.h"
#include "require.h"
#include <string.h>

enum { SETTINGS = 3 };

static void write_back(const tk_names *names, const tk_event *event, int format, size_t size) {
  char whole[256], *part = malloc(size);
  size_t length = tk_format(names, event, format, whole, sizeof whole);
  REQUIRE(length < sizeof whole && tk_format(names, event, format, part, size) == length);
  REQUIRE(size == 0 || strncmp(part, whole, size - 1) == 0);
  free(part);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size < SETTINGS) return 0;
  tk_names names = {.compat = data[1] & 2};
  if (data[1] & 4) tk_names_register(&names, 0, "PageDownTwice");
  int format = data[0] | (data[1] & 1) << 8;
  char *text = strndup((const char *)data + SETTINGS, size - SETTINGS);
  tk_event event;
  for (const char *at = text, *rest; (rest = tk_parse(&names, at, format, &event)); at = rest) {
    REQUIRE(rest > at && rest <= at + strlen(at));
    REQUIRE(tk_compare(data[1] >> 6, event, event) == 0);
    write_back(&names, &event, format, data[2] % 32);
  }
  free(text);
  tk_names_free(&names);
  return 0;
}
