// Handles signals as Electron does: the handler puts the default back, and begins to quit.
// The program chooses when the handlers are installed, by raising SIGURG.
#include <signal.h>
#include <unistd.h>

static void set(int number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler};
  sigaction(number, &action, NULL);
}

static void begin_to_quit(int number) {
  set(number, SIG_DFL);
  if (write(STDOUT_FILENO, "quitting\n", 9) < 0) _exit(1);
}

static void install(void) {
  set(SIGINT, begin_to_quit);
  set(SIGTERM, begin_to_quit);
  set(SIGHUP, begin_to_quit);
}

// Node resets every signal as it starts, so this waits for the program's own call.
int kill(pid_t pid, int number) {
  if (number != SIGURG) return sigqueue(pid, number, (union sigval){0});
  install();
  return 0;
}
