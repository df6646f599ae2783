// Line speeds in bits a second, also those that termios has no constant for. Async-signal-safe.
#ifndef TK_OS_POSIX_SPEED_H
#define TK_OS_POSIX_SPEED_H

#include "../os.h"

/// Each of these returns 0 or an errno. The speed is that of output.
int tk_speed_get(int fd, uint32_t *rate);
int tk_speed_set(int fd, uint32_t rate);

#endif
