#include "handover.h"
#include "intake.h"
#include "thread.h"
#include <errno.h>
#include <string.h>

// A thread that takes longer to make stdin rest is busy, and so reads nothing either.
enum { STDIN_PATIENCE_MS = 100 };

/// Returns false if nobody asks for anything.
static bool add_up(const tk_input *input, tk_request *request) {
  bool any = false;
  memset(request, 0, sizeof *request);
  if (input->lead) request->setup.style = input->lead->setup->style;
  for (const tk_reader *reader = input->readers; reader; reader = reader->next) {
    if (reader->kind != TK_KIND_INSTANCE || reader->role == TK_ROLE_RESTS) continue;
    any = true;
    if (reader->role == TK_ROLE_ASKS) continue;
    tk_setup setup = *reader->setup;
    // A pager down the pipeline sets the keypad too. Only curses cannot do without it.
    if (input->identity.output_piped && reader->rules.dialect != TK_DIALECT_CURSES)
      memset(&setup.keypad, 0, sizeof setup.keypad);
    tk_setup_add(&request->setup, &setup);
    if (!reader->restore_on_exit) tk_setup_add(&request->lasting, &setup);
    request->lasts |= !reader->restore_on_exit;
  }
  if (request->setup.style) request->setup.style |= tk_modes_style(request->setup.modes);
  request->yields_to_pager = !input->current;
  return any;
}

/// The terminal speaks by the modes of all its instances.
static void expect_reports(tk_input *input) {
  static const struct {
    int modes, expect;
  } reports[] = {
      {TK_MODE_MOUSE_SGR, TK_EXPECT_MOUSE},   {TK_MODE_PASTE, TK_EXPECT_PASTE},
      {TK_MODE_FOCUS, TK_EXPECT_FOCUS},       {TK_MODE_RESIZE_REPORTS, TK_EXPECT_RESIZE},
      {TK_MODE_ENCODED_KEYS, TK_EXPECT_KEYS}, {TK_MODE_COLOR_SCHEME, TK_EXPECT_COLOR_SCHEME},
  };
  int modes = 0;
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (reader->started) modes |= reader->modes;
  tk_rules *rules = &input->decoder.rules;
  rules->mouse_pixels = modes & TK_MODE_MOUSE_PIXELS;
  rules->kitty = modes & TK_MODE_KITTY;
  rules->expects &= TK_EXPECT_REPLIES;
  for (size_t i = 0; i < TK_COUNT(reports); i++)
    if (modes & reports[i].modes) rules->expects |= reports[i].expect;
}

/// The next reader may be stdin, or on another thread, and would take those replies for input.
static bool strands_replies(const tk_input *input) {
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (!tk_reader_may_ask(reader) && tk_reader_awaits_reply(reader)) return true;
  return false;
}

/// Until its thread has acted on the election, stdin would take the replies to our questions.
static tk_reader *late_stdin(const tk_input *input) {
  tk_reader *reader = input->readers;
  while (reader && !(reader->may_be_reading && reader->role != TK_ROLE_ACTIVE))
    reader = reader->next;
  return reader;
}

static void await_stdin(const tk_reader *caller) {
  tk_input *input = caller->input;
  tk_reader *late;
  for (int tries = 0; (late = late_stdin(input)) && late->thread != caller->thread; tries++) {
    if (tries == 0) tk_thread_wake(input);
    if (tries >= STDIN_PATIENCE_MS) late->may_be_reading = false;
    tk_mutex_unlock(&input->lock);
    tk_sleep(1);
    tk_mutex_lock(&input->lock);
  }
}

void tk_settling_collect_replies(tk_input *input) {
  tk_intake_collect(input);
  if (input->device && input->device->replies.due)
    tk_device_await_replies(input->device, tk_input_sink(input));
}

bool tk_settling_is_done(const tk_input *input) {
  return input->device->requested && !late_stdin(input);
}

tk_settled tk_settling_apply(const tk_reader *caller, bool afresh) {
  tk_input *input = caller->input;
  await_stdin(caller);
  tk_intake_collect(input);
  tk_settled settled = {0};
  tk_device *device = input->device;
  tk_request request;
  tk_sink sink = tk_input_sink(input);
  bool stdin_reads = input->current && !input->lead;
  if (input->lead) expect_reports(input);
  if (device && add_up(input, &request)) {
    if (strands_replies(input)) tk_settling_collect_replies(input);
    settled.error = tk_device_request(device, &request, afresh);
  } else if (device) {
    if (input->step == TK_STEP_IN_PASTE) tk_device_note_open_paste(device);
    bool will_return = false;
    for (const tk_reader *reader = input->readers; reader; reader = reader->next)
      will_return |= reader->started;
    settled.unanswered = tk_device_release(device, stdin_reads && will_return, sink);
  }
  // A terminal that has hung up is end of input, which reading will report.
  if (settled.error == EIO || settled.error == ENXIO) settled.error = 0;
  tk_thread_review(input);
  if (input->thread || tk_thread_has_roles_to_tell(input)) tk_thread_wake(input);
  return settled;
}
