#include "lease.h"
#include "settings.h"
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HANDLER_PATIENCE_MS = 3000, READ_PATIENCE_MS = 50 };

static tk_lease *leases; // newest first
static pid_t owner;      // a forked child must leave the terminal alone
static bool stopped_ourselves;

// A signal handler cannot take a mutex. It can take this, as every holder has signals blocked.
static atomic_flag busy = ATOMIC_FLAG_INIT;

/// Handlers give up in the end, for the case of a crash while the lock is held.
static bool lock_within(sigset_t *mask, int patience_ms) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, mask);
  for (tk_time deadline = tk_after(tk_now(), patience_ms); atomic_flag_test_and_set(&busy);) {
    if (tk_now() > deadline) {
      pthread_sigmask(SIG_SETMASK, mask, NULL);
      return false;
    }
    tk_sleep(1);
  }
  return true;
}

static void lock(sigset_t *mask) {
  lock_within(mask, -1);
}

static void unlock(const sigset_t *mask) {
  atomic_flag_clear(&busy);
  pthread_sigmask(SIG_SETMASK, mask, NULL);
}

static bool lock_in_handler(sigset_t *mask) {
  if (!lock_within(mask, HANDLER_PATIENCE_MS)) return false;
  if (getpid() == owner) return true;
  unlock(mask);
  return false;
}

static void announce(tk_lease *lease, atomic_bool *news) {
  *news = true;
  // A full pipe has already woken the reader.
  if (write(lease->wake_fd, "", 1) < 0) return;
}

/// Modes add up; termios and the keypad follow the newest lease that cares.
static bool combine(const tk_device *device, tk_setup *setup) {
  bool any = false;
  memset(setup, 0, sizeof *setup);
  for (const tk_lease *lease = leases; lease; lease = lease->next) {
    if (lease->device != device || !lease->started) continue;
    any = true;
    setup->modes |= lease->setup.modes;
    if (!setup->style) setup->style = lease->setup.style;
    if (setup->keypad_on[0]) continue;
    memcpy(setup->keypad_on, lease->setup.keypad_on, TK_MAX_KEYPAD_STRING);
    memcpy(setup->keypad_off, lease->setup.keypad_off, TK_MAX_KEYPAD_STRING);
  }
  return any;
}

static void restore(tk_lease *via, tk_sink sink) {
  via->device->ours = false;
  tk_time deadline = tk_after(tk_now(), READ_PATIENCE_MS);
  for (const tk_lease *lease = leases; lease; lease = lease->next)
    while (lease->device == via->device && lease->reading && tk_now() < deadline) tk_sleep(1);
  int missing = tk_device_restore(via->device, via->fd, via->replies_due, sink);
  // Replies that went to a sink are counted when they are decoded.
  if (!sink.keep || missing) via->replies_due = 0;
}

static int settle(tk_lease *via, tk_sink sink) {
  tk_setup setup;
  if (combine(via->device, &setup)) return tk_device_apply(via->device, via->fd, &setup);
  restore(via, sink);
  return 0;
}

/// Sets the terminal up again, and tells its readers whether or not that worked.
static void resume(tk_lease *via) {
  settle(via, (tk_sink){0});
  for (tk_lease *lease = leases; lease; lease = lease->next)
    if (lease->device == via->device && lease->started) announce(lease, &lease->resumed);
}

static tk_device *shared_device(const tk_device *like, const tk_lease *except) {
  for (const tk_lease *lease = leases; lease; lease = lease->next)
    if (lease != except && lease->device->id == like->id) return lease->device;
  return NULL;
}

int tk_lease_open(tk_lease *lease, int fd, int wake_fd, bool restore_on_exit) {
  tk_device *fresh = malloc(sizeof *fresh);
  if (!fresh) return ENOMEM;
  tk_device_identify(fresh, fd);
  *lease = (tk_lease){.fd = fd, .wake_fd = wake_fd, .restore_on_exit = restore_on_exit};

  sigset_t mask;
  lock(&mask);
  tk_device *shared = shared_device(fresh, NULL);
  lease->device = shared ? shared : fresh;
  lease->next = leases;
  leases = lease;
  owner = getpid();
  unlock(&mask);
  if (shared) free(fresh);
  return 0;
}

