#include "election.h"
#include "asking.h"
#include "examining.h"
#include "intake.h"
#include "notices.h"
#include "queue.h"
#include "redecode.h"
#include "thread.h"
#include <errno.h>
#include <string.h>

// A thread that takes longer to do its part of a hand-over is busy, and is not waited for.
enum { HAND_OVER_PATIENCE_MS = 100 };

void tk_election_note_activity(tk_reader *reader) {
  static atomic_llong count;
  reader->last_active = ++count;
}

static bool is_started(const tk_reader *reader) {
  const tk_device *device = reader->input->device;
  // Once the process has put the terminal back for its end, only a new start undoes that.
  return reader->started &&
         (!device || !reader->restore_on_exit || reader->endings == device->endings);
}

static tk_time latest_loan(const tk_input *input) {
  tk_time latest = 0;
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (reader->kind == TK_KIND_LOAN && reader->turn > latest) latest = reader->turn;
  return latest;
}

/// Readers that began before a loan rest until it ends.
static bool is_candidate(const tk_reader *reader, tk_time loan) {
  if (reader->kind == TK_KIND_STDIN) return reader->turn > loan;
  return reader->kind == TK_KIND_INSTANCE && is_started(reader) && reader->began_at > loan;
}

static bool manages_settings(const tk_reader *reader) {
  return reader->setup && reader->setup->style;
}

/// The reader that began last comes first. Among idle instances, one that leaves the settings alone
/// is there only for its modes.
static bool outranks(const tk_reader *reader, const tk_reader *other) {
  if (reader->turn != other->turn) return reader->turn > other->turn;
  if (manages_settings(reader) != manages_settings(other)) return manages_settings(reader);
  return reader->last_active > other->last_active;
}

static tk_role instance_role(const tk_reader *reader, tk_time loan) {
  if (!is_candidate(reader, loan)) return TK_ROLE_RESTS;
  if (reader->input->lead) return TK_ROLE_ACTIVE;
  return manages_settings(reader) || reader->has_read ? TK_ROLE_RESTS : TK_ROLE_HOLDS_MODES;
}

static tk_role stdin_role(const tk_reader *stdin_reader, tk_time loan) {
  const tk_input *input = stdin_reader->input;
  if (input->current == stdin_reader) return TK_ROLE_ACTIVE;
  bool another_reads = input->current;
  for (const tk_reader *reader = input->readers; reader; reader = reader->next) {
    if (reader->kind != TK_KIND_INSTANCE || reader->ended || !is_candidate(reader, loan)) continue;
    if (manages_settings(reader)) return TK_ROLE_YIELDS_SETTINGS;
    another_reads |= reader->has_read;
  }
  return loan ? TK_ROLE_LENT : another_reads ? TK_ROLE_RESTS : TK_ROLE_ACTIVE;
}

static bool assign_roles(tk_input *input, tk_time loan) {
  bool changed = false;
  for (tk_reader *reader = input->readers; reader; reader = reader->next) {
    tk_role role =
        reader->kind == TK_KIND_STDIN ? stdin_role(reader, loan) : instance_role(reader, loan);
    if (role == reader->role) continue;
    reader->role = role;
    changed = true;
    if (role == TK_ROLE_ACTIVE) tk_notices_begin(reader);
  }
  return changed;
}

bool tk_election_hold(tk_input *input) {
  tk_intake_collect(input);
  tk_time loan = latest_loan(input);
  tk_reader *first = NULL, *lead_before = input->lead, *taker_before = input->taker;
  for (tk_reader *reader = input->readers; reader; reader = reader->next)
    if (is_candidate(reader, loan) && (!first || outranks(reader, first))) first = reader;
  input->lent = loan;
  input->current = first && first->turn ? first : NULL;
  input->lead = first && first->kind == TK_KIND_INSTANCE ? first : NULL;
  if (input->current) {
    input->taker = first;
    tk_election_note_activity(first);
  }
  bool changed = assign_roles(input, loan) || input->lead != lead_before;
  if (changed || input->taker != taker_before) {
    // This is the whole of a hand-over. What was offered, and not received, is still in the queue.
    if (input->taker != taker_before || (input->taker && !tk_reader_has_queue(input->taker)))
      tk_queue_withdraw_offer(input);
    if (input->taker != taker_before) input->has_more = !tk_input_is_empty(input);
    if (input->lead) tk_redecode_for(input, input->lead);
    if (input->thread) tk_thread_wake(input);
  }
  return changed || (input->current && input->lead && input->device && !input->device->ours);
}

