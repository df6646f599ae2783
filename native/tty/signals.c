#include "signals.h"
#include "../keys/event.h"
#include "lease.h"
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

typedef enum { FATAL, STOP, OBSERVED } signal_role;

typedef struct {
  int number;
  signal_role role;
  struct sigaction previous;
  atomic_bool chaining;
} watched_signal;

#define WATCH(signal, its_role)                                                                    \
  { .number = signal, .role = its_role }

static watched_signal watched[] = {
    WATCH(SIGINT, FATAL),      WATCH(SIGTERM, FATAL), WATCH(SIGHUP, FATAL),
    WATCH(SIGQUIT, FATAL),     WATCH(SIGABRT, FATAL), WATCH(SIGILL, FATAL),
    WATCH(SIGTRAP, FATAL),     WATCH(SIGBUS, FATAL),  WATCH(SIGFPE, FATAL),
    WATCH(SIGSEGV, FATAL),     WATCH(SIGALRM, FATAL), WATCH(SIGUSR2, FATAL),
    WATCH(SIGXCPU, FATAL),     WATCH(SIGTSTP, STOP),  WATCH(SIGCONT, OBSERVED),
    WATCH(SIGWINCH, OBSERVED),
};

static void handle(int number, siginfo_t *info, void *context);

static watched_signal *find(int number) {
  for (size_t i = 0; i < TK_COUNT(watched); i++)
    if (watched[i].number == number) return &watched[i];
  return NULL;
}

static bool is_installed(int number, struct sigaction *current) {
  return sigaction(number, NULL, current) == 0 && current->sa_sigaction == handle;
}

static void set_disposition(int number, void (*disposition)(int), struct sigaction *previous) {
  struct sigaction action = {.sa_handler = disposition};
  sigaction(number, &action, previous);
}

static void stop_process(void) {
  struct sigaction previous;
  sigset_t only_stop, mask;
  sigemptyset(&only_stop);
  sigaddset(&only_stop, SIGTSTP);
  set_disposition(SIGTSTP, SIG_DFL, &previous);
  raise(SIGTSTP);
  pthread_sigmask(SIG_UNBLOCK, &only_stop, &mask);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
  sigaction(SIGTSTP, &previous, NULL);
}

/// The others first, and then this thread directly, so that we return only once continued.
static void stop_process_group(void) {
  struct sigaction previous;
  set_disposition(SIGTSTP, SIG_IGN, &previous);
  kill(0, SIGTSTP);
  stop_process();
  sigaction(SIGTSTP, &previous, NULL);
}

static void observe(watched_signal *signal, siginfo_t *info, void *context) {
  const struct sigaction *previous = &signal->previous;
  if (signal->number == SIGCONT)
    tk_leases_continued();
  else
    tk_leases_resized();
  // The handler that we chain to may chain to us in turn.
  if (previous->sa_handler == SIG_DFL || previous->sa_handler == SIG_IGN ||
      atomic_exchange(&signal->chaining, true))
    return;
  if (previous->sa_flags & SA_SIGINFO)
    previous->sa_sigaction(signal->number, info, context);
  else
    previous->sa_handler(signal->number);
  signal->chaining = false;
}

static void handle(int number, siginfo_t *info, void *context) {
  int saved_errno = errno;
  watched_signal *signal = find(number);
  struct sigaction current;
  if (signal->role == OBSERVED) {
    observe(signal, info, context);
  } else if (!is_installed(number, &current) && current.sa_handler != signal->previous.sa_handler) {
    // A later handler has chained to us, and the outcome is its to decide.
  } else if (signal->role == STOP) {
    tk_leases_suspend(stop_process);
  } else {
    tk_leases_restore_for_exit();
    sigaction(number, &signal->previous, NULL);
    raise(number); // arrives when we return, and ends the process as it would have without us
  }
  errno = saved_errno;
}

/// Node and Bun end the process from one-shot handlers. The handler behind a program's own
/// listener stays installed, and restarts calls.
static bool is_default(const struct sigaction *action) {
  return action->sa_handler == SIG_DFL ||
         ((action->sa_flags & SA_RESETHAND) && !(action->sa_flags & SA_RESTART));
}

static void install(watched_signal *signal, bool claimed) {
  struct sigaction current, ours = {.sa_sigaction = handle};
  if (is_installed(signal->number, &current)) return;
  if (signal->role != OBSERVED &&
      (current.sa_handler == SIG_IGN || !(claimed || is_default(&current))))
    return;
  ours.sa_flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK;
  sigfillset(&ours.sa_mask);
  signal->previous = current;
  sigaction(signal->number, &ours, NULL);
}

static void uninstall(watched_signal *signal) {
  struct sigaction current;
  if (is_installed(signal->number, &current)) sigaction(signal->number, &signal->previous, NULL);
}

static void update(bool any_lease, int unused) {
  (void)unused;
  static bool hooked_exit;
  if (any_lease && !hooked_exit) {
    hooked_exit = true;
    atexit(tk_leases_restore_for_exit);
#ifdef __linux__
    at_quick_exit(tk_leases_restore_for_exit);
#endif
  }
  for (size_t i = 0; i < TK_COUNT(watched); i++) {
    if (any_lease)
      install(&watched[i], false);
    else
      uninstall(&watched[i]);
  }
}

static void claim(bool any_lease, int number) {
  watched_signal *signal = find(number);
  if (signal && any_lease) install(signal, true);
}

static void yield(bool any_lease, int number) {
  (void)any_lease;
  watched_signal *signal = find(number);
  if (signal && signal->role != OBSERVED) uninstall(signal);
}

void tk_signals_update(void) {
  tk_with_leases(update, 0);
}
void tk_signals_claim(int signal) {
  tk_with_leases(claim, signal);
}
void tk_signals_yield(int signal) {
  tk_with_leases(yield, signal);
}
void tk_signals_suspend(void) {
  tk_leases_suspend(stop_process_group);
}
