#include "speed.h"
#include <errno.h>
#include <sys/ioctl.h>

#ifdef __linux__

// This header has the kernel's termios2, and cannot be used beside <termios.h>.
#include <asm/termbits.h>

// musl's headers lack TCGETS2 and TCSETS2, and its ioctl takes the request as an int.
#ifdef TCGETS2
#define GET_TERMIOS2 TCGETS2
#define SET_TERMIOS2 TCSETS2
#else
#define GET_TERMIOS2 (int)_IOR('T', 0x2a, struct termios2)
#define SET_TERMIOS2 (int)_IOW('T', 0x2b, struct termios2)
#endif

int tk_speed_get(int fd, uint32_t *rate) {
  struct termios2 settings;
  if (ioctl(fd, GET_TERMIOS2, &settings) != 0) return errno;
  *rate = settings.c_ospeed;
  return 0;
}

int tk_speed_set(int fd, uint32_t rate) {
  struct termios2 settings;
  if (ioctl(fd, GET_TERMIOS2, &settings) != 0) return errno;
  // With no bits in CIBAUD, the input speed follows the output speed.
  settings.c_cflag = (settings.c_cflag & ~(tcflag_t)(CBAUD | CIBAUD)) | BOTHER;
  settings.c_ispeed = settings.c_ospeed = rate;
  return ioctl(fd, SET_TERMIOS2, &settings) == 0 ? 0 : errno;
}

#else

#include <termios.h>

// On macOS and the BSDs, a speed's constant is the speed itself.
int tk_speed_get(int fd, uint32_t *rate) {
  struct termios settings;
  if (tcgetattr(fd, &settings) != 0) return errno;
  *rate = (uint32_t)cfgetospeed(&settings);
  return 0;
}

int tk_speed_set(int fd, uint32_t rate) {
#ifdef __APPLE__
  // This is IOSSIOSPEED of <IOKit/serial/ioss.h>. A pseudo-terminal lacks it, and takes any speed.
  speed_t speed = rate;
  if (ioctl(fd, _IOW('T', 2, speed_t), &speed) == 0) return 0;
#endif
  struct termios settings;
  bool is_set = tcgetattr(fd, &settings) == 0 && cfsetspeed(&settings, rate) == 0 &&
                tcsetattr(fd, TCSANOW, &settings) == 0;
  return is_set ? 0 : errno;
}

#endif
