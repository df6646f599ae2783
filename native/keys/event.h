// One decoded event. The struct is also the record that crosses into JavaScript.
#ifndef TK_KEYS_EVENT_H
#define TK_KEYS_EVENT_H

#include "constants.h"
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TK_COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum { // typescript: RecordType
  TK_TYPE_UNKNOWN_CSI = -1,
  TK_TYPE_UNICODE = 0,
  TK_TYPE_FUNCTION = 1,
  TK_TYPE_KEYSYM = 2,
  TK_TYPE_MOUSE = 3,
  TK_TYPE_POSITION = 4,
  TK_TYPE_MODEREPORT = 5,
  TK_TYPE_DCS = 6,
  TK_TYPE_OSC = 7,
  TK_TYPE_APC = 8,
  TK_TYPE_PASTE = 9,
  TK_TYPE_FOCUS = 10,
  TK_TYPE_RESIZE = 11,
  TK_TYPE_COLOR_SCHEME = 12,
  /// Bytes that are no event, such as those that became a signal.
  TK_TYPE_SWALLOWED = 13,
};

enum { // typescript: RecordFlag
  TK_EVENT_REPEAT = 1 << 0,
  TK_EVENT_RELEASE = 1 << 1,
  /// The key's text has more code points than the one in the record.
  TK_EVENT_LONG_TEXT = 1 << 2,
  /// The key came as `CSI u` or the like, so the tty driver did not see it.
  /// On a paste: its text may hold such keys.
  TK_EVENT_ENCODED = 1 << 3,
  /// Each byte of the character or payload is one code point.
  TK_EVENT_BYTES = 1 << 4,
  /// A string or CSI that was too long or cut off, or a paste whose end has not come.
  TK_EVENT_PARTIAL = 1 << 5,
  /// Mouse coordinates count pixels.
  TK_EVENT_PIXELS = 1 << 6,
  /// The payload is in the instance's charset. So is a key's code: its bytes, the first highest.
  TK_EVENT_FOREIGN = 1 << 7,
  /// Its characters came as key records, and the offset of its body counts them.
  TK_EVENT_WRAPPED = 1 << 8,
  /// The bits from here up count bytes at its start that an earlier, forced event had too.
  TK_EVENT_HEAD_SHIFT = 16,
};

enum { // typescript: MouseAction
  TK_MOUSE_UNKNOWN = 0,
  TK_MOUSE_PRESS = 1,
  TK_MOUSE_DRAG = 2,
  TK_MOUSE_RELEASE = 3,
  TK_MOUSE_MOVE = 4,
};

typedef struct {
  int32_t type;
  int32_t modifiers;
  int32_t flags;
  int32_t length; // bytes of input that the event stands for
  union {
    int32_t words[4];
    struct {
      int32_t code, shifted, base, text; // code point, number or symbol; then 0 where not sent
    } key;
    struct {
      int32_t line, col, action, button;
    } mouse;
    struct {
      int32_t line, col;
    } position;
    struct {
      int32_t initial, mode, value;
    } report;
    struct {
      int32_t offset, length; // of a string, a paste or a CSI's body, within the event's bytes
      int32_t command;        // of a CSI: intermediate << 16 | initial << 8 | final
    } body;
    struct {
      int32_t rows, cols, width, height;
    } size;
    int32_t value; // focus: 1 in, 0 out; colour scheme: 1 dark, 2 light
  };
} tk_event;

enum { // typescript: Word
  TK_WORD_TYPE = 0,
  TK_WORD_MODIFIERS = 1,
  TK_WORD_FLAGS = 2,
  TK_WORD_LENGTH = 3,
  TK_WORD_DATA = 4,
  TK_WORD_COUNT = 8,
};

static inline bool tk_is_key(const tk_event *event) {
  return event->type >= TK_TYPE_UNICODE && event->type <= TK_TYPE_KEYSYM;
}

static inline bool tk_has_body(const tk_event *event) {
  return event->type == TK_TYPE_UNKNOWN_CSI ||
         (event->type >= TK_TYPE_DCS && event->type <= TK_TYPE_PASTE);
}

/// Clears `event` and sets the fields that most events have.
static inline void tk_event_set(tk_event *event, int type, int32_t code, int modifiers) {
  event->type = type;
  event->modifiers = modifiers;
  event->flags = event->length = 0;
  event->words[0] = code;
  event->words[1] = event->words[2] = event->words[3] = 0;
}

#endif
