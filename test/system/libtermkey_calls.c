// Prints the results and errno of the calls that the probe does not make, on a pseudo-terminal.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <termios.h>
#include <termkey.h>
#include <unistd.h>

#define SHOW(call) (errno = 0, show(#call, (long)(call)))

static void show(const char *call, long result) {
  printf("%s = %ld, errno %d\n", call, result,
         result == -1 || result == TERMKEY_RES_ERROR ? errno : 0);
}

static void buffering(void) {
  static char many[300];
  TermKeyKey key, copy;
  TermKey *tk = termkey_new_abstract("screen", TERMKEY_FLAG_SPACESYMBOL);
  int line, col;
  SHOW(termkey_get_flags(tk) << 8 | termkey_get_canonflags(tk));
  SHOW(termkey_get_fd(tk) + termkey_get_waittime(tk) + termkey_get_buffer_size(tk));
  SHOW(termkey_waitkey(tk, &key));
  SHOW(termkey_advisereadable(tk));
  SHOW(termkey_push_bytes(tk, "\033[<0;5;3M\033", 10));
  termkey_getkey(tk, &copy);
  SHOW(termkey_getkey(tk, &key) << 8 | key.code.sym);
  SHOW(termkey_getkey_force(tk, &key));
  SHOW(termkey_interpret_mouse(tk, &copy, NULL, NULL, &line, &col) + 10 * line + 100 * col);
  SHOW(termkey_push_bytes(tk, memset(many, 'x', sizeof many), sizeof many));
  SHOW(termkey_push_bytes(tk, "y", 1));
  SHOW(termkey_set_buffer_size(tk, 512));
  SHOW(termkey_get_buffer_remaining(tk));
  SHOW(termkey_register_keyname(tk, 0, "Turbo"));
  SHOW(termkey_keyname2sym(tk, "Turbo"));
  SHOW(termkey_stop(tk) + termkey_is_started(tk));
  SHOW(termkey_getkey(tk, &key));
  termkey_destroy(tk);
}

static const char *hook(const char *name, const char *value, void *data) {
  printf("%s ", name);
  return strcmp(name, "key_home") == 0 ? data : value;
}

static void hooking(void) {
  char text[32];
  TermKeyKey key;
  TermKey *tk = termkey_new_abstract("vt100", TERMKEY_FLAG_NOSTART);
  termkey_hook_terminfo_getstr(tk, hook, "\033!");
  SHOW(termkey_start(tk));
  termkey_push_bytes(tk, "\033!", 2);
  SHOW(termkey_getkey(tk, &key));
  SHOW(termkey_strfkey(tk, text, sizeof text, &key, TERMKEY_FORMAT_VIM));
  puts(text);
  termkey_free(tk);
}

static void show_terminal(int master, int slave) {
  struct termios now;
  char sent[64] = "";
  tcgetattr(slave, &now);
  usleep(20000);
  printf("sent %s\n", read(master, sent, sizeof sent - 1) > 0 ? sent : "nothing");
  printf("lflag %x, iflag %x, quit %d\n", now.c_lflag & (ICANON | ECHO | ISIG),
         now.c_iflag & (ICRNL | INLCR | IXON), now.c_lflag & ISIG ? now.c_cc[VQUIT] : -1);
}

static void ignore(int signal) {
  (void)signal;
}

static void on_a_terminal(int flags) {
  TermKeyKey key;
  int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  unlockpt(master);
  int slave = open(ptsname(master), O_RDWR | O_NOCTTY);
  TermKey *tk = termkey_new(slave, flags);
  SHOW(termkey_get_flags(tk));
  show_terminal(master, slave);
  if (flags & TERMKEY_FLAG_EINTR) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 300000}, NULL);
    SHOW(termkey_waitkey(tk, &key));
  } else if (!(flags & TERMKEY_FLAG_NOTERMIOS) && write(master, "\033OA\033", 4) == 4) {
    SHOW(termkey_waitkey(tk, &key) << 8 | key.code.sym);
    SHOW(termkey_waitkey(tk, &key) << 8 | key.code.sym);
  }
  termkey_destroy(tk);
  show_terminal(master, slave);
}

static void on_a_pipe(void) {
  TermKeyKey key;
  int ends[2];
  if (pipe(ends) != 0 || write(ends[1], "a\033", 2) != 2) exit(2);
  close(ends[1]);
  TermKey *tk = termkey_new(ends[0], TERMKEY_FLAG_RAW);
  SHOW(termkey_advisereadable(tk));
  for (int i = 0; i < 3; i++) SHOW(termkey_waitkey(tk, &key));
  SHOW(termkey_getkey(tk, &key));
  termkey_destroy(tk);
}

int main(void) {
  TERMKEY_CHECK_VERSION;
  SHOW(sizeof(TermKeyKey) << 16 | offsetof(TermKeyKey, modifiers) << 8 |
       offsetof(TermKeyKey, utf8));
  buffering();
  hooking();
  on_a_terminal(0);
  on_a_terminal(TERMKEY_FLAG_CTRLC | TERMKEY_FLAG_EINTR);
  on_a_terminal(TERMKEY_FLAG_NOTERMIOS);
  setenv("TERM", "dumb", 1);
  on_a_pipe();
}
