// Preloaded, it makes sigaction keep quiet about SA_RESETHAND, as macOS does.
#include <dlfcn.h>
#include <signal.h>
#include <stddef.h>

int sigaction(int number, const struct sigaction *action, struct sigaction *previous) {
  static int (*real)(int, const struct sigaction *, struct sigaction *);
  if (!real) *(void **)&real = dlsym(RTLD_NEXT, "sigaction");
  int result = real(number, action, previous);
  if (result == 0 && previous) previous->sa_flags &= ~SA_RESETHAND;
  return result;
}
