// Our own handles for the input that we were given, and an event to interrupt a wait on it.
#include "backend.h"
#include <errno.h>
#include <stdlib.h>

// A pipe cannot be waited for, and a read that blocks would take input that may be another's.
enum { SHORTEST_PEEK_MS = 1, LONGEST_PEEK_MS = 16 };

int tk_last_errno(void) {
  switch (GetLastError()) {
  case ERROR_INVALID_HANDLE:
  case ERROR_ACCESS_DENIED: return EBADF;
  case ERROR_INVALID_FUNCTION: return EISDIR;
  case ERROR_NOT_ENOUGH_MEMORY: return ENOMEM;
  default: return EIO;
  }
}

static bool open_handles(tk_channel *channel, HANDLE given) {
  DWORD mode;
  if (GetConsoleMode(given, &mode)) {
    channel->kind = TK_CONSOLE;
    channel->input = tk_console_open(L"CONIN$");
    channel->output = tk_console_open(L"CONOUT$");
    return channel->input && channel->output;
  }
  channel->kind = GetFileType(given) == FILE_TYPE_PIPE ? TK_PIPE : TK_FILE;
  HANDLE process = GetCurrentProcess();
  return DuplicateHandle(process, given, process, &channel->input, 0, FALSE, DUPLICATE_SAME_ACCESS);
}

int tk_channel_open(tk_channel **opened, int fd) {
  HANDLE given = tk_handle_of(fd);
  if (given == INVALID_HANDLE_VALUE) return EBADF;
  tk_channel *channel = calloc(1, sizeof *channel);
  if (!channel) return ENOMEM;
  if (!open_handles(channel, given)) {
    int error = tk_last_errno();
    tk_channel_close(channel);
    return error;
  }
  tk_size size;
  if (tk_terminal_size(channel, &size))
    channel->console.translator = (tk_translator){.x = -1, .cols = size.cols, .rows = size.rows};
  *opened = channel;
  return 0;
}

void tk_channel_close(tk_channel *channel) {
  if (channel->input) CloseHandle(channel->input);
  if (channel->output) CloseHandle(channel->output);
  free(channel);
}

bool tk_channel_is_terminal(const tk_channel *channel) {
  return channel->kind == TK_CONSOLE;
}

static ptrdiff_t end_or_error(void) {
  DWORD error = GetLastError();
  bool ended =
      error == ERROR_BROKEN_PIPE || error == ERROR_PIPE_NOT_CONNECTED || error == ERROR_HANDLE_EOF;
  return ended ? 0 : -tk_last_errno();
}

static ptrdiff_t read_pipe(HANDLE pipe, uint8_t *bytes, DWORD length) {
  DWORD count;
  if (!PeekNamedPipe(pipe, NULL, 0, NULL, &count, NULL)) return end_or_error();
  if (count == 0) return -EAGAIN;
  // It may have been opened for overlapped use. The low bit keeps its completion port out of it.
  HANDLE done = CreateEventW(NULL, TRUE, FALSE, NULL);
  OVERLAPPED overlapped = {.hEvent = (HANDLE)((uintptr_t)done | 1)};
  bool succeeded =
      ReadFile(pipe, bytes, count < length ? count : length, &count, &overlapped) ||
      GetLastError() == ERROR_MORE_DATA ||
      (GetLastError() == ERROR_IO_PENDING && GetOverlappedResult(pipe, &overlapped, &count, TRUE));
  ptrdiff_t result = !succeeded ? end_or_error() : count ? (ptrdiff_t)count : -EAGAIN;
  CloseHandle(done);
  return result;
}

ptrdiff_t tk_channel_read(tk_channel *channel, uint8_t *bytes, size_t length) {
  if (channel->kind == TK_CONSOLE) return tk_console_read(channel, bytes, length);
  if (channel->kind == TK_PIPE) return read_pipe(channel->input, bytes, (DWORD)length);
  DWORD count;
  return ReadFile(channel->input, bytes, (DWORD)length, &count, NULL) ? (ptrdiff_t)count
                                                                      : end_or_error();
}

ptrdiff_t tk_channel_write(tk_channel *channel, const char *bytes, size_t length,
                           tk_time deadline) {
  (void)deadline;
  return tk_console_write(channel, bytes, length);
}

// A bell is an event that resets itself.
int tk_bell_open(tk_bell **bell) {
  *bell = CreateEventW(NULL, FALSE, FALSE, NULL);
  return *bell ? 0 : tk_last_errno();
}

void tk_bell_close(tk_bell *bell) {
  CloseHandle(bell);
}

void tk_bell_ring(tk_bell *bell) {
  SetEvent(bell);
}

static bool is_ready_now(const tk_channel *channel) {
  DWORD count;
  if (channel->kind == TK_CONSOLE) return tk_console_has_leftovers(channel);
  return channel->kind == TK_FILE || !PeekNamedPipe(channel->input, NULL, 0, NULL, &count, NULL) ||
         count;
}

static int wait_for_handles(HANDLE input, HANDLE bell, int ms) {
  HANDLE handles[2];
  DWORD count = 0;
  if (input) handles[count++] = input;
  if (bell) handles[count++] = bell;
  if (count == 0) {
    tk_sleep(ms);
    return 0;
  }
  DWORD result = WaitForMultipleObjects(count, handles, FALSE, ms < 0 ? INFINITE : (DWORD)ms);
  if (result == WAIT_TIMEOUT) return 0;
  if (result >= WAIT_OBJECT_0 + count) return -tk_last_errno();
  return handles[result - WAIT_OBJECT_0] == bell ? TK_RUNG : TK_READY;
}

int tk_wait(tk_channel *channel, tk_bell *bell, tk_time deadline) {
  for (int pause = SHORTEST_PEEK_MS;; pause = pause < LONGEST_PEEK_MS ? 2 * pause : pause) {
    if (channel && is_ready_now(channel)) return TK_READY;
    int left = tk_ms_until(deadline);
    if (!channel || channel->kind != TK_PIPE)
      return wait_for_handles(channel ? channel->input : NULL, bell, left);
    int result = wait_for_handles(NULL, bell, left >= 0 && left < pause ? left : pause);
    if (result || left == 0) return result;
  }
}
