// A descriptor that becomes readable when it is rung, so that `poll` can wait for it beside input.
#include "posix.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/eventfd.h>
#endif

static bool open_descriptors(tk_bell *bell) {
#ifdef __linux__
  bell->read_fd = bell->write_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
  return bell->read_fd >= 0;
#else
  int fds[2];
  if (pipe(fds) != 0) return false;
  for (int i = 0; i < 2; i++) {
    fcntl(fds[i], F_SETFL, O_NONBLOCK);
    fcntl(fds[i], F_SETFD, FD_CLOEXEC);
  }
  *bell = (tk_bell){fds[0], fds[1]};
  return true;
#endif
}

int tk_bell_open(tk_bell **opened) {
  tk_bell *bell = malloc(sizeof *bell);
  if (!bell) return ENOMEM;
  if (!open_descriptors(bell)) {
    int error = errno;
    free(bell);
    return error;
  }
  *opened = bell;
  return 0;
}

void tk_bell_close(tk_bell *bell) {
  if (bell->write_fd != bell->read_fd) close(bell->write_fd);
  close(bell->read_fd);
  free(bell);
}

void tk_bell_ring(tk_bell *bell) {
  uint64_t once = 1;
  // A full pipe has already ended the wait.
  if (write(bell->write_fd, &once, sizeof once) < 0) return;
}
