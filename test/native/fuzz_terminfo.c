// Any file can be read as a terminfo entry, and its keys loaded and decoded in each dialect.
#include "decode/decoder.h"
#include "decode/terminfo_keys.h"
#include "require.h"
#include <string.h>

static void decode_own_keys(const tk_terminfo *entry, tk_dialect dialect) {
  tk_decoder decoder;
  tk_decoder_init(&decoder, dialect);
  tk_load_terminfo_keys(&decoder.rules, entry, NULL, NULL);
  for (size_t i = 0; i < entry->count && i < 16; i++) {
    const char *value = entry->capabilities[i].value;
    tk_decoder_append(&decoder, (const uint8_t *)value, strlen(value));
  }
  tk_event event;
  for (bool repeats = false; tk_decoder_next(&decoder, true, &event) == TK_STEP_EVENT;
       repeats = decoder.win32.repeats > 0)
    REQUIRE(event.length > 0 || repeats);
  REQUIRE(tk_decoder_pending(&decoder) == 0);
  tk_decoder_free(&decoder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  tk_terminfo entry;
  if (!tk_terminfo_parse(&entry, data, size)) REQUIRE(entry.count == 0);
  char keypad[16];
  tk_terminfo_copy(&entry, "smkx", keypad, sizeof keypad);
  REQUIRE(strlen(keypad) < sizeof keypad);
  decode_own_keys(&entry, (tk_dialect)(size % 3));
  tk_terminfo_free(&entry);
  return 0;
}
