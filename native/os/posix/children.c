// Lists this process's children, with only the calls that a signal handler may make.
#include "posix.h"
#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/// Where children cannot be listed, all of them count as one.
static size_t list_as_one(int *ids) {
  siginfo_t child;
  ids[0] = getpid();
  return waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0;
}

#ifdef __linux__

#include <sys/syscall.h>

int tk_thread_id(void) {
  return (int)syscall(SYS_gettid);
}

static int open_list(int thread) {
  static const char folder[] = "/proc/self/task/";
  char path[48] = "", *start = path + 32;
  memcpy(start, "/children", sizeof "/children");
  for (; thread; thread /= 10) *--start = (char)('0' + thread % 10);
  start -= sizeof folder - 1;
  memcpy(start, folder, sizeof folder - 1);
  return open(start, O_RDONLY | O_CLOEXEC);
}

static size_t list(int lender, int *ids, size_t most) {
  int fd = open_list(lender), id = 0;
  if (fd < 0) return list_as_one(ids);
  size_t count = 0;
  char text[256];
  // Each number is followed by a space.
  for (ssize_t length; (length = read(fd, text, sizeof text)) > 0;) {
    for (ssize_t i = 0; i < length && count < most; i++) {
      if (text[i] == ' ') ids[count++] = id;
      id = text[i] == ' ' ? 0 : id * 10 + (text[i] - '0');
    }
  }
  close(fd);
  return count;
}

#else

int tk_thread_id(void) {
  return 0;
}

#ifdef __APPLE__
#include <libproc.h>
#endif

static size_t list(int lender, int *ids, size_t most) {
  (void)lender;
#ifdef __APPLE__
  int count = proc_listchildpids(getpid(), ids, (int)(most * sizeof *ids));
  if (count >= 0) return (size_t)count;
#endif
  (void)most;
  return list_as_one(ids);
}

#endif

size_t tk_children_list(int lender, int *ids, size_t most) {
  size_t count = list(lender, ids, most), kept = 0;
  for (size_t i = 0; i < count; i++) {
    // The driver's signals reach only our own job. macOS gives no group for a child that has died.
    pid_t group = getpgid(ids[i]);
    if (group < 0 || group == getpgrp()) ids[kept++] = ids[i];
  }
  return kept;
}
