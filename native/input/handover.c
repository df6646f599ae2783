#include "handover.h"
#include "../terminal/device.h"
#include "../terminal/overrides.h"
#include "intake.h"
#include "thread.h"
#include <errno.h>
#include <string.h>

// A thread that takes longer than this to stop stdin is busy, and so is not reading either.
enum { STDIN_PATIENCE_MS = 100 };

/// Returns false if nobody asks for anything.
static bool add_up(const tk_input *input, tk_request *request) {
  bool any = false;
  memset(request, 0, sizeof *request);
  if (input->plan.setter) request->setup.style = input->plan.setter->style;
  for (const tk_client *client = input->clients; client; client = client->next) {
    if (client->kind != TK_KIND_INSTANCE || client->verdict.role == TK_ROLE_RESTS) continue;
    any = true;
    if (client->verdict.role == TK_ROLE_ASKS) continue;
    tk_setup setup = *client->setup;
    // A pager down the pipeline sets the keypad too. Only curses cannot do without it.
    if (input->identity.output_piped && client->rules.dialect != TK_DIALECT_CURSES)
      memset(&setup.keypad, 0, sizeof setup.keypad);
    tk_setup_add(&request->setup, &setup);
    if (!client->restore_on_exit) tk_setup_add(&request->lasting, &setup);
    request->lasts |= !client->restore_on_exit;
  }
  if (request->setup.style) request->setup.style |= tk_modes_style(request->setup.modes);
  request->yields_to_pager = !input->plan.chosen;
  return any;
}

/// The decoder has to expect the reports of every instance's modes, whichever of them reads.
static void expect_reports(tk_input *input) {
  static const struct {
    int modes, expect;
  } reports[] = {
      {TK_MODE_MOUSE_SGR, TK_EXPECT_MOUSE},   {TK_MODE_PASTE, TK_EXPECT_PASTE},
      {TK_MODE_FOCUS, TK_EXPECT_FOCUS},       {TK_MODE_RESIZE_REPORTS, TK_EXPECT_RESIZE},
      {TK_MODE_ENCODED_KEYS, TK_EXPECT_KEYS}, {TK_MODE_COLOR_SCHEME, TK_EXPECT_COLOR_SCHEME},
  };
  int modes = 0;
  for (const tk_client *client = input->clients; client; client = client->next)
    if (client->started) modes |= client->modes;
  tk_rules *rules = &input->decoder.rules;
  rules->mouse_pixels = modes & TK_MODE_MOUSE_PIXELS;
  rules->mouse_utf8 = modes & TK_MODE_MOUSE_UTF8;
  rules->kitty = modes & TK_MODE_KITTY;
  rules->expects &= TK_EXPECT_REPLIES;
  for (size_t i = 0; i < TK_COUNT(reports); i++)
    if (modes & reports[i].modes) rules->expects |= reports[i].expect;
}

/// Until its own thread has stopped it, stdin would take the replies to our queries.
static void await_stdin(const tk_client *caller) {
  tk_input *input = caller->input;
  tk_client *late;
  for (int tries = 0; (late = input->plan.late_stdin) && late->thread != caller->thread; tries++) {
    if (tries >= STDIN_PATIENCE_MS) late->may_be_reading = false;
    tk_client_unlock(caller);
    tk_sleep(1);
    tk_client_lock(caller);
  }
}

void tk_collect_replies(tk_input *input) {
  tk_intake_collect(input);
  if (input->device && tk_replies_are_owed(&input->device->replies))
    tk_device_await_replies(input->device, tk_input_sink(input));
}

/// Returns whether we asked the terminal something whose reply has yet to come.
static bool restore(tk_input *input) {
  if (input->step == TK_STEP_IN_PASTE) tk_device_note_open_paste(input->device);
  bool stdin_reads = input->plan.chosen && !input->plan.setter, will_return = false;
  for (const tk_client *client = input->clients; client; client = client->next)
    will_return |= client->started;
  if (input->plan.loan) tk_overrides_lend(input->device);
  return tk_device_release(input->device, stdin_reads && will_return, tk_input_sink(input));
}

tk_handed_over tk_hand_over(const tk_client *caller, bool afresh) {
  tk_input *input = caller->input;
  tk_apply_plan(caller);
  await_stdin(caller);
  tk_intake_collect(input);
  tk_handed_over result = {0};
  tk_request request;
  if (input->plan.setter) expect_reports(input);
  if (input->device && add_up(input, &request)) {
    // The next to read may be stdin, or on another thread, and would take those replies for input.
    if (input->plan.strands_replies) tk_collect_replies(input);
    result.error = tk_device_request(input->device, &request, afresh);
  } else if (input->device) {
    result.unanswered = restore(input);
  }
  // A terminal that has hung up is the end of input, which reading will report.
  if (result.error == EIO || result.error == ENXIO) result.error = 0;
  input->needs_setting = false;
  input->handing_over = NULL;
  return result;
}
