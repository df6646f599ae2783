// Gives a pseudo-terminal modem lines and a break, and prints when the break begins and ends.
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

static int lines = TIOCM_CTS | TIOCM_CAR;

int ioctl(int fd, unsigned long request, ...) {
  va_list arguments;
  va_start(arguments, request);
  int *bits = va_arg(arguments, int *);
  va_end(arguments);
  switch (request) {
  case TIOCMGET: *bits = lines; return 0;
  case TIOCMBIS: lines |= *bits; return 0;
  case TIOCMBIC: lines &= ~*bits; return 0;
  case TIOCSBRK: return fputs("<on>", stderr) < 0;
  case TIOCCBRK: return fputs("<off>", stderr) < 0;
  }
  int (*real)(int, unsigned long, ...);
  void *found = dlsym(RTLD_NEXT, "ioctl");
  memcpy(&real, &found, sizeof real);
  return real(fd, request, bits);
}
