// A console has a control handler for signals, and no job control.
//
// We never judge whether Ctrl+C will end the process. If no handler takes it, Windows calls
// ExitProcess, and that runs this library's exit handlers.
#include "../compiler.h"
#include "backend.h"
#include <errno.h>
#include <stdlib.h>

// A launcher that has lived this long after Ctrl+C is waiting for us.
enum { LAUNCHER_EXIT_MS = 2000 };

static const tk_process_hooks *_Atomic hooks;
static atomic_llong interrupted_until;

static BOOL WINAPI handle(DWORD event) {
  // After the other events the process is ended with no exit handlers.
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) {
    hooks->ending();
    return FALSE;
  }
  interrupted_until = tk_after(tk_now(), LAUNCHER_EXIT_MS);
  return hooks->child_has_terminal();
}

static void at_exit(void) {
  hooks->ending();
}

void tk_signals_watch(const tk_process_hooks *wanted) {
  if (!wanted || atomic_exchange(&hooks, wanted)) return;
  SetConsoleCtrlHandler(handle, TRUE);
  atexit(at_exit);
}

void tk_signals_resized(void) {
  if (hooks) hooks->resized();
}

void tk_signals_claim(int signal) {
  (void)signal;
}
void tk_signals_yield(int signal) {
  (void)signal;
}
bool tk_signals_interrupt_kills(void) {
  return false;
}

// A control handler has a thread of its own, so it can interrupt none of ours.
void tk_signals_block(tk_signal_mask *saved) {
  (void)saved;
}
void tk_signals_unblock(const tk_signal_mask *saved) {
  (void)saved;
}

tk_place tk_job_place(const tk_channel *channel) {
  DWORD mode;
  return GetConsoleMode(channel->input, &mode) ? TK_FOREGROUND : TK_NO_JOB;
}

// Every process on the console gets Ctrl+C.
tk_launcher tk_job_launcher(void) {
  return tk_job_was_signalled() ? TK_LAUNCHER_LEAVES : TK_LAUNCHER_STAYS;
}

bool tk_job_was_signalled(void) {
  return tk_now() < interrupted_until;
}

bool tk_job_interrupt(const tk_channel *channel, const tk_identity *identity) {
  (void)channel;
  (void)identity;
  return GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
}

int tk_job_suspend(void) {
  return ENOSYS;
}

int tk_process_id(void) {
  return (int)GetCurrentProcessId();
}

int tk_thread_id(void) {
  return (int)GetCurrentThreadId();
}

size_t tk_children_list(int lender, int *ids, size_t most) {
  (void)lender;
  size_t count = GetConsoleProcessList((DWORD *)ids, (DWORD)most);
  return count <= most ? count : 0;
}

bool tk_thread_is_main(void) {
  return true;
}
