#include "source.h"
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

int tk_open_terminal(const char *path, bool nonblocking) {
  // O_NONBLOCK in any case: a serial line would otherwise wait here for its carrier.
  int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) return -1;
  if (!isatty(fd)) {
    close(fd);
    errno = ENOTTY;
    return -1;
  }
  if (!nonblocking) fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) & ~O_NONBLOCK);
  return fd;
}

static bool is_master(int fd) {
#if defined(TIOCGPTN)
  unsigned int number;
  return ioctl(fd, TIOCGPTN, &number) == 0;
#elif defined(TIOCPTYGNAME)
  char name[128];
  return ioctl(fd, TIOCPTYGNAME, name) == 0;
#else
  return true;
#endif
}

// O_NONBLOCK belongs to the open file, which stdout and the parent shell share. Opening the same
// thing again gives us a flag of our own, so a read cannot block even if another reader was faster.

static int reopen_terminal(int fd) {
  char path[256];
  if (is_master(fd) || ttyname_r(fd, path, sizeof path) != 0) return -1;
  return tk_open_terminal(path, true);
}

static int reopen_pipe(int fd) {
#ifdef __linux__
  char path[32];
  snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
  if ((fcntl(fd, F_GETFL) & O_ACCMODE) != O_WRONLY)
    return open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
#endif
  (void)fd;
  return -1;
}

static int open_wake_pipe(int fds[2]) {
#ifdef __linux__
  return pipe2(fds, O_NONBLOCK | O_CLOEXEC);
#else
  if (pipe(fds) != 0) return -1;
  for (int i = 0; i < 2; i++) {
    fcntl(fds[i], F_SETFL, O_NONBLOCK);
    fcntl(fds[i], F_SETFD, FD_CLOEXEC);
  }
  return 0;
#endif
}

int tk_source_open(tk_source *source, int fd) {
  *source = TK_NO_SOURCE;
  struct stat info;
  if (fstat(fd, &info) != 0) return errno;
  source->is_terminal = isatty(fd);
  source->is_socket = S_ISSOCK(info.st_mode);
  if (source->is_terminal) source->fd = reopen_terminal(fd);
  if (source->fd < 0) source->fd = fcntl(fd, F_DUPFD_CLOEXEC, 3);
  if (source->fd < 0 || open_wake_pipe(source->wake_fds) != 0) {
    int error = errno;
    tk_source_close(source);
    return error;
  }
  // A reopened FIFO would not report writers that have already gone, so it is only for reading.
  if (S_ISFIFO(info.st_mode)) source->read_fd = reopen_pipe(fd);
  if (source->read_fd < 0) source->read_fd = source->fd;
  return 0;
}

void tk_source_close(tk_source *source) {
  if (source->read_fd >= 0 && source->read_fd != source->fd) close(source->read_fd);
  if (source->fd >= 0) close(source->fd);
  for (int i = 0; i < 2; i++)
    if (source->wake_fds[i] >= 0) close(source->wake_fds[i]);
  *source = TK_NO_SOURCE;
}

ssize_t tk_source_read(const tk_source *source, uint8_t *bytes, size_t length) {
  return source->is_socket ? recv(source->read_fd, bytes, length, MSG_DONTWAIT)
                           : read(source->read_fd, bytes, length);
}

void tk_source_wake(const tk_source *source) {
  // A full pipe has already woken the reader.
  if (source->fd >= 0 && write(source->wake_fds[1], "", 1) < 0) return;
}

int tk_source_wait(const tk_source *source, bool for_input, tk_time deadline) {
  int result = tk_wait_readable(for_input ? source->fd : -1, source->wake_fds[0], deadline);
  char wakeups[256];
  if (result > 0 && (result & TK_WOKEN) && read(source->wake_fds[0], wakeups, sizeof wakeups) < 0)
    return tk_should_retry(errno) ? result : -1;
  return result;
}
