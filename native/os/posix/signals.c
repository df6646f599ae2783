// Calls the hooks when the process exits, dies, stops, continues or is resized.
#include "../compiler.h"
#include "posix.h"
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

_Static_assert(sizeof(sigset_t) <= sizeof(tk_signal_mask), "tk_signal_mask is too small");

typedef enum {
  FATAL,    // ours only while it would end the process
  QUITTING, // the same, and else we stand before a handler that may put the default back
  KEY,      // the same, and else we stand before its handler, as it may be meant for a child
  FAULT,    // the same, and else we stand before its handler, which may give up
  STOP,     // ours only while it would stop the process
  OBSERVED, // we stand before its handler
  REAPING,  // the same, but only if it has one
} signal_role;

typedef struct {
  int number;
  signal_role role;
  struct sigaction previous;
  atomic_bool is_default; // `previous` would end or stop the process
  atomic_bool chaining;
} watched_signal;

#define WATCH(signal, its_role)                                                                    \
  { .number = signal, .role = its_role }

// SIGTERM comes first, as is_one_shot learns from it what to look for in SIGINT.
static watched_signal watched[] = {
    WATCH(SIGTERM, QUITTING),  WATCH(SIGINT, KEY),      WATCH(SIGHUP, QUITTING),
    WATCH(SIGQUIT, KEY),       WATCH(SIGABRT, FATAL),   WATCH(SIGILL, FATAL),
    WATCH(SIGTRAP, FATAL),     WATCH(SIGBUS, FAULT),    WATCH(SIGFPE, FATAL),
    WATCH(SIGSEGV, FAULT),     WATCH(SIGALRM, FATAL),   WATCH(SIGUSR2, FATAL),
    WATCH(SIGXCPU, FATAL),     WATCH(SIGTSTP, STOP),    WATCH(SIGCONT, OBSERVED),
    WATCH(SIGWINCH, OBSERVED), WATCH(SIGCHLD, REAPING),
};
enum { WATCHED_COUNT = sizeof watched / sizeof *watched };

static const tk_process_hooks *_Atomic hooks; // kept after the handlers go, as one may be running

static void handle(int number, siginfo_t *info, void *context);
static void install(watched_signal *signal, bool claimed);

static watched_signal *find(int number) {
  for (size_t i = 0; i < WATCHED_COUNT; i++)
    if (watched[i].number == number) return &watched[i];
  return NULL;
}

static bool is_installed(int number, struct sigaction *current) {
  return sigaction(number, NULL, current) == 0 && current->sa_sigaction == handle;
}

