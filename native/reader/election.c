#include "election.h"
#include "intake.h"
#include "notices.h"
#include "queue.h"
#include "redecode.h"
#include "thread.h"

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
  return reader->kind == TK_KIND_INSTANCE && is_started(reader) &&
         (reader->began_at > loan || reader->turn > loan);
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
