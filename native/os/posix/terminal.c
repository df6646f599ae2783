// Opening a terminal device, and what can be asked of one besides its settings.
#include "posix.h"
#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

int tk_open_device(const char *path) {
  // Without O_NONBLOCK, a serial line would wait here for its carrier.
  int fd;
  do fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
  while (fd < 0 && errno == EINTR);
  if (fd < 0 || isatty(fd)) return fd;
  close(fd);
  errno = ENOTTY;
  return -1;
}

int tk_terminal_open(const char *path) {
  int fd = tk_open_device(path ? path : "/dev/tty");
  if (fd < 0) return -errno;
  fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) & ~O_NONBLOCK);
  return fd;
}

void tk_terminal_close(int fd) {
  close(fd);
}

bool tk_is_controlling(int fd) {
  return tcgetsid(fd) == getsid(0);
}

bool tk_is_master(int fd) {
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

// /dev/tty has a device number other than its terminal's.
static uint64_t device_number(int fd) {
#ifdef TIOCGDEV
  unsigned int number;
  if (ioctl(fd, TIOCGDEV, &number) == 0) return number;
#endif
  struct stat info;
  return fstat(fd, &info) == 0 ? (uint64_t)info.st_rdev : UINT32_MAX;
}

static uint64_t id_of(int fd) {
  // A master gives what its terminal is sent, which is another input altogether.
  if (tk_is_master(fd)) return device_number(fd) | UINT64_C(1) << 40;
  return tk_is_controlling(fd) ? 0 : device_number(fd);
}

static uint64_t stamp_of(int fd) {
  struct stat info;
  if (fstat(fd, &info) != 0) return 0;
#ifdef __APPLE__
  // Each write changes a terminal's ctime there. But each new pseudo-terminal gets a new inode.
  return info.st_ino;
#else
  return (uint64_t)info.st_ctim.tv_sec * 1000000 + (uint64_t)info.st_ctim.tv_nsec / 1000;
#endif
}

tk_identity tk_terminal_identify(const tk_channel *channel) {
  tk_identity identity = {.id = id_of(channel->fd)};
  struct stat output;
  identity.controlling = identity.id == 0;
  identity.stamp = identity.controlling ? 0 : stamp_of(channel->fd);
  identity.is_stdin = isatty(STDIN_FILENO) && id_of(STDIN_FILENO) == identity.id;
  identity.output_piped =
      identity.controlling && fstat(STDOUT_FILENO, &output) == 0 && S_ISFIFO(output.st_mode);
  return identity;
}

bool tk_terminal_size(const tk_channel *channel, tk_size *size) {
  struct winsize window;
  if (ioctl(channel->fd, TIOCGWINSZ, &window) != 0) return false;
  *size = (tk_size){window.ws_row, window.ws_col, window.ws_xpixel, window.ws_ypixel};
  return true;
}

int tk_terminal_unread(const tk_channel *channel) {
  int count;
  return ioctl(channel->fd, FIONREAD, &count) == 0 ? count : 0;
}

void tk_terminal_drop_input(tk_channel *channel) {
  tcflush(channel->fd, TCIFLUSH);
}

void tk_terminal_restart_output(tk_channel *channel) {
  // On Linux, TCOON undoes only a TCOOFF.
  tcflow(channel->fd, TCOOFF);
  tcflow(channel->fd, TCOON);
}

bool tk_stdin_may_be_open(void) {
  return fcntl(STDIN_FILENO, F_GETFL) & O_NONBLOCK;
}
