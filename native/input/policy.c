#include "policy.h"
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

/// The terminal as it would be shared if nobody were asking it anything.
typedef struct {
  tk_time loan;
  tk_reader *first;
} standing;

static standing find_standing(const tk_input *input) {
  standing found = {latest_loan(input), NULL};
  for (tk_reader *reader = input->readers; reader; reader = reader->next)
    if (is_candidate(reader, found.loan) && (!found.first || outranks(reader, found.first)))
      found.first = reader;
  return found;
}

static bool instances_lead(standing now) {
  return now.first && now.first->kind == TK_KIND_INSTANCE;
}

/// Whether its query began after those who would read the reply as input.
static bool interrupts_to_ask(const tk_reader *reader, standing now) {
  tk_time stdin_turn = now.first && !instances_lead(now) ? now.first->turn : 0;
  return is_started(reader) && reader->query_turn > now.loan && reader->query_turn > stdin_turn;
}

/// The instance that has to lead so that its replies can be read, or NULL.
static tk_reader *find_borrower(const tk_input *input, standing now) {
  tk_time latest = now.first ? now.first->turn : 0;
  bool passes_replies_on = instances_lead(now) && latest && manages_settings(now.first) &&
                           !(now.first->setup->style & TK_STYLE_LINES);
  if (passes_replies_on) return NULL;
  tk_reader *borrower = NULL;
  for (tk_reader *reader = input->readers; reader; reader = reader->next) {
    if (!interrupts_to_ask(reader, now) || reader->query_turn <= latest) continue;
    borrower = reader;
    latest = reader->query_turn;
  }
  return borrower;
}

static tk_role instance_role(const tk_reader *reader, standing now) {
  bool asks = interrupts_to_ask(reader, now), may_run = is_candidate(reader, now.loan);
  if (may_run && instances_lead(now)) return TK_ROLE_ACTIVE;
  if (may_run && !manages_settings(reader) && !reader->has_read)
    return asks ? TK_ROLE_ACTIVE : TK_ROLE_HOLDS_MODES;
  return asks ? TK_ROLE_ASKS : TK_ROLE_RESTS;
}

static tk_role stdin_role(const tk_reader *stdin_reader, tk_time loan) {
  const tk_input *input = stdin_reader->input;
  if (input->current == stdin_reader) return TK_ROLE_ACTIVE;
  bool another_reads = input->current;
  for (const tk_reader *reader = input->readers; reader; reader = reader->next) {
    if (reader->kind != TK_KIND_INSTANCE || reader->ended) continue;
    if (!is_candidate(reader, loan) && reader != input->lead) continue;
    if (manages_settings(reader)) return TK_ROLE_YIELDS_SETTINGS;
    another_reads |= reader->has_read;
  }
  return loan ? TK_ROLE_LENT : another_reads ? TK_ROLE_RESTS : TK_ROLE_ACTIVE;
}

static bool assign_roles(tk_input *input, standing now) {
  bool changed = false;
  for (tk_reader *reader = input->readers; reader; reader = reader->next) {
    tk_role role =
        reader->kind == TK_KIND_STDIN ? stdin_role(reader, now.loan) : instance_role(reader, now);
    if (role == reader->role) continue;
    reader->role = role;
    changed = true;
    if (role == TK_ROLE_ACTIVE) tk_notices_begin(reader);
  }
  return changed;
}

bool tk_election_hold(tk_input *input) {
  tk_intake_collect(input);
  standing now = find_standing(input);
  tk_reader *borrower = find_borrower(input, now), *first = borrower ? borrower : now.first;
  const tk_reader *lead_before = input->lead, *taker_before = input->taker;
  input->lent = now.loan;
  input->current = borrower || (first && first->turn) ? first : NULL;
  input->lead = first && first->kind == TK_KIND_INSTANCE ? first : NULL;
  if (input->current) {
    input->taker = first;
    tk_election_note_activity(first);
  }
  bool changed = assign_roles(input, now) || input->lead != lead_before;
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

bool tk_election_is_outranked(const tk_reader *reader, tk_time turn) {
  for (const tk_reader *other = reader->input->readers; other; other = other->next)
    if (other != reader && other->turn > turn) return true;
  return false;
}