void tk_lease_close(tk_lease *lease) {
  sigset_t mask;
  lock(&mask);
  tk_lease **link = &leases;
  while (*link != lease) link = &(*link)->next;
  *link = lease->next;
  bool last = !shared_device(lease->device, lease);
  unlock(&mask);
  if (last) free(lease->device);
  lease->device = NULL;
}

int tk_lease_start(tk_lease *lease, const tk_setup *setup) {
  sigset_t mask;
  lock(&mask);
  lease->setup = *setup;
  lease->started = true;
  int error = settle(lease, (tk_sink){0});
  unlock(&mask);
  return error;
}

void tk_lease_stop(tk_lease *lease, tk_sink sink) {
  sigset_t mask;
  lock(&mask);
  if (atomic_exchange(&lease->started, false)) settle(lease, sink);
  unlock(&mask);
}

bool tk_lease_write(tk_lease *lease, const char *bytes, size_t length) {
  sigset_t mask;
  lock(&mask);
  bool written = lease->started && lease->device->ours &&
                 tk_device_write(lease->device, lease->fd, bytes, length);
  unlock(&mask);
  return written;
}

static bool may_read(const tk_lease *lease) {
  return lease->started && lease->device->ours;
}

bool tk_lease_claim(tk_lease *lease) {
  if (may_read(lease)) return true;
  sigset_t mask;
  lock(&mask);
  if (lease->started && !lease->device->ours && !tk_device_in_background(lease->device, lease->fd))
    resume(lease);
  unlock(&mask);
  return may_read(lease);
}

bool tk_lease_begin_read(tk_lease *lease) {
  lease->reading = true;
  if (may_read(lease)) return true;
  lease->reading = false;
  return false;
}

void tk_lease_end_read(tk_lease *lease) {
  lease->reading = false;
}

bool tk_lease_was_displaced(tk_lease *lease) {
  if (!lease->device->controlling || tcgetpgrp(lease->fd) <= 0) return false;
  sigset_t mask;
  lock(&mask);
  lease->device->ours = false;
  lease->device->disturbed = lease->device->held;
  unlock(&mask);
  return true;
}

void tk_with_leases(void (*action)(bool any, int argument), int argument) {
  sigset_t mask;
  lock(&mask);
  action(leases != NULL, argument);
  unlock(&mask);
}

void tk_leases_restore_for_exit(void) {
  sigset_t mask;
  if (!lock_in_handler(&mask)) return;
  for (tk_lease *lease = leases; lease; lease = lease->next)
    if (lease->restore_on_exit && atomic_exchange(&lease->started, false))
      settle(lease, (tk_sink){0});
  unlock(&mask);
}

void tk_leases_suspend(void (*stop_process)(void)) {
  sigset_t mask;
  bool locked = lock_in_handler(&mask);
  for (tk_lease *lease = locked ? leases : NULL; lease; lease = lease->next)
    if (lease->started) restore(lease, (tk_sink){0});
  stop_process();
  if (!locked) return;
  stopped_ourselves = true;
  for (tk_lease *lease = leases; lease; lease = lease->next)
    if (lease->started && !lease->device->ours) resume(lease);
  unlock(&mask);
}

/// The SIGCONT that ends our own suspension finds the terminal already set up.
static bool needs_setting_up(const tk_lease *lease) {
  struct termios now = lease->device->applied;
  return !stopped_ourselves || tcgetattr(lease->fd, &now) != 0 ||
         !tk_same_settings(&now, &lease->device->applied);
}

void tk_leases_continued(void) {
  sigset_t mask;
  if (!lock_in_handler(&mask)) return;
  for (tk_lease *lease = leases; lease; lease = lease->next)
    if (lease->started && needs_setting_up(lease)) lease->device->disturbed = lease->device->held;
  for (tk_lease *lease = leases; lease; lease = lease->next)
    if (lease->started && (lease->device->disturbed || !lease->device->ours)) resume(lease);
  stopped_ourselves = false;
  unlock(&mask);
}

void tk_leases_resized(void) {
  sigset_t mask;
  if (!lock_in_handler(&mask)) return;
  for (tk_lease *lease = leases; lease; lease = lease->next)
    if (lease->started) announce(lease, &lease->resized);
  unlock(&mask);
}
