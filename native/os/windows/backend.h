// What the Windows back end's files share.
#ifndef TK_OS_WINDOWS_BACKEND_H
#define TK_OS_WINDOWS_BACKEND_H

#include "records.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef enum { TK_CONSOLE, TK_PIPE, TK_FILE } tk_channel_kind;

/// What has been read from a console and not yet passed on.
typedef struct {
  INPUT_RECORD records[128];
  DWORD next, count;
  tk_record current; // while its count is not 0
  tk_translator translator;
  char bytes[TK_MAX_RECORD_BYTES];
  size_t start, end;
} tk_console_input;

struct tk_channel {
  tk_channel_kind kind;
  HANDLE input, output; // only a console has output
  tk_console_input console;
};

// channel.c

int tk_last_errno(void);

// console.c

HANDLE tk_console_open(const wchar_t *name);

/// The handle behind a descriptor of the runtime, or INVALID_HANDLE_VALUE.
HANDLE tk_handle_of(int fd);

/// The style that the console was last set to.
int tk_console_style(void);

ptrdiff_t tk_console_write(tk_channel *channel, const char *bytes, size_t length);

// console_input.c

bool tk_console_has_leftovers(const tk_channel *channel);
ptrdiff_t tk_console_read(tk_channel *channel, uint8_t *bytes, size_t length);

// signals.c

void tk_signals_resized(void);

#endif
