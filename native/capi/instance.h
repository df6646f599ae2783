// What the files of the C interface share.
#ifndef TK_CAPI_INSTANCE_H
#define TK_CAPI_INSTANCE_H

#include "../decode/decoder.h"
#include "../keys/names.h"
#include "../terminfo/entry.h"
#include <termios.h>

// The library is built with hidden symbols, so exactly these are exported.
#pragma GCC visibility push(default)
#include "termkey.h"
#pragma GCC visibility pop

/// A NUL-terminated copy of the latest body of its kind.
typedef struct {
  char *text;
  size_t length, capacity;
} tk_saved_body;

struct TermKey {
  tk_decoder decoder;
  tk_names names;
  int fd, waittime;
  bool started, ended;

  tk_terminfo terminfo; // until the first start
  bool keys_loaded;
  TermKey_Terminfo_Getstr_Hook *hook;
  void *hook_data;
  char keypad_on[64], keypad_off[64];
  struct termios saved_settings;
  bool has_saved_settings;

  tk_saved_body csi, string;
  int string_serial;
  size_t csi_bytes_held; // libtermkey counts an unknown CSI as buffered until the next read
};

void tk_key_from_event(const tk_event *event, TermKeyKey *key);
void tk_event_from_key(const TermKeyKey *key, tk_event *event);

#endif
