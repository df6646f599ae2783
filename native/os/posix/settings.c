// The termios settings under which keys are read.
#include "posix.h"
#include "speed.h"
#include <errno.h>
#include <string.h>
#include <unistd.h>

// The last word of a tk_settings holds a speed that its termios cannot, or 0.
enum { OTHER_SPEED = sizeof(tk_settings) / sizeof(uint64_t) - 1 };
_Static_assert(sizeof(struct termios) <= OTHER_SPEED * sizeof(uint64_t),
               "tk_settings is too small");

// The driver's own state, and no setting: macOS raises PENDIN on each return to whole lines.
#define DRIVER_STATE ((tcflag_t)(PENDIN | FLUSHO))

void tk_termios_style(struct termios *settings, int style) {
  if (!style) return;
  settings->c_iflag &= ~(tcflag_t)(INLCR | IGNCR | ICRNL | ISTRIP);
  // With PENDIN, each later change would make macOS feed unread input through the driver again.
  settings->c_lflag &= ~(tcflag_t)(ICANON | ECHO | ECHONL | ISIG | PENDIN);
  if (style & TK_STYLE_INTERRUPT) settings->c_lflag |= ISIG;
  if (style & TK_STYLE_LINES) {
    settings->c_lflag |= ICANON;
    settings->c_iflag |= ICRNL;
  } else {
    settings->c_cc[VMIN] = 1;
    settings->c_cc[VTIME] = 0;
  }
  if (style & TK_STYLE_JOB_KEYS) return;
  settings->c_iflag &= ~(tcflag_t)IXON;
  settings->c_lflag &= ~(tcflag_t)IEXTEN;
  if (!(style & TK_STYLE_INTERRUPT)) return;
  settings->c_cc[VQUIT] = settings->c_cc[VSUSP] = _POSIX_VDISABLE;
#ifdef VDSUSP
  settings->c_cc[VDSUSP] = _POSIX_VDISABLE;
#endif
}

int tk_termios_set_when(int fd, int when, const struct termios *settings) {
  int error;
  do error = tcsetattr(fd, when, settings) == 0 ? 0 : errno;
  while (error == EINTR);
#ifdef __APPLE__
  // A serial driver refuses the very speed that tcgetattr gave, if IOSSIOSPEED had set it.
  struct termios usual = *settings, before;
  if (error != EINVAL || tcgetattr(fd, &before) != 0 || cfsetspeed(&usual, B9600) != 0 ||
      tcsetattr(fd, when, &usual) != 0)
    return error;
  if ((error = tk_speed_set(fd, (uint32_t)cfgetospeed(settings)))) tcsetattr(fd, TCSANOW, &before);
#endif
  return error;
}

int tk_termios_set(int fd, const struct termios *settings) {
  return tk_termios_set_when(fd, TCSANOW, settings);
}

static struct termios unpack(const tk_settings *settings) {
  struct termios unpacked;
  memcpy(&unpacked, settings, sizeof unpacked);
  return unpacked;
}

int tk_settings_get(const tk_channel *channel, tk_settings *settings) {
  struct termios now = {0};
  if (tcgetattr(channel->fd, &now) != 0) return errno;
  memcpy(settings, &now, sizeof now);
  uint32_t rate = 0;
#ifdef __linux__
  // CBAUDEX alone is the kernel's BOTHER, which says that the speed is kept elsewhere.
  if ((now.c_cflag & CBAUD) == CBAUDEX) tk_speed_get(channel->fd, &rate);
#endif
  settings->storage[OTHER_SPEED] = rate;
  return 0;
}

int tk_settings_set(tk_channel *channel, const tk_settings *settings) {
  struct termios wanted = unpack(settings);
  int error = tk_termios_set(channel->fd, &wanted);
  uint32_t rate = (uint32_t)settings->storage[OTHER_SPEED];
  return error || !rate ? error : tk_speed_set(channel->fd, rate);
}

void tk_settings_style(tk_settings *settings, int style) {
  struct termios styled = unpack(settings);
  tk_termios_style(&styled, style);
  memcpy(settings, &styled, sizeof styled);
}

bool tk_settings_same(const tk_settings *left_settings, const tk_settings *right_settings) {
  struct termios left = unpack(left_settings), right = unpack(right_settings);
  return left.c_iflag == right.c_iflag && left.c_oflag == right.c_oflag &&
         left.c_cflag == right.c_cflag && !((left.c_lflag ^ right.c_lflag) & ~DRIVER_STATE) &&
         memcmp(left.c_cc, right.c_cc, sizeof left.c_cc) == 0;
}

static int key_byte(cc_t byte) {
  return byte == _POSIX_VDISABLE ? -1 : byte;
}

tk_driver tk_settings_driver(const tk_settings *settings) {
  struct termios now = unpack(settings);
  return (tk_driver){.edits_lines = now.c_lflag & ICANON,
                     .interrupts = now.c_lflag & ISIG,
                     .translates_enter = now.c_iflag & ICRNL,
                     .erase = key_byte(now.c_cc[VERASE]),
                     .interrupt = key_byte(now.c_cc[VINTR])};
}
