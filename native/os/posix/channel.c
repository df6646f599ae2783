// Our own descriptors for the input that we were given.
#include "posix.h"
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

// O_NONBLOCK belongs to the open file, which stdout and the parent shell share. Opening the same
// thing again gives us a flag of our own, so a read cannot block even if another reader was faster.

static int reopen_terminal(int fd) {
  char path[256];
  if (tk_is_master(fd)) return -1;
  int twin = ttyname_r(fd, path, sizeof path) == 0 ? tk_open_device(path) : -1;
  // After su the device is another user's, and in a container its name may be missing.
  return twin < 0 && tk_is_controlling(fd) ? tk_open_device("/dev/tty") : twin;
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

int tk_channel_open(tk_channel **opened, int fd) {
  struct stat info;
  if (fstat(fd, &info) != 0) return errno;
  tk_channel *channel = malloc(sizeof *channel);
  if (!channel) return ENOMEM;
  *channel = (tk_channel){-1, -1, isatty(fd), S_ISSOCK(info.st_mode), false};
  if (channel->is_terminal) channel->fd = reopen_terminal(fd);
  channel->shares_flags = channel->is_terminal && channel->fd < 0;
  if (channel->fd < 0) channel->fd = fcntl(fd, F_DUPFD_CLOEXEC, 3);
  if (channel->fd < 0) {
    int error = errno;
    tk_channel_close(channel);
    return error;
  }
  // A reopened FIFO would not report writers that have already gone, so it is only for reading.
  if (S_ISFIFO(info.st_mode)) channel->read_fd = reopen_pipe(fd);
  if (channel->read_fd < 0) channel->read_fd = channel->fd;
  *opened = channel;
  return 0;
}

void tk_channel_close(tk_channel *channel) {
  if (channel->read_fd >= 0 && channel->read_fd != channel->fd) close(channel->read_fd);
  if (channel->fd >= 0) close(channel->fd);
  free(channel);
}

bool tk_channel_is_terminal(const tk_channel *channel) {
  return channel->is_terminal;
}

static ptrdiff_t or_errno(ssize_t count) {
  return count >= 0 ? count : errno == EINTR ? -EAGAIN : errno == ENXIO ? -EIO : -errno;
}

/// Others see the flag for the length of one call, which is better than a read that never returns.
static ptrdiff_t read_shared(int fd, uint8_t *bytes, size_t length) {
  int flags = fcntl(fd, F_GETFL);
  bool blocks = flags >= 0 && !(flags & O_NONBLOCK);
  if (blocks) fcntl(fd, F_SETFL, flags | O_NONBLOCK);
  ptrdiff_t count = or_errno(read(fd, bytes, length));
  if (blocks) fcntl(fd, F_SETFL, flags);
  return count;
}

ptrdiff_t tk_channel_read(tk_channel *channel, uint8_t *bytes, size_t length) {
  if (channel->shares_flags) return read_shared(channel->fd, bytes, length);
  return or_errno(channel->is_socket ? recv(channel->read_fd, bytes, length, MSG_DONTWAIT)
                                     : read(channel->read_fd, bytes, length));
}

ptrdiff_t tk_channel_write(tk_channel *channel, const char *bytes, size_t length,
                           tk_time deadline) {
  return tk_write_all(channel->fd, bytes, length, deadline);
}

int tk_wait(tk_channel *channel, tk_bell *bell, tk_time deadline) {
  int result = tk_wait_readable(channel ? channel->fd : -1, bell ? bell->read_fd : -1, deadline);
  if (result < 0) return -errno;
  if (!(result & TK_RUNG)) return result;
  uint64_t rings[32];
  ptrdiff_t count = or_errno(read(bell->read_fd, rings, sizeof rings));
  return count < 0 && count != -EAGAIN ? (int)count : result;
}
