#include "settings.h"
#include "../keys/constants.h"
#include <errno.h>
#include <string.h>
#include <unistd.h>

int tk_style_for_flags(int flags) {
  if (flags & TK_FLAG_NOTERMIOS) return 0;
  return flags & TK_FLAG_CTRLC ? TK_STYLE_MANAGED : TK_STYLE_MANAGED | TK_STYLE_INTERRUPT;
}

void tk_apply_style(int style, struct termios *settings) {
  if (!style) return;
  settings->c_iflag &= ~(tcflag_t)(INLCR | IGNCR | ICRNL | ISTRIP);
  settings->c_lflag &= ~(tcflag_t)(ICANON | ECHO | ECHONL | ISIG);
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

bool tk_same_settings(const struct termios *left, const struct termios *right) {
  return left->c_iflag == right->c_iflag && left->c_oflag == right->c_oflag &&
         left->c_cflag == right->c_cflag && left->c_lflag == right->c_lflag &&
         memcmp(left->c_cc, right->c_cc, sizeof left->c_cc) == 0;
}

int tk_set_settings(int fd, const struct termios *settings) {
  while (tcsetattr(fd, TCSANOW, settings) != 0)
    if (errno != EINTR) return errno;
  return 0;
}
