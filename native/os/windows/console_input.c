// Reads a console's records without blocking, and gives them as bytes.
#include "backend.h"
#include <errno.h>
#include <string.h>

enum { READ_NOWAIT = 2 };

typedef BOOL WINAPI read_function(HANDLE, INPUT_RECORD *, DWORD, DWORD *, USHORT);

static tk_function *system_function(const wchar_t *library, const char *name) {
  return (tk_function *)GetProcAddress(GetModuleHandleW(library), name);
}

static bool read_records(HANDLE input, INPUT_RECORD *records, DWORD most, DWORD *count) {
  // It is in no import library. Wine exports it only as a stub that ends the process.
  read_function *read_at_once =
      (read_function *)system_function(L"kernel32.dll", "ReadConsoleInputExW");
  if (read_at_once && !system_function(L"ntdll.dll", "wine_get_version"))
    return read_at_once(input, records, most, count, READ_NOWAIT);
  return GetNumberOfConsoleInputEvents(input, count) &&
         (*count == 0 || ReadConsoleInputW(input, records, most, count));
}

/// Positions and sizes are of the buffer, which may have far more lines than its window.
static void fit_to_window(const tk_channel *channel, tk_record *record) {
  CONSOLE_SCREEN_BUFFER_INFO info;
  if (!GetConsoleScreenBufferInfo(channel->output, &info)) return;
  if (record->kind == TK_RECORD_MOUSE) {
    record->x -= info.srWindow.Left;
    record->y -= info.srWindow.Top;
  } else if (record->x == info.dwSize.X && record->y == info.dwSize.Y) {
    record->x = info.srWindow.Right - info.srWindow.Left + 1;
    record->y = info.srWindow.Bottom - info.srWindow.Top + 1;
  }
}

/// Returns false for a record that is none of our concern. That includes focus records: libuv
/// writes a false one to cancel its read, and the host sends real changes as CSI I and CSI O.
static bool convert(const tk_channel *channel, const INPUT_RECORD *given, tk_record *record) {
  const KEY_EVENT_RECORD *key = &given->Event.KeyEvent;
  const MOUSE_EVENT_RECORD *mouse = &given->Event.MouseEvent;
  COORD size = given->Event.WindowBufferSizeEvent.dwSize;
  switch (given->EventType) {
  case KEY_EVENT:
    *record = (tk_record){.kind = TK_RECORD_KEY,
                          .down = key->bKeyDown,
                          .key = key->wVirtualKeyCode,
                          .scan = key->wVirtualScanCode,
                          .unit = key->uChar.UnicodeChar,
                          .count = key->wRepeatCount,
                          .state = key->dwControlKeyState};
    return true;
  case MOUSE_EVENT:
    *record = (tk_record){.kind = TK_RECORD_MOUSE,
                          .state = mouse->dwControlKeyState,
                          .buttons = mouse->dwButtonState,
                          .flags = mouse->dwEventFlags,
                          .x = mouse->dwMousePosition.X,
                          .y = mouse->dwMousePosition.Y};
    break;
  case WINDOW_BUFFER_SIZE_EVENT:
    *record = (tk_record){.kind = TK_RECORD_SIZE, .x = size.X, .y = size.Y};
    tk_signals_resized();
    break;
  default: return false;
  }
  fit_to_window(channel, record);
  return true;
}

bool tk_console_has_leftovers(const tk_channel *channel) {
  const tk_console_input *input = &channel->console;
  return input->start < input->end || input->current.count || input->next < input->count;
}

ptrdiff_t tk_console_read(tk_channel *channel, uint8_t *bytes, size_t length) {
  tk_console_input *input = &channel->console;
  if (!tk_console_has_leftovers(channel)) {
    // No more than are sure to fit, as what we hold back is lost to the next reader.
    DWORD most = (DWORD)tk_earlier(length / TK_MAX_RECORD_BYTES + 1, ARRAYSIZE(input->records));
    input->next = 0;
    if (!read_records(channel->input, input->records, most, &input->count)) return input->count = 0;
  }
  size_t done = 0;
  while (done < length && tk_console_has_leftovers(channel)) {
    if (input->start == input->end) {
      if (!input->current.count &&
          !convert(channel, &input->records[input->next++], &input->current))
        continue;
      input->start = 0;
      input->end = tk_translate_record(&input->translator, tk_console_style(), &input->current,
                                       input->bytes);
    }
    size_t count = (size_t)tk_earlier(input->end - input->start, length - done);
    memcpy(bytes + done, input->bytes + input->start, count);
    input->start += count;
    done += count;
  }
  return done ? (ptrdiff_t)done : -EAGAIN;
}

int tk_terminal_unread(const tk_channel *channel) {
  DWORD records = 0;
  GetNumberOfConsoleInputEvents(channel->input, &records);
  return (int)(channel->console.end - channel->console.start + records);
}

void tk_terminal_drop_input(tk_channel *channel) {
  tk_console_input *input = &channel->console;
  FlushConsoleInputBuffer(channel->input);
  input->start = input->end = input->next = input->count = input->current.count = 0;
}
