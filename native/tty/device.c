#include "device.h"
#include "modes.h"
#include "settings.h"
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  WRITE_LIMIT_MS = 500,
  // Longer than nearly any round trip: giving up too early sends our own reply to the shell.
  DRAIN_LIMIT_MS = 500,
  SILENT_DRAIN_LIMIT_MS = 20,
};

void tk_device_identify(tk_device *device, int fd) {
  memset(device, 0, sizeof *device);
  device->controlling = tcgetsid(fd) == getsid(0);
  // /dev/tty and a pseudo-terminal's master have device numbers other than their terminal's.
  if (device->controlling) return;
#ifdef TIOCGDEV
  unsigned int number;
  if (ioctl(fd, TIOCGDEV, &number) == 0) device->id = number;
#endif
  struct stat info;
  if (!device->id && fstat(fd, &info) == 0) device->id = (uint64_t)info.st_rdev;
}

bool tk_device_in_background(const tk_device *device, int fd) {
  pid_t foreground = device->controlling ? tcgetpgrp(fd) : -1;
  return foreground > 0 && foreground != getpgrp();
}

bool tk_device_write(tk_device *device, int fd, const char *bytes, size_t length) {
  if (length == 0) return true;
  tk_time deadline = tk_after(tk_now(), device->stalled ? 0 : WRITE_LIMIT_MS);
  device->stalled = !tk_write_all(fd, bytes, length, deadline);
  return !device->stalled;
}

static size_t put(char *out, const char *text) {
  size_t length = strlen(text);
  memcpy(out, text, length);
  return length;
}

static void switch_to(tk_device *device, int fd, const tk_setup *setup) {
  char bytes[TK_MAX_TRANSITION + 2 * TK_MAX_KEYPAD_STRING];
  const tk_setup *current = &device->current;
  bool keypad_changes = strcmp(current->keypad_on, setup->keypad_on) != 0;
  size_t length = tk_modes_transition(current->modes, setup->modes, bytes);
  if (keypad_changes) length += put(bytes + length, current->keypad_off);
  if (keypad_changes) length += put(bytes + length, setup->keypad_on);
  tk_device_write(device, fd, bytes, length);
  device->current = *setup;
  if (tk_modes_report(setup->modes)) device->reporting = true;
}

static const tk_setup nothing;

int tk_device_apply(tk_device *device, int fd, const tk_setup *setup) {
  if (tk_device_in_background(device, fd)) {
    device->disturbed = device->held;
    device->ours = false;
    return 0;
  }
  int error = 0;
  if (!device->held) {
    memset(&device->saved, 0, sizeof device->saved);
    if (tcgetattr(fd, &device->saved) != 0) error = errno;
    device->applied = device->saved;
    device->held = !error;
  }
  if (!error && (setup->style != device->current.style || (device->disturbed && setup->style))) {
    device->applied = device->saved;
    tk_apply_style(setup->style, &device->applied);
    error = tk_set_settings(fd, &device->applied);
  }
  if (!error) {
    // Off first, so that the kitty stack does not grow.
    if (device->disturbed) switch_to(device, fd, &nothing);
    switch_to(device, fd, setup);
  }
  device->disturbed = false;
  device->ours = true; // even after an error: reading is how a hang-up is found
  return error;
}

static int drain(tk_device *device, int fd, int replies, tk_sink sink) {
  bool ask = device->reporting && !device->silent;
  if (!ask && !replies) {
    if (device->reporting) tk_drain(fd, 1, false, tk_after(tk_now(), SILENT_DRAIN_LIMIT_MS), sink);
    return 0;
  }
  if (ask && !tk_device_write(device, fd, TK_DA1_REQUEST, sizeof TK_DA1_REQUEST - 1)) ask = false;
  int limit = device->silent || device->stalled ? SILENT_DRAIN_LIMIT_MS : DRAIN_LIMIT_MS;
  int missing = tk_drain(fd, replies + ask, ask, tk_after(tk_now(), limit), sink);
  device->silent = missing > 0;
  return missing > ask ? missing - ask : 0;
}

int tk_device_restore(tk_device *device, int fd, int replies, tk_sink sink) {
  device->ours = false;
  if (!device->held) return replies;
  struct termios now = device->applied;
  bool alive = tcgetattr(fd, &now) == 0, background = tk_device_in_background(device, fd);
  bool styled = device->current.style;

  switch_to(device, fd, &nothing);
  // A line at a time, a reply would be echoed and could not be read.
  if (alive && !background && !(now.c_lflag & ICANON)) replies = drain(device, fd, replies, sink);
  // From the background, undo only settings that are still ours.
  if (styled && (!background || tk_same_settings(&now, &device->applied)))
    tk_set_settings(fd, &device->saved);
  device->held = device->disturbed = device->reporting = false;
  return replies;
}
