#include "../os.h"
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

enum { STACK_SIZE = 256 * 1024 };

_Static_assert(sizeof(pthread_mutex_t) <= sizeof(tk_mutex), "tk_mutex is too small");

void tk_mutex_init(tk_mutex *mutex) {
  pthread_mutex_init((pthread_mutex_t *)mutex, NULL);
}
void tk_mutex_free(tk_mutex *mutex) {
  pthread_mutex_destroy((pthread_mutex_t *)mutex);
}
void tk_mutex_lock(tk_mutex *mutex) {
  pthread_mutex_lock((pthread_mutex_t *)mutex);
}
void tk_mutex_unlock(tk_mutex *mutex) {
  pthread_mutex_unlock((pthread_mutex_t *)mutex);
}

struct tk_os_thread {
  pthread_t id;
  void (*run)(void *);
  void *argument;
};

static void *enter(void *self) {
  tk_os_thread *thread = self;
  thread->run(thread->argument);
  return NULL;
}

int tk_os_thread_start(tk_os_thread **started, void (*run)(void *), void *argument) {
  tk_os_thread *thread = malloc(sizeof *thread);
  if (!thread) return ENOMEM;
  *thread = (tk_os_thread){.run = run, .argument = argument};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_SIZE);
  // The thread inherits this mask. With SIGTTIN blocked, a read from the background fails instead
  // of stopping the process.
  tk_signal_mask mask;
  tk_signals_block(&mask);
  int error = pthread_create(&thread->id, &attributes, enter, thread);
  tk_signals_unblock(&mask);
  pthread_attr_destroy(&attributes);
  if (error)
    free(thread);
  else
    *started = thread;
  return error;
}

void tk_os_thread_join(tk_os_thread *thread) {
  pthread_join(thread->id, NULL);
  free(thread);
}

bool tk_thread_is_main(void) {
#if defined(__linux__)
  return tk_thread_id() == tk_process_id();
#elif defined(__APPLE__)
  return pthread_main_np();
#else
  return true;
#endif
}
