// Does to a Windows console what its user or its host would. Wine cannot, for most of it.
//   run LOG COMMAND   runs it on this console, and logs its status and whether the mode is back
//   mode              prints the input mode
//   set MODE          sets it
//   raise EVENT PID   runs that process's control handlers, as its console would
//   send RECORD...    k,down,key,unit,state,count  m,x,y,buttons,flags  f,focused  s,cols,rows
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

static HANDLE console;

static BOOL WINAPI survive(DWORD event) {
  (void)event;
  return TRUE;
}

static DWORD mode(void) {
  DWORD value = 0;
  GetConsoleMode(console, &value);
  return value;
}

static int run(const char *log, char *command) {
  DWORD before = mode(), status;
  STARTUPINFOA startup = {.cb = sizeof startup};
  PROCESS_INFORMATION child;
  if (!CreateProcessA(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) return 1;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  FILE *file = fopen(log, "ab");
  fprintf(file, "{\"status\":%lu,\"restored\":%s}\n", status, mode() == before ? "true" : "false");
  return fclose(file);
}

static INPUT_RECORD parse(const char *text) {
  long long n[5] = {0};
  sscanf(text + 1, ",%lld,%lld,%lld,%lld,%lld", n, n + 1, n + 2, n + 3, n + 4);
  switch (text[0]) {
  case 'k': return (INPUT_RECORD){KEY_EVENT, {.KeyEvent = {n[0], n[4], n[1], 0, {n[2]}, n[3]}}};
  case 'm': return (INPUT_RECORD){MOUSE_EVENT, {.MouseEvent = {{n[0], n[1]}, n[2], 0, n[3]}}};
  case 'f': return (INPUT_RECORD){FOCUS_EVENT, {.FocusEvent = {n[0]}}};
  default:
    return (INPUT_RECORD){WINDOW_BUFFER_SIZE_EVENT, {.WindowBufferSizeEvent = {{n[0], n[1]}}}};
  }
}

static int send_records(int count, char **texts) {
  INPUT_RECORD *records = calloc(count, sizeof *records);
  DWORD written;
  for (int i = 0; i < count; i++) records[i] = parse(texts[i]);
  return !WriteConsoleInputW(console, records, count, &written);
}

static int raise_event(int event, int pid) {
  HANDLE process = OpenProcess(PROCESS_ALL_ACCESS, FALSE, pid);
  void (*routine)(void) =
      (void (*)(void))GetProcAddress(GetModuleHandleA("kernelbase.dll"), "CtrlRoutine");
  return !CreateRemoteThread(process, NULL, 0, (LPTHREAD_START_ROUTINE)routine,
                             (void *)(INT_PTR)event, 0, NULL);
}

int main(int count, char **words) {
  console = CreateFileA("CONIN$", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                        NULL, OPEN_EXISTING, 0, NULL);
  SetConsoleCtrlHandler(survive, TRUE);
  if (!strcmp(words[1], "run")) return run(words[2], words[3]);
  if (!strcmp(words[1], "mode")) return printf("%lu", mode()) < 0;
  if (!strcmp(words[1], "set")) return !SetConsoleMode(console, atoi(words[2]));
  if (!strcmp(words[1], "raise")) return raise_event(atoi(words[2]), atoi(words[3]));
  return send_records(count - 2, words + 2);
}
