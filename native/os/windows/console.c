// The console as a terminal: finding it, its size, its modes, and writing to it.
#include "../compiler.h"
#include "backend.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  DWORD mode;
  int style;
} console_settings;

// For a runtime that cannot make a descriptor of a handle.
enum { OWN_CONSOLE_FD = 1 << 30 };

enum { USUAL_EXTENDED_MODES = ENABLE_EXTENDED_FLAGS | ENABLE_QUICK_EDIT_MODE | ENABLE_INSERT_MODE };

static atomic_int current_style;

HANDLE tk_console_open(const wchar_t *name) {
  HANDLE handle = CreateFileW(name, GENERIC_READ | GENERIC_WRITE,
                              FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
  return handle == INVALID_HANDLE_VALUE ? NULL : handle;
}

static HANDLE _Atomic own_console;
static atomic_int own_console_fd;

// Our C runtime is not the one whose descriptors the program has.
HANDLE tk_handle_of(int fd) {
  static const DWORD standard[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  HANDLE (*ask_runtime)(int) = (HANDLE(*)(int))tk_runtime_function("uv_get_osfhandle");
  HANDLE handle = fd == OWN_CONSOLE_FD ? own_console
                  : ask_runtime        ? ask_runtime(fd)
                  : fd <= 2            ? GetStdHandle(standard[fd])
                                       : NULL;
  // -2 is a standard descriptor of a process with no console.
  return !handle || handle == (HANDLE)(intptr_t)-2 ? INVALID_HANDLE_VALUE : handle;
}

// One descriptor serves the whole process, as only the runtime could close it.
int tk_terminal_open(const char *path) {
  if (path) return -ENOSYS;
  HANDLE handle = tk_console_open(L"CONIN$");
  if (!handle) return -ENXIO;
  if (own_console_fd) {
    CloseHandle(handle);
    return own_console_fd;
  }
  int (*ask_runtime)(HANDLE) = (int (*)(HANDLE))tk_runtime_function("uv_open_osfhandle");
  int fd = ask_runtime ? ask_runtime(handle) : -1;
  own_console = handle;
  return own_console_fd = fd > 0 ? fd : OWN_CONSOLE_FD;
}

void tk_terminal_close(int fd) {
  (void)fd;
}

tk_identity tk_terminal_identify(const tk_channel *channel) {
  (void)channel;
  DWORD mode;
  return (tk_identity){.controlling = true, .is_stdin = GetConsoleMode(tk_handle_of(0), &mode)};
}

bool tk_terminal_size(const tk_channel *channel, tk_size *size) {
  CONSOLE_SCREEN_BUFFER_INFO info;
  if (!channel->output || !GetConsoleScreenBufferInfo(channel->output, &info)) return false;
  *size = (tk_size){.rows = info.srWindow.Bottom - info.srWindow.Top + 1,
                    .cols = info.srWindow.Right - info.srWindow.Left + 1};
  return true;
}

void tk_terminal_restart_output(tk_channel *channel) {
  (void)channel;
}

bool tk_stdin_may_be_open(void) {
  return true;
}

/// Sequences are obeyed only under a mode that the runtime sets too, once and for good. So we set
/// it around each write, and never have an older value to put back.
ptrdiff_t tk_console_write(tk_channel *channel, const char *bytes, size_t length) {
  DWORD mode, written, needed = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
  if (!GetConsoleMode(channel->output, &mode)) return -EIO;
  bool lacks = (mode & needed) != needed;
  if (lacks && !SetConsoleMode(channel->output, mode | needed)) return -ENOSYS;
  wchar_t *text = malloc(length * sizeof *text);
  int count = text ? MultiByteToWideChar(CP_UTF8, 0, bytes, (int)length, text, (int)length) : 0;
  bool succeeded = count > 0 && WriteConsoleW(channel->output, text, (DWORD)count, &written, NULL);
  free(text);
  if (lacks) SetConsoleMode(channel->output, mode);
  return succeeded ? (ptrdiff_t)length : -EIO;
}

static console_settings unpack(const tk_settings *settings) {
  console_settings unpacked;
  memcpy(&unpacked, settings, sizeof unpacked);
  return unpacked;
}

int tk_console_style(void) {
  return current_style;
}

int tk_settings_get(const tk_channel *channel, tk_settings *settings) {
  console_settings now = {.style = current_style};
  if (!GetConsoleMode(channel->input, &now.mode)) return EIO;
  memcpy(settings, &now, sizeof now);
  return 0;
}

int tk_settings_set(tk_channel *channel, const tk_settings *settings) {
  console_settings wanted = unpack(settings);
  // A mode without the extended flag leaves Quick Edit as it is, so we first undo our own change.
  if ((current_style & TK_STYLE_CLICKS) && !(wanted.mode & ENABLE_EXTENDED_FLAGS))
    SetConsoleMode(channel->input, wanted.mode | USUAL_EXTENDED_MODES);
  current_style = wanted.style;
  // The console of Windows 8 and its "legacy" setting refuse virtual-terminal input.
  bool succeeded = SetConsoleMode(channel->input, wanted.mode) ||
                   SetConsoleMode(channel->input, wanted.mode & ~ENABLE_VIRTUAL_TERMINAL_INPUT);
  return succeeded ? 0 : EIO;
}

void tk_settings_style(tk_settings *settings, int style) {
  if (!style) return;
  DWORD mode = unpack(settings).mode;
  // Without the extended flag the console does not tell these, and only the mouse needs them
  // changed.
  if ((style & TK_STYLE_CLICKS) && !(mode & ENABLE_EXTENDED_FLAGS)) mode |= USUAL_EXTENDED_MODES;
  mode &= ~(ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_PROCESSED_INPUT | ENABLE_MOUSE_INPUT);
  mode |= ENABLE_VIRTUAL_TERMINAL_INPUT | ENABLE_WINDOW_INPUT;
  if (style & TK_STYLE_INTERRUPT) mode |= ENABLE_PROCESSED_INPUT;
  if (style & TK_STYLE_CLICKS) mode = (mode | ENABLE_MOUSE_INPUT) & ~ENABLE_QUICK_EDIT_MODE;
  memcpy(settings, &(console_settings){mode, style}, sizeof(console_settings));
}

bool tk_settings_same(const tk_settings *left, const tk_settings *right) {
  return unpack(left).mode == unpack(right).mode;
}

tk_driver tk_settings_driver(const tk_settings *settings) {
  DWORD mode = unpack(settings).mode;
  return (tk_driver){.edits_lines = mode & ENABLE_LINE_INPUT,
                     .interrupts = mode & ENABLE_PROCESSED_INPUT,
                     .erase = -1,
                     .interrupt = 0x03};
}