static void chain(watched_signal *signal, siginfo_t *info, void *context) {
  const struct sigaction *previous = &signal->previous;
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

/// As in system(3), the keys that interrupt and quit are for the child that has the terminal.
static bool is_for_child(const watched_signal *signal, const siginfo_t *info) {
  return signal->role == KEY && tk_job_signal_was_typed(info) && hooks->child_has_terminal();
}

static void die(watched_signal *signal) {
  hooks->ending();
  // The kernel drops a signal that would kill PID 1.
  if (getpid() == 1) _exit(128 + signal->number);
  sigaction(signal->number, &signal->previous, NULL);
  raise(signal->number); // arrives when we return, and ends the process as it would have without us
}

static void respond(watched_signal *signal, siginfo_t *info, void *context) {
  struct sigaction current;
  if (signal->number == SIGCONT) hooks->continued();
  if (signal->number == SIGWINCH) hooks->resized();
  if (signal->number == SIGCHLD) hooks->child_changed();
  if (!signal->is_default) {
    chain(signal, info, context);
    if (is_installed(signal->number, &current) || current.sa_handler != SIG_DFL) return;
    // The handler has put the default back. Node's does that for a fault that is no WebAssembly
    // trap. Electron's does it before it begins to quit, so that a second signal kills.
    if (signal->role == FAULT)
      hooks->ending();
    else
      install(signal, false);
  } else if (!is_installed(signal->number, &current) &&
             current.sa_handler != signal->previous.sa_handler) {
    // A later handler has chained to us, and the outcome is its to decide.
  } else if (signal->role == STOP) {
    hooks->stopping(tk_job_stop_process);
  } else {
    die(signal);
  }
}

static void handle(int number, siginfo_t *info, void *context) {
  int saved_errno = errno;
  watched_signal *signal = find(number);
  tk_job_note_signal(info);
  if (!is_for_child(signal, info)) respond(signal, info, context);
  errno = saved_errno;
}

/// Finds out by trying, on a handler that we are about to replace.
static bool system_hides_resethand(int number, const struct sigaction *action) {
  struct sigaction marked = *action, reported;
  marked.sa_flags |= SA_RESETHAND;
  return sigaction(number, &marked, NULL) == 0 && sigaction(number, action, &reported) == 0 &&
         !(reported.sa_flags & SA_RESETHAND);
}

/// Node and Bun end the process from one-shot handlers. The handler behind a program's own
/// listener stays installed, and restarts calls.
static bool is_one_shot(int number, const struct sigaction *action) {
  static void (*node_exit)(int);
  if (action->sa_handler == SIG_DFL || (action->sa_flags & SA_RESTART)) return false;
  if (action->sa_flags & SA_RESETHAND) return true;
  // macOS never reports SA_RESETHAND. Node has one such handler for SIGTERM and SIGINT, with no
  // flags and a full mask. The one that `vm` puts in for SIGINT looks the same, but is not fatal.
  if ((action->sa_flags & SA_SIGINFO) || sigismember(&action->sa_mask, SIGUSR1) != 1) return false;
  if (number == SIGTERM) node_exit = action->sa_handler;
  if (node_exit) return action->sa_handler == node_exit;
  // A listener has replaced SIGTERM's handler, so the two cannot be told apart. We take it for the
  // fatal one, which is far more common. If it is `vm`'s, a Ctrl+C ends our instances' reading.
  return number == SIGINT && system_hides_resethand(number, action);
}

static bool may_end_process(const watched_signal *signal) {
  return signal->role != OBSERVED && signal->role != REAPING;
}

static void install(watched_signal *signal, bool claimed) {
  struct sigaction current, ours = {.sa_sigaction = handle};
  if (is_installed(signal->number, &current)) {
    if (claimed) signal->is_default = true;
    return;
  }
  if (signal->role != OBSERVED && current.sa_handler == SIG_IGN) return;
  if (signal->role == REAPING && current.sa_handler == SIG_DFL) return;
  bool one_shot = may_end_process(signal) && is_one_shot(signal->number, &current);
  bool is_default =
      may_end_process(signal) && (claimed || one_shot || current.sa_handler == SIG_DFL);
  // The handler of a program's listener restarts calls, and stays. Electron's does neither.
  bool may_give_up = signal->role == QUITTING && !(current.sa_flags & SA_RESTART);
  if (!is_default && !may_give_up &&
      (signal->role == FATAL || signal->role == QUITTING || signal->role == STOP))
    return;
  // Put back without the flag, it would raise the signal at itself for ever.
  if (one_shot) current.sa_flags |= SA_RESETHAND;
  // Only a fault may find the stack used up. The spare one is small: 8 KiB under Deno.
  ours.sa_flags = SA_SIGINFO | SA_RESTART | (signal->role == FAULT ? SA_ONSTACK : 0);
  sigfillset(&ours.sa_mask);
  signal->previous = current;
  signal->is_default = is_default;
  sigaction(signal->number, &ours, NULL);
}

static void uninstall(watched_signal *signal) {
  struct sigaction current;
  if (is_installed(signal->number, &current)) sigaction(signal->number, &signal->previous, NULL);
}

static void at_exit(void) {
  hooks->ending();
}

void tk_signals_watch(const tk_process_hooks *wanted) {
  if (wanted && !atomic_exchange(&hooks, wanted)) {
    tk_job_find_launcher();
    atexit(at_exit);
    pthread_atfork(wanted->forking, NULL, NULL);
#ifdef __linux__
    at_quick_exit(at_exit);
#endif
  }
  for (size_t i = 0; i < WATCHED_COUNT; i++) {
    if (wanted)
      install(&watched[i], false);
    else
      uninstall(&watched[i]);
  }
}

void tk_signals_claim(int number) {
  watched_signal *signal = find(number);
  if (signal && may_end_process(signal)) install(signal, true);
}

void tk_signals_yield(int number) {
  watched_signal *signal = find(number);
  if (signal && may_end_process(signal)) uninstall(signal);
}

bool tk_signals_interrupt_kills(void) {
  struct sigaction current;
  return is_installed(SIGINT, &current) && find(SIGINT)->is_default;
}

int tk_job_suspend(void) {
  hooks->stopping(tk_job_stop_all);
  return 0;
}

void tk_signals_block(tk_signal_mask *saved) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, (sigset_t *)saved);
}

void tk_signals_unblock(const tk_signal_mask *saved) {
  pthread_sigmask(SIG_SETMASK, (const sigset_t *)saved, NULL);
}
