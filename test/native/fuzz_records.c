// Any console records make bytes that fit their buffer, and that decode to whole events of the
// kinds that were asked for.
#include "decode/decoder.h"
#include "os/windows/records.h"
#include "require.h"

static tk_record record_from(const uint8_t *data) {
  uint32_t words[4];
  memcpy(words, data + 4, sizeof words);
  return (tk_record){.kind = (tk_record_kind)(data[0] % 3),
                     .down = data[0] & 4,
                     .key = data[1],
                     .scan = (uint16_t)words[0],
                     .unit = (uint16_t)(words[0] >> 16),
                     .count = data[2] % 8,
                     .state = words[1],
                     .buttons = words[2],
                     .flags = data[3],
                     .x = (int16_t)words[3],
                     .y = (int16_t)(words[3] >> 16)};
}

static void check(const tk_record *record, int style, const char *bytes, size_t length) {
  tk_decoder decoder;
  tk_decoder_init(&decoder, TK_DIALECT_DEFAULT);
  tk_decoder_set_flags(&decoder, TK_FLAG_UTF8);
  tk_decoder_append(&decoder, (const uint8_t *)bytes, length);
  for (tk_event event; tk_decoder_next(&decoder, true, &event) == TK_STEP_EVENT;) {
    if (event.type == TK_TYPE_SWALLOWED) continue;
    switch (record->kind) {
    case TK_RECORD_KEY: REQUIRE(tk_is_key(&event)); break;
    case TK_RECORD_MOUSE:
      REQUIRE((style & TK_STYLE_CLICKS) && event.type == TK_TYPE_MOUSE);
      REQUIRE(event.mouse.col == record->x + 1 && event.mouse.line == record->y + 1);
      break;
    case TK_RECORD_SIZE:
      REQUIRE((style & TK_STYLE_SIZE) && !tk_is_key(&event));
      REQUIRE(event.type != TK_TYPE_RESIZE ||
              (event.size.cols == record->x && event.size.rows == record->y));
    }
  }
  tk_decoder_free(&decoder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  enum { RECORD_SIZE = 20 };
  tk_translator translator = {0};
  for (size_t at = 1; at + RECORD_SIZE <= size; at += RECORD_SIZE) {
    tk_record record = record_from(data + at);
    int style = data[0] << 2, rounds = 0;
    do {
      char bytes[TK_MAX_RECORD_BYTES];
      size_t length = tk_translate_record(&translator, style, &record, bytes);
      REQUIRE(length <= sizeof bytes && rounds++ < 8);
      check(&record, style, bytes, length);
    } while (record.count);
  }
  return 0;
}
