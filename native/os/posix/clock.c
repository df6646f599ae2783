#include "../os.h"
#include <poll.h>
#include <time.h>

tk_time tk_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (tk_time)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

void tk_sleep(int ms) {
  poll(NULL, 0, ms);
}
