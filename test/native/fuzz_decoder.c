// Any bytes, under any rules, give the same events whole and in pieces, and all are accounted for.
// Only the whole input takes shortcuts, so this also holds those to the long way.
#include "decode/csi_token.h"
#include "decode/decoder.h"
#include "decode/terminfo_keys.h"
#include "keys/notation.h"
#include "require.h"
#include <string.h>

enum { SETTINGS = 7, MAX_SIZE = 4096, MAX_EVENTS = 1 << 17 };

static void set_up(tk_decoder *decoder, const uint8_t *settings) {
  static const char *const keys[][2] = {
      {"kcuu1", "\033OA"}, {"kf13", "\033[1;2P"}, {"kf1", "\033[[A"},  {"kbs", "\b"},
      {"khome", "\033H"},  {"kend", "\001E\r"},   {"kdch1", "\2333~"}, {"kUP5", "\033Oa"}};
  tk_decoder_init(decoder, (tk_dialect)(settings[0] % 3));
  tk_decoder_set_flags(decoder, settings[1]);
  tk_decoder_set_canon(decoder, settings[2] & 3);
  decoder->rules.positions_asked = settings[2] >> 2 & 1;
  decoder->rules.mouse_pixels = settings[2] & 8;
  decoder->rules.expects = settings[5] & 0x7f;
  decoder->rules.kitty = settings[2] & 32 ? TK_KITTY_ALL : 0;
  tk_decoder_set_erase(decoder, settings[2] & 64 ? TK_BS : TK_DEL);
  uint8_t leads[128];
  for (size_t i = 0; i < sizeof leads; i++) leads[i] = i % 4 < 2 ? i % 4 : i % 16;
  if (settings[2] & 128) tk_decoder_set_charset(decoder, leads);
  if (settings[3]) decoder->rules.max_payload = settings[3];
  tk_terminfo entry = {0};
  for (size_t i = 0; (settings[2] & 16) && i < TK_COUNT(keys); i++)
    tk_terminfo_override(&entry, keys[i][0], keys[i][1]);
  tk_load_terminfo_keys(&decoder->rules, &entry, NULL, NULL);
  tk_terminfo_free(&entry);
}

static void inspect(const tk_event *event, const uint8_t *bytes) {
  char text[24];
  static uint8_t unwrapped[2 * MAX_SIZE];
  size_t length = (size_t)event->length;
  REQUIRE(event->length >= 0 && length <= sizeof unwrapped);
  REQUIRE(tk_unwrap(bytes, length, true, unwrapped) <= length);
  if (event->flags & TK_EVENT_WRAPPED) {
    length = tk_unwrap(bytes, length, false, unwrapped);
    bytes = unwrapped;
  }
  tk_format(&(tk_names){0}, event, TK_FORMAT_VIM | TK_FORMAT_MOUSE_POS, text, sizeof text);
  if (!tk_has_body(event)) return;
  REQUIRE((size_t)(event->body.offset + event->body.length) <= length);
  tk_csi_fields fields = {.bytes = bytes + event->body.offset, .length = event->body.length};
  for (int count = 0; tk_csi_next_field(&fields); count++) REQUIRE(count <= event->body.length);
}

static size_t take(tk_decoder *decoder, bool force, tk_event *events) {
  tk_step step;
  tk_event preview;
  size_t count = tk_decoder_run(decoder, force, events, MAX_EVENTS, &step);
  REQUIRE(step != TK_STEP_EVENT);
  for (size_t i = 0; i < count; i++) {
    inspect(&events[i], decoder->bytes + decoder->kept);
    tk_decoder_release(decoder, events[i].length);
  }
  if (tk_decoder_pending(decoder)) tk_decoder_peek(decoder, &preview);
  return count;
}

static size_t decode(const uint8_t *data, size_t size, size_t piece, tk_event *events,
                     size_t *carried) {
  tk_decoder decoder;
  set_up(&decoder, data);
  if (piece == size) decoder.shortcuts = calloc(1, sizeof *decoder.shortcuts);
  size_t count = 0;
  // A timeout comes between the two parts.
  size_t gap = (size_t)SETTINGS + data[6] < size ? (size_t)SETTINGS + data[6] : size;
  for (size_t at = SETTINGS, end = gap; at < size; end = size) {
    for (size_t length; at < end; at += length) {
      length = end - at < piece ? end - at : piece;
      tk_decoder_append(&decoder, data + at, length);
      count += take(&decoder, false, events + count);
    }
    count += take(&decoder, true, events + count);
  }
  REQUIRE(tk_decoder_most_events(&decoder) == 0);
  *carried = decoder.carried;
  tk_decoder_free(&decoder);
  return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static tk_event whole[MAX_EVENTS], split[MAX_EVENTS];
  if (size < SETTINGS || size > MAX_SIZE) return 0;
  size_t length, carried, count = decode(data, size, size, whole, &length);
  REQUIRE(decode(data, size, data[4] % 16 + 1, split, &carried) == count);
  bool truncated = false;
  for (size_t i = 0; i < count; i++) {
    length += whole[i].length - (whole[i].flags >> TK_EVENT_HEAD_SHIFT);
    // What is dropped from a truncated string depends on when it was seen to be too long.
    if (whole[i].flags & TK_EVENT_PARTIAL && whole[i].type != TK_TYPE_PASTE) {
      split[i].length = whole[i].length;
      truncated = true;
    }
    REQUIRE(memcmp(&whole[i], &split[i], sizeof(tk_event)) == 0);
  }
  REQUIRE(truncated || length == size - SETTINGS);
  return 0;
}
