#include "notices.h"
#include "queue.h"

void tk_notices_begin(tk_reader *reader) {
  const tk_device *device = reader->input->device;
  if (!device) return;
  reader->resumptions = device->resumptions;
  reader->resizes = device->resizes - 1;
  reader->expects_repeats = false;
}

void tk_notices_begin_resizes(tk_reader *reader) {
  tk_terminal_size(reader->input->channel, &reader->size);
  reader->size_comes_in_band = reader->expects_repeats = false;
}

bool tk_notices_are_due(tk_reader *reader) {
  const tk_input *input = reader->input;
  const tk_device *device = input->device;
  if (!device || !device->ours || reader->role != TK_ROLE_ACTIVE) return false;
  int resumptions = device->resumptions, resizes = device->resizes;
  if (reader->resumptions != resumptions) reader->notices |= TK_NOTICE_RESUMED;
  if (reader->resizes != resizes && !reader->resized && (reader->modes & TK_MODE_RESIZE_SIGNAL)) {
    reader->resized = true;
    reader->resized_at = input->queue.dropped + tk_queue_length(input);
  }
  reader->resumptions = resumptions;
  reader->resizes = resizes;
  return reader->notices || reader->resized || device->needs_refresh;
}

/// On the program's own thread, so that our bytes cannot land in the middle of a write of its own.
static void refresh(tk_reader *reader) {
  tk_device *device = reader->input->device;
  if (!device->needs_refresh || !tk_device_refresh(device)) return;
  reader->notices |= TK_NOTICE_REFRESHED;
  reader->input->lead->expects_repeats = true;
}

void tk_notices_note_report(tk_reader *lead, tk_event *report) {
  bool is_repeat = false;
  if (report->type == TK_TYPE_FOCUS && (lead->modes & TK_MODE_FOCUS)) {
    is_repeat = lead->lacks_focus == !report->value;
    lead->lacks_focus = !report->value;
  } else if (report->type == TK_TYPE_RESIZE && (lead->modes & TK_MODE_RESIZE_REPORTS)) {
    is_repeat = memcmp(&lead->size, &report->size, sizeof lead->size) == 0;
    memcpy(&lead->size, &report->size, sizeof lead->size);
    lead->size_comes_in_band = true;
  }
  if (is_repeat && lead->expects_repeats) report->type = TK_TYPE_SWALLOWED;
}

bool tk_notices_take_resize(tk_reader *reader, tk_event *event) {
  const tk_input *input = reader->input;
  if (!tk_notices_are_due(reader)) return false;
  refresh(reader);
  if (!reader->resized ||
      (tk_reader_has_queue(reader) && input->queue.dropped < reader->resized_at))
    return false;
  reader->resized = false;
  tk_size size;
  if (!(reader->modes & TK_MODE_RESIZE_SIGNAL) || reader->size_comes_in_band ||
      !tk_terminal_size(input->channel, &size) || memcmp(&size, &reader->size, sizeof size) == 0)
    return false;
  reader->size = size;
  tk_event_set(event, TK_TYPE_RESIZE, 0, 0);
  memcpy(&event->size, &size, sizeof size);
  return true;
}
