#include "device.h"
#include "registry.h"
#include "restore.h"
#include "setup.h"
#include <errno.h>
#include <stdlib.h>

static void discard(tk_device *device) {
  tk_registry_remove(device);
  tk_bell_close(device->bell);
  tk_channel_close(device->channel);
  free(device);
  if (!tk_devices) tk_signals_watch(NULL);
}

/// A terminal that is still owed bytes must get them before any that are sent from now on.
static tk_device *reopen(tk_identity identity) {
  tk_devices_flush();
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  tk_device *device = tk_devices;
  while (device && (device->open || device->identity.id != identity.id)) device = device->next;
  if (device) device->open = true;
  tk_registry_unlock(&mask);
  return device;
}

int tk_device_open(tk_device **opened, tk_channel *channel, tk_identity identity) {
  *opened = reopen(identity);
  tk_device *device = *opened ? NULL : calloc(1, sizeof *device);
  int error = *opened ? 0 : device ? tk_bell_open(&device->bell) : ENOMEM;
  if (*opened || error) {
    free(device);
    tk_channel_close(channel);
    return error;
  }
  device->channel = channel;
  device->identity = identity;
  device->erase = device->interrupt = -1;
  device->open = true;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  tk_registry_add(device);
  tk_registry_unlock(&mask);
  *opened = device;
  return 0;
}

void tk_device_close(tk_device *device) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  device->open = false;
  device->requested = false;
  if (!device->output.behind) discard(device);
  tk_registry_unlock(&mask);
}

bool tk_devices_flush(void) {
  bool behind = false;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  for (tk_device *device = tk_devices, *next; device; device = next) {
    next = device->next;
    if (!tk_output_flush(&device->output, device->channel))
      behind = true;
    else if (!device->open)
      discard(device);
  }
  tk_registry_unlock(&mask);
  return behind;
}

int tk_device_request(tk_device *device, const tk_request *request, bool afresh) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  // A pager had the terminal, and the program now has to draw over it.
  bool regains = device->requested && !device->ours && !request->yields_to_pager &&
                 tk_device_has_pager(device);
  device->request = *request;
  device->requested = true;
  if (afresh) device->disturbed = device->held;
  int error = tk_device_set_up(device);
  if (regains) tk_device_announce_resumption(device);
  tk_registry_unlock(&mask);
  return error;
}

bool tk_device_release(tk_device *device, bool keeps_saved, tk_sink sink) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  device->keeps_saved = keeps_saved && (device->keeps_saved || device->style);
  device->requested = false;
  bool unanswered = tk_device_restore(device, sink);
  tk_registry_unlock(&mask);
  return unanswered;
}

bool tk_device_refresh(tk_device *device) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  device->needs_refresh = false;
  bool is_ours = device->ours && (!device->style || tk_device_settings_are_ours(device));
  if (is_ours) tk_output_repeat(&device->output, device->channel);
  tk_registry_unlock(&mask);
  return is_ours;
}

void tk_device_await_replies(tk_device *device, tk_sink sink) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  if (device->ours && tk_device_gives_bytes(device))
    tk_replies_drain(&device->replies, device->channel, false, sink);
  tk_registry_unlock(&mask);
}

void tk_device_take_repeat(tk_device *device, tk_sink sink) {
  device->in_read = true;
  if (device->ours) tk_replies_take_repeat(&device->replies, device->channel, sink);
  device->in_read = false;
}

void tk_device_note_open_paste(tk_device *device) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  device->reporting |= device->held && (device->modes & TK_MODE_PASTE);
  tk_registry_unlock(&mask);
}

void tk_device_note_user_settings(tk_device *device) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  if (device->style && device->ours) {
    // What we saved was that reader's raw mode, unless we had the terminal before it did.
    device->keeps_saved = tk_settings_driver(&device->saved).edits_lines;
    device->style = 0;
    tk_device_set_up(device);
  }
  tk_registry_unlock(&mask);
}

void tk_device_set_finder(tk_device *device, tk_finder finder) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  tk_device_apply_finder(device, finder);
  tk_registry_unlock(&mask);
}

bool tk_device_has_our_settings(tk_device *device) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  bool same = tk_device_settings_are_ours(device);
  tk_registry_unlock(&mask);
  return same;
}

bool tk_device_write(tk_device *device, const char *bytes, size_t length, int replies) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  bool may_write = device->requested ? device->ours : !tk_device_in_background(device);
  // They are counted first, as the thread may read one before the write returns.
  if (replies) tk_replies_expect(&device->replies, replies);
  bool written = may_write && tk_output_write(&device->output, device->channel, bytes, length);
  if (replies && !written) tk_replies_expect(&device->replies, -replies);
  tk_registry_unlock(&mask);
  return written;
}

tk_access tk_device_access(tk_device *device) {
  if (device->ours) return TK_MAY_READ;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  bool background = device->requested && tk_device_in_background(device);
  if (device->requested && !device->ours && !background) tk_device_resume(device);
  tk_registry_unlock(&mask);
  return device->ours ? TK_MAY_READ : background ? TK_IN_BACKGROUND : TK_ANOTHER_READS;
}

/// After a read failed with EIO: true if that was job control, and not a hang-up.
static bool was_displaced(tk_device *device) {
  if (!device->identity.controlling || tk_job_place(device->channel) == TK_NO_JOB) return false;
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  device->ours = false;
  device->disturbed = device->held;
  tk_registry_unlock(&mask);
  tk_sleep(1);
  return true;
}

/// After a read gave nothing: true if that was a Ctrl+D under another program's settings.
/// A hang-up differs in that it stays ready to be read.
static bool was_anothers_end(tk_device *device) {
  bool reads_bytes = device->style && !(device->style & TK_STYLE_LINES);
  tk_settings now;
  return reads_bytes && tk_settings_get(device->channel, &now) == 0 &&
         (tk_wait(device->channel, NULL, 0) == 0 || tk_terminal_unread(device->channel) > 0);
}

ptrdiff_t tk_device_read(tk_device *device, uint8_t *bytes, size_t length, size_t *cooked) {
  // Raised before we look, so that whoever takes the terminal away either is seen or waits.
  device->in_read = true;
  ptrdiff_t count = device->ours ? tk_channel_read(device->channel, bytes, length) : -EAGAIN;
  *cooked = 0;
  if (count > 0) {
    tk_replies_watch(&device->replies, bytes, (size_t)count);
    *cooked = (size_t)tk_earlier(device->cooked, count);
    if (*cooked) device->cooked -= (int)*cooked;
  }
  device->in_read = false;
  if (count == 0) return was_anothers_end(device) ? -EAGAIN : 0;
  return count != -EIO ? count : was_displaced(device) ? -EAGAIN : 0;
}
