// Waiting for a descriptor, and writing to one, with a limit.
#ifdef __APPLE__
#define _DARWIN_UNLIMITED_SELECT
#endif

#include "posix.h"
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

#if defined(__APPLE__) || defined(TK_USE_SELECT)

// On macOS, poll fails on /dev/tty.
static int wait_for(int fd, bool writing, int bell_fd, tk_time deadline) {
  fd_set main_sets[16], bell_sets[16];
  fd_set *readers = writing ? bell_sets : main_sets;
  int highest = fd > bell_fd ? fd : bell_fd, ms = tk_ms_until(deadline);
  if (highest >= 16 * FD_SETSIZE) {
    errno = EINVAL;
    return -1;
  }
  memset(main_sets, 0, sizeof main_sets);
  memset(bell_sets, 0, sizeof bell_sets);
  if (fd >= 0) FD_SET(fd % FD_SETSIZE, &main_sets[fd / FD_SETSIZE]);
  if (bell_fd >= 0) FD_SET(bell_fd % FD_SETSIZE, &readers[bell_fd / FD_SETSIZE]);
  struct timeval limit = {ms / 1000, ms % 1000 * 1000};
  int count =
      select(highest + 1, readers, writing ? main_sets : NULL, NULL, ms < 0 ? NULL : &limit);
  if (count <= 0) return count;
  bool rung = bell_fd >= 0 && FD_ISSET(bell_fd % FD_SETSIZE, &readers[bell_fd / FD_SETSIZE]);
  return (rung ? TK_RUNG : 0) | (count > (int)rung ? TK_READY : 0);
}

#else

static int wait_for(int fd, bool writing, int bell_fd, tk_time deadline) {
  struct pollfd fds[] = {{fd, writing ? POLLOUT : POLLIN, 0}, {bell_fd, POLLIN, 0}};
  int count = poll(fds, 2, tk_ms_until(deadline));
  if (count <= 0) return count;
  return (fds[0].revents ? TK_READY : 0) | (fds[1].revents ? TK_RUNG : 0);
}

#endif

int tk_wait_readable(int fd, int bell_fd, tk_time deadline) {
  return wait_for(fd, false, bell_fd, deadline);
}

ptrdiff_t tk_write_all(int fd, const char *bytes, size_t length, tk_time deadline) {
  size_t done = 0;
  while (done < length) {
    int ready = wait_for(fd, true, -1, deadline);
    if (ready == 0) break;
    ssize_t written = ready < 0 ? -1 : write(fd, bytes + done, length - done);
    if (written < 0 && errno != EINTR && errno != EAGAIN) return -errno;
    if (written < 0 && tk_now() > deadline) break;
    if (written > 0) done += (size_t)written;
  }
  return (ptrdiff_t)done;
}
