// Job control: whose terminal it is, who else a signal reaches, and stopping.
#include "../compiler.h"
#include "posix.h"
#include <pthread.h>
#include <unistd.h>

// A launcher that has lived this long after a signal is waiting for us.
enum { LAUNCHER_EXIT_MS = 2000 };

static atomic_int launcher; // 0 for none
static atomic_llong job_signalled_until, signalled_until;

int tk_process_id(void) {
  return getpid();
}

tk_place tk_job_place(const tk_channel *channel) {
  // A group outside our PID namespace is 0, to both calls.
  pid_t foreground = tcgetpgrp(channel->fd);
  if (foreground < 0) return TK_NO_JOB;
  return foreground > 0 && foreground != getpgrp() ? TK_BACKGROUND : TK_FOREGROUND;
}

void tk_job_find_launcher(void) {
  pid_t parent = getppid();
  if (!launcher && parent > 0 && getpgid(parent) == getpgrp()) launcher = parent;
}

bool tk_job_signal_was_typed(const siginfo_t *info) {
  if (info->si_signo != SIGINT && info->si_signo != SIGQUIT && info->si_signo != SIGTSTP)
    return false;
#ifdef __linux__
  return info->si_code == SI_KERNEL;
#else
  // macOS names as the sender whoever wrote the key to the terminal, which is in another session.
  return info->si_pid == 0 || getsid(info->si_pid) != getsid(0);
#endif
}

bool tk_job_was_signalled(void) {
  return tk_now() < job_signalled_until;
}

void tk_job_note_signal(const siginfo_t *info) {
  tk_time until = tk_after(tk_now(), LAUNCHER_EXIT_MS);
  int number = info->si_signo;
  bool has_key = number == SIGINT || number == SIGQUIT || number == SIGTSTP;
  // The driver signals the whole job. Whether another process did, we cannot tell.
  if (tk_job_signal_was_typed(info))
    job_signalled_until = until;
  else if ((has_key || number == SIGTERM || number == SIGHUP) && info->si_pid != getpid())
    signalled_until = until;
}

tk_launcher tk_job_launcher(void) {
  if (!launcher) return TK_LAUNCHER_STAYS;
  if (getppid() != launcher || tk_job_was_signalled()) return TK_LAUNCHER_LEAVES;
  return tk_now() < signalled_until ? TK_LAUNCHER_MAY_LEAVE : TK_LAUNCHER_STAYS;
}

bool tk_job_interrupt(const tk_channel *channel, const tk_identity *identity) {
  if (identity->controlling) {
    job_signalled_until = tk_after(tk_now(), LAUNCHER_EXIT_MS);
    // By 0, as the group's own number may be 1 or lie outside our PID namespace.
    return kill(0, SIGINT) == 0;
  }
  if (identity->is_stdin) return kill(getpid(), SIGINT) == 0;
  pid_t group = tcgetpgrp(channel->fd);
  return group > 1 && kill(-group, SIGINT) == 0;
}

static void set_disposition(void (*disposition)(int), struct sigaction *previous) {
  struct sigaction action = {.sa_handler = disposition};
  sigaction(SIGTSTP, &action, previous);
}

void tk_job_stop_process(void) {
  struct sigaction previous;
  sigset_t only_stop, mask;
  sigemptyset(&only_stop);
  sigaddset(&only_stop, SIGTSTP);
  set_disposition(SIG_DFL, &previous);
  raise(SIGTSTP);
  pthread_sigmask(SIG_UNBLOCK, &only_stop, &mask);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
  sigaction(SIGTSTP, &previous, NULL);
  job_signalled_until = signalled_until = 0;
}

/// The others first, and then this thread directly, so that we return only once continued.
void tk_job_stop_all(void) {
  struct sigaction previous;
  set_disposition(SIG_IGN, &previous);
  kill(0, SIGTSTP);
  // Our own copy stays pending while it is blocked, and would stop us a second time. This drops it.
  set_disposition(SIG_IGN, NULL);
  tk_job_stop_process();
  sigaction(SIGTSTP, &previous, NULL);
}
