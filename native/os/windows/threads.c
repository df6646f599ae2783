#include "backend.h"
#include <errno.h>
#include <process.h>
#include <stdlib.h>

enum { STACK_SIZE = 256 * 1024 };

void tk_mutex_init(tk_mutex *mutex) {
  InitializeSRWLock((SRWLOCK *)mutex);
}
void tk_mutex_free(tk_mutex *mutex) {
  (void)mutex;
}
void tk_mutex_lock(tk_mutex *mutex) {
  AcquireSRWLockExclusive((SRWLOCK *)mutex);
}
void tk_mutex_unlock(tk_mutex *mutex) {
  ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

struct tk_os_thread {
  HANDLE handle;
  void (*run)(void *);
  void *argument;
};

static unsigned __stdcall enter(void *self) {
  tk_os_thread *thread = self;
  thread->run(thread->argument);
  return 0;
}

int tk_os_thread_start(tk_os_thread **started, void (*run)(void *), void *argument) {
  tk_os_thread *thread = malloc(sizeof *thread);
  if (!thread) return ENOMEM;
  *thread = (tk_os_thread){.run = run, .argument = argument};
  thread->handle = (HANDLE)_beginthreadex(NULL, STACK_SIZE, enter, thread,
                                          STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  if (!thread->handle) {
    free(thread);
    return EAGAIN;
  }
  *started = thread;
  return 0;
}

void tk_os_thread_join(tk_os_thread *thread) {
  WaitForSingleObject(thread->handle, INFINITE);
  CloseHandle(thread->handle);
  free(thread);
}
