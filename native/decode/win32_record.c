#include "win32_record.h"
#include "../keys/utf8.h"
#include "csi_token.h"

enum { FIELDS = 6, LONGEST_RECORD = 64, LARGEST_WORD = 0xffff };

int tk_win32_read_record(const uint8_t *bytes, size_t available, tk_win32_record *record) {
  int32_t fields[FIELDS] = {0};
  size_t field = 0, at = 0;
  for (; at < available && at < LONGEST_RECORD; at++) {
    uint8_t byte = bytes[at];
    if (at < 2) {
      if (byte != (uint8_t) "\033["[at]) return 0;
    } else if (tk_is_digit(byte)) {
      if (fields[field] <= LARGEST_WORD) fields[field] = fields[field] * 10 + (byte - '0');
    } else if (byte != ';' || ++field == FIELDS) {
      break;
    }
  }
  if (at == LONGEST_RECORD) return 0;
  if (at == available) return -1;
  if (bytes[at] != '_' || at == 2 || fields[0] > LARGEST_WORD || fields[2] > LARGEST_WORD) return 0;
  int32_t count = fields[5] < 1 ? 1 : fields[5] > LARGEST_WORD ? LARGEST_WORD : fields[5];
  *record = (tk_win32_record){fields[0], fields[2], fields[4], count, fields[3] != 0};
  return (int)at + 1;
}

int32_t tk_win32_character(const tk_win32_record *record, int32_t *high) {
  return tk_win32_types(record) ? tk_join_surrogates(record->unit, high) : 0;
}
