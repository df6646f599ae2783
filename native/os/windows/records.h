// Turns a console's input records into the bytes that a terminal would send. It makes no system
// call and includes no system header, so that it is tested on every platform.
#ifndef TK_OS_WINDOWS_RECORDS_H
#define TK_OS_WINDOWS_RECORDS_H

#include "../os.h"

typedef enum { TK_RECORD_KEY, TK_RECORD_MOUSE, TK_RECORD_SIZE } tk_record_kind;

/// The fields have the values that Windows gives them.
typedef struct {
  tk_record_kind kind;
  bool down;                       // of a key; or the focus came
  uint16_t key, scan, unit, count; // of a key
  uint32_t state;                  // the control keys
  uint32_t buttons, flags;         // of the mouse
  int32_t x, y;                    // from 0 within the window; or its size
} tk_record;

/// What one record leaves for the next. Zeroed, none has come.
typedef struct {
  int32_t high_surrogate;
  uint32_t buttons;
  int32_t x, y, cols, rows;
} tk_translator;

enum { TK_MAX_RECORD_BYTES = 256 };

/// Writes the bytes, and returns how many. `style` says what is wanted. Where the bytes have no
/// room for a count, they are one repetition, and `record->count` is how many are left; else 0.
size_t tk_translate_record(tk_translator *translator, int style, tk_record *record, char *out);

#endif
