#include "win32.h"

// One record may have the largest count, but a stream of them earns only so many repeats each.
// Else a few bytes could ask for any number of events.
enum { MOST_DEBT = 0xffff, EARNED_BY_RECORD = 32 };

static void interpret(tk_win32 *win32, const tk_rules *rules, const tk_win32_record *record,
                      tk_event *event) {
  int32_t length = event->length;
  win32->debt = win32->debt > EARNED_BY_RECORD ? win32->debt - EARNED_BY_RECORD : 0;
  if (!tk_win32_key(rules, &win32->keyboard, record, event)) {
    tk_event_set(event, TK_TYPE_SWALLOWED, 0, 0);
    event->length = length;
  } else if (record->down && record->count > 1) {
    int32_t allowed = MOST_DEBT - win32->debt;
    win32->repeats = record->count - 1 < allowed ? record->count - 1 : allowed;
    win32->debt += win32->repeats;
    win32->repeated = *event;
    win32->repeated.length = 0;
    if (rules->kitty & TK_KITTY_ACTIONS) win32->repeated.flags |= TK_EVENT_REPEAT;
  }
}

tk_step tk_read_win32(tk_win32 *win32, const tk_scan *scan, tk_event *event) {
  tk_win32_record record;
  if (!tk_wrapped_has_begun(&win32->wrapped)) {
    if (tk_win32_read_record(scan->bytes, (size_t)event->length, &record) <= 0)
      return TK_STEP_EVENT;
    if (record.key != 0 || record.unit != TK_ESC || !record.down) {
      interpret(win32, scan->rules, &record, event);
      return TK_STEP_EVENT;
    }
  }
  tk_step step = tk_read_wrapped(&win32->wrapped, scan, event);
  // A console behind another wraps its records again.
  if (step == TK_STEP_EVENT && tk_may_be_win32(scan->rules, event) &&
      tk_win32_read_record(win32->wrapped.bytes, (size_t)event->body.length + 3, &record) > 0)
    interpret(win32, scan->rules, &record, event);
  return step;
}