static void keep_drained(void *input, const uint8_t *bytes, size_t length) {
  tk_input_receive(input, bytes, length);
}

/// Returns false if nobody asks for anything.
static bool add_up(const tk_input *input, tk_request *request) {
  bool any = false;
  memset(request, 0, sizeof *request);
  if (input->lead) request->setup.style = input->lead->setup->style;
  for (const tk_reader *reader = input->readers; reader; reader = reader->next) {
    if (reader->kind != TK_KIND_INSTANCE || reader->role == TK_ROLE_RESTS) continue;
    tk_setup setup = *reader->setup;
    // A pager down the pipeline sets the keypad too. Only curses cannot do without it.
    if (input->identity.output_piped && reader->rules.dialect != TK_DIALECT_CURSES)
      memset(&setup.keypad, 0, sizeof setup.keypad);
    tk_setup_add(&request->setup, &setup);
    if (!reader->restore_on_exit) tk_setup_add(&request->lasting, &setup);
    request->lasts |= !reader->restore_on_exit;
    any = true;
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
    if (reader->role != TK_ROLE_ACTIVE && reader->questions.until > tk_now()) return true;
  return false;
}

/// Until its thread has acted on the election, stdin would take the replies to our questions.
static tk_reader *late_stdin(const tk_input *input) {
  tk_reader *reader = input->readers;
  while (reader && !(reader->may_be_reading && reader->role != TK_ROLE_ACTIVE))
    reader = reader->next;
  return reader;
}

static bool is_of_another_thread(const tk_reader *reader, const tk_reader *caller) {
  return reader && reader->thread != caller->thread;
}

static void let_others_run(tk_input *input) {
  tk_thread_wake(input);
  tk_mutex_unlock(&input->lock);
  tk_sleep(1);
  tk_mutex_lock(&input->lock);
}

static void await_stdin(const tk_reader *caller) {
  tk_input *input = caller->input;
  for (int tries = 0; is_of_another_thread(late_stdin(input), caller); tries++) {
    // A thread that is busy reads nothing either.
    if (tries >= HAND_OVER_PATIENCE_MS)
      late_stdin(input)->may_be_reading = false;
    else
      let_others_run(input);
  }
}

/// Stdin is about to take all that is queued, and would drop another thread's replies with it.
static void await_asker(const tk_reader *caller) {
  tk_input *input = caller->input;
  for (int tries = 0; tries < HAND_OVER_PATIENCE_MS; tries++) {
    const tk_reader *asker = tk_asking_asker(input);
    bool stdin_begins = input->current && !input->lead && input->current->thread == caller->thread;
    if (!stdin_begins || !is_of_another_thread(asker, caller)) return;
    tk_queue_fill(input, false, SIZE_MAX);
    if (!tk_examining_is_behind(asker)) return;
    let_others_run(input);
  }
}

bool tk_election_is_in_force(const tk_input *input) {
  return input->device->requested && !late_stdin(input);
}

tk_settled tk_election_settle(const tk_reader *caller, bool afresh) {
  tk_input *input = caller->input;
  await_stdin(caller);
  tk_intake_collect(input);
  tk_settled settled = {0};
  tk_device *device = input->device;
  tk_request request;
  tk_sink sink = {keep_drained, input};
  bool stdin_reads = input->current && !input->lead;
  if (input->lead) expect_reports(input);
  if (device && add_up(input, &request)) {
    if (device->replies.due && strands_replies(input)) tk_device_await_replies(device, sink);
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
  await_asker(caller);
  return settled;
}
