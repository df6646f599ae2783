#include "policy.h"

#define EACH(client, clients) for (tk_client *client = (clients); client; client = client->next)

// Who reads

static bool is_started(const tk_facts *facts, const tk_client *client) {
  // Once the process has restored the terminal for its own end, only a new start sets it up again.
  return client->started && (!client->restore_on_exit || client->endings == facts->endings);
}

/// A client that began before a loan rests until the loan ends.
static bool may_run(const tk_plan *plan, const tk_client *client) {
  if (client->kind == TK_KIND_STDIN) return client->turn > plan->loan;
  return client->kind == TK_KIND_INSTANCE && is_started(&plan->facts, client) &&
         client->began_at > plan->loan;
}

/// The client that began to read last comes first. Of idle instances, one that leaves termios alone
/// comes last, as it is there only for its modes.
static bool outranks(const tk_client *client, const tk_client *other) {
  if (client->turn != other->turn) return client->turn > other->turn;
  if (!client->style != !other->style) return client->style;
  return client->last_active > other->last_active;
}

static bool is_instance(const tk_client *client) {
  return client && client->kind == TK_KIND_INSTANCE;
}

/// Returns whether the client's query began after the loan and after the prompt, if there are any.
static bool may_interrupt_to_ask(const tk_plan *plan, const tk_client *client) {
  tk_time stdin_turn = plan->latest && !is_instance(plan->latest) ? plan->latest->turn : 0;
  return is_started(&plan->facts, client) && client->query_turn > plan->loan &&
         client->query_turn > stdin_turn;
}

/// A query is no read. Its instance borrows the terminal only if the client that reads cannot pass
/// a reply on, as process.stdin cannot.
static tk_client *find_borrower(const tk_plan *plan, tk_client *clients) {
  const tk_client *latest = plan->latest;
  tk_time turn = latest ? latest->turn : 0;
  if (is_instance(latest) && turn && latest->style && !(latest->style & TK_STYLE_LINES))
    return NULL;
  tk_client *borrower = NULL;
  EACH(client, clients) {
    if (!may_interrupt_to_ask(plan, client) || client->query_turn <= turn) continue;
    borrower = client;
    turn = client->query_turn;
  }
  return borrower;
}

static tk_role instance_role(const tk_plan *plan, const tk_client *client) {
  bool asks = may_interrupt_to_ask(plan, client), runs = may_run(plan, client);
  if (runs && is_instance(plan->latest)) return TK_ROLE_ACTIVE;
  if (runs && !client->style && !client->has_read)
    return asks ? TK_ROLE_ACTIVE : TK_ROLE_HOLDS_MODES;
  return asks ? TK_ROLE_ASKS : TK_ROLE_RESTS;
}

/// Stdin that has no turn, as before its first listener, is left alone unless an instance sets
/// termios or has read, or the terminal is lent.
static tk_role role_of_idle_stdin(const tk_plan *plan, tk_client *clients) {
  bool another_reads = plan->chosen;
  EACH(client, clients) {
    if (!is_instance(client) || client->ended) continue;
    if (!may_run(plan, client) && client != plan->setter) continue;
    if (client->style) return TK_ROLE_YIELDS_SETTINGS;
    another_reads |= client->has_read;
  }
  return plan->loan ? TK_ROLE_LENT : another_reads ? TK_ROLE_RESTS : TK_ROLE_ACTIVE;
}

tk_role tk_role_in(const tk_plan *plan, const tk_client *client) {
  if (client->kind != TK_KIND_STDIN) return instance_role(plan, client);
  return client == plan->chosen ? TK_ROLE_ACTIVE : plan->role_of_idle_stdin;
}

static void decide_who_reads(tk_plan *plan, tk_client *clients) {
  EACH(client, clients) {
    if (client->kind == TK_KIND_LOAN && client->turn > plan->loan) plan->loan = client->turn;
    plan->sees_stdin |= client->kind == TK_KIND_STDIN;
  }
  EACH(client, clients) {
    if (may_run(plan, client) && (!plan->latest || outranks(client, plan->latest)))
      plan->latest = client;
  }
  tk_client *borrower = find_borrower(plan, clients), *first = borrower ? borrower : plan->latest;
  plan->chosen = borrower || (first && first->turn) ? first : NULL;
  plan->setter = is_instance(first) ? first : NULL;
  plan->taker = plan->chosen ? plan->chosen : plan->facts.taker;
  plan->role_of_idle_stdin = role_of_idle_stdin(plan, clients);
  EACH(client, clients) {
    if (client->may_be_reading && tk_role_in(plan, client) != TK_ROLE_ACTIVE)
      plan->late_stdin = client;
  }
}

// Who may ask. A reply has no address, so the terminal owes replies to only one thread at a time.

static bool has_asked_last(const tk_plan *plan, const tk_client *client) {
  return !plan->facts.is_terminal || plan->facts.asking_thread == client->thread;
}

static bool role_may_ask(tk_role role) {
  return role == TK_ROLE_ACTIVE || role == TK_ROLE_ASKS;
}

static size_t examined_by(const tk_facts *facts, const tk_client *client) {
  size_t examined = facts->examined_by == client->thread ? facts->examined : 0;
  return examined > facts->offered ? examined : facts->offered;
}

static bool has_unexamined(const tk_facts *facts, const tk_client *client) {
  return examined_by(facts, client) < facts->queued;
}

static void decide_on_replies(tk_plan *plan, tk_client *clients) {
  const tk_facts *facts = &plan->facts;
  bool is_postponed = false;
  EACH(client, clients) {
    bool waits = client->queries.until > facts->now;
    is_postponed |= client->queries.postponed;
    plan->searches |= waits;
    plan->strands_replies |= waits && !role_may_ask(tk_role_in(plan, client));
    if (!client->queries.open || !has_asked_last(plan, client)) continue;
    if (!plan->asker) plan->asker = client;
    if (!plan->waiting_asker && waits) plan->waiting_asker = client;
  }
  const tk_client *waiting = plan->waiting_asker;
  plan->owes_replies = facts->replies_are_due && facts->now < facts->asking_until;
  bool holds_up_a_query = is_postponed && plan->owes_replies;
  plan->reply_deadline = tk_earlier(waiting ? waiting->queries.until : TK_NEVER,
                                    holds_up_a_query ? facts->asking_until : TK_NEVER);
  // GNU screen answers DA1 before it passes a colour on, so a query may wait with no DA1 reply due.
  bool lacks_answer = waiting && (facts->replies_are_due ||
                                  !(waiting->replies_aside || has_unexamined(facts, waiting)));
  plan->needs_replies = facts->is_terminal && (holds_up_a_query || lacks_answer);
}

static tk_sending sending_for(const tk_plan *plan, const tk_client *client, tk_role role) {
  const tk_facts *facts = &plan->facts;
  if (!facts->is_terminal || !client->started || (plan->loan && role == TK_ROLE_RESTS))
    return TK_SENDING_REFUSED;
  bool is_free = has_asked_last(plan, client) || !(plan->owes_replies || facts->is_being_examined);
  bool is_set_up = facts->is_requested && !plan->late_stdin;
  return role_may_ask(role) && is_set_up && is_free ? TK_SENDING_DONE : TK_SENDING_POSTPONED;
}

// What the input's thread may read

static bool waits_for_events(const tk_client *client) {
  return client->blocks || (client->demand & TK_DEMAND_EVENTS);
}

static bool is_full(const tk_plan *plan) {
  return plan->searches ? plan->facts.is_full_for_search : plan->facts.is_full;
}

/// If only a Worker has loaded termkey, we cannot watch process.stdin. A change of the termios
/// settings is then the only sign that the main thread has opened a prompt.
static bool may_miss_a_prompt(const tk_plan *plan) {
  const tk_client *setter = plan->setter;
  return setter->in_worker && !waits_for_events(setter) && plan->facts.is_stdin && setter->style &&
         !plan->sees_stdin;
}

static bool driver_misses_interrupt(const tk_plan *plan) {
  return plan->interrupt_may_be_hidden && (tk_modes_encode_interrupt(plan->facts.modes) ||
                                           !(plan->facts.style & TK_STYLE_INTERRUPT));
}

static tk_intake intake_for(const tk_plan *plan) {
  const tk_facts *facts = &plan->facts;
  const tk_client *setter = plan->setter;
  if (!facts->has_channel || !setter || setter->blocks || setter->ended || setter->error ||
      facts->ended || facts->failed || is_full(plan))
    return TK_INTAKE_NOTHING;
  if (tk_role_in(plan, setter) == TK_ROLE_ASKS)
    return plan->needs_replies ? TK_INTAKE_REPLIES : TK_INTAKE_NOTHING;
  // In a flood, waking the thread for each batch that is taken would cost more than the batch.
  if (!facts->intake && facts->is_half_full && !plan->searches) return TK_INTAKE_NOTHING;
  if (setter->reads_ahead && (setter->turn || !plan->loan))
    return may_miss_a_prompt(plan) ? TK_INTAKE_IF_OURS : TK_INTAKE_ALL;
  if (plan->needs_replies) return TK_INTAKE_REPLIES;
  if (setter->requested && waits_for_events(setter)) return TK_INTAKE_ANNOUNCE;
  return driver_misses_interrupt(plan) ? TK_INTAKE_UNREAD : TK_INTAKE_NOTHING;
}

/// An unfinished sequence times out only for whoever `reads`, as its rest may be waiting unread.
static tk_time deadline_for(const tk_plan *plan, bool reads) {
  bool times_sequence = reads || plan->facts.ended;
  return tk_earlier(plan->reply_deadline, times_sequence ? plan->facts.sequence_due : TK_NEVER);
}

// Who watches for Ctrl+C

static void decide_on_interrupt(tk_plan *plan) {
  const tk_facts *facts = &plan->facts;
  const tk_client *setter = plan->setter;
  plan->raises_sigint = setter && facts->is_terminal &&
                        setter->rules.dialect != TK_DIALECT_CURSES &&
                        !(setter->rules.flags & TK_FLAG_CTRLC);
  // An instance that leaves termios alone has left Ctrl+C to the program too.
  plan->interrupt_may_be_hidden =
      plan->raises_sigint && setter->style && (facts->is_controlling || facts->is_stdin) &&
      ((facts->modes & TK_MODE_PASTE) || tk_modes_encode_interrupt(facts->modes));
  plan->searches |= plan->interrupt_may_be_hidden;
}

/// The driver would take a 0x03 in a paste for Ctrl+C. So we look for Ctrl+C in its place while we
/// are reading, and leave that to the driver as soon as we are not.
static tk_finder finder_in_paste_mode(const tk_plan *plan) {
  const tk_facts *facts = &plan->facts;
  const tk_client *setter = plan->setter;
  if (plan->intake == TK_INTAKE_ALL || plan->intake == TK_INTAKE_IF_OURS) return TK_FINDER_READER;
  if (facts->ended || facts->failed || is_full(plan)) return TK_FINDER_DRIVER;
  // The rest of a paste is on its way, also between two synchronous calls that read it.
  if (setter->blocks || (setter->has_read && facts->step == TK_STEP_IN_PASTE))
    return TK_FINDER_READER;
  // A program that waits on its event loop may run a child meanwhile, which then reads first.
  return waits_for_events(setter) && setter->forks == facts->forks ? TK_FINDER_READER_UNTIL_FORK
                                                                   : TK_FINDER_DRIVER;
}

static void decide_on_finder(tk_plan *plan) {
  const tk_facts *facts = &plan->facts;
  bool applies = plan->raises_sigint && plan->setter->style;
  plan->finder =
      applies && (facts->modes & TK_MODE_PASTE) ? finder_in_paste_mode(plan) : TK_FINDER_DRIVER;
  // We leave termios alone while a child such as a pager has changed it, so ISIG may still be off.
  bool is_overdue = applies && plan->finder == TK_FINDER_DRIVER && facts->is_ours &&
                    !(facts->style & TK_STYLE_INTERRUPT);
  // During a hand-over the terminal still has the old client's modes, so the finder waits for it.
  plan->sets_finder = !facts->handing_over && (plan->finder != facts->finder || is_overdue);
}

tk_plan tk_decide(tk_client *clients, const tk_facts *facts) {
  tk_plan plan = {.facts = *facts};
  decide_who_reads(&plan, clients);
  decide_on_replies(&plan, clients);
  decide_on_interrupt(&plan);
  plan.intake = intake_for(&plan);
  plan.deadline = deadline_for(&plan, plan.intake && !(plan.setter->demand & TK_DEMAND_UNTIMED));
  decide_on_finder(&plan);
  return plan;
}

// Who is to be told

static bool is_over(const tk_facts *facts) {
  return facts->failed || (facts->ended && !facts->has_undecoded);
}

/// No event may be taken until the thread that expects replies has examined it.
static void judge_examining(const tk_plan *plan, const tk_client *client, tk_verdict *verdict) {
  const tk_facts *facts = &plan->facts;
  bool is_open = client->queries.open;
  verdict->other_asker = verdict->asked_last ? NULL : plan->asker;
  const tk_client *examiner = verdict->other_asker ? verdict->other_asker : is_open ? client : NULL;
  verdict->cleared = facts->is_being_examined ? 0
                     : examiner               ? examined_by(facts, examiner)
                                              : SIZE_MAX;
  verdict->may_examine = is_open && !facts->is_being_examined && !verdict->other_asker;
  bool waits_in_vain = (client->demand & TK_DEMAND_REPLIES) && (is_over(facts) || client->ended);
  verdict->has_to_examine =
      (is_open && client->replies_aside) ||
      (verdict->may_examine && (has_unexamined(facts, client) || waits_in_vain));
}

static bool has_something_to_take(const tk_facts *facts, const tk_verdict *verdict) {
  if (!facts->queued) return is_over(facts);
  // The client can set another thread's replies aside, and then take what is left.
  return verdict->cleared > 0 || (!facts->is_being_examined && verdict->other_asker);
}

static bool has_news(const tk_plan *plan, const tk_client *client, const tk_verdict *verdict) {
  const tk_facts *facts = &plan->facts;
  if (verdict->has_to_examine) return true;
  if (client->queries.postponed && verdict->sending == TK_SENDING_DONE) return true;
  if (!waits_for_events(client)) return false;
  bool has_notices = facts->is_ours && verdict->role == TK_ROLE_ACTIVE &&
                     (client->notices || client->resized || facts->needs_refresh);
  if (has_notices || client->ended || client->error) return true;
  return verdict->takes && (client->announced || has_something_to_take(facts, verdict));
}

tk_verdict tk_verdict_for(const tk_plan *plan, const tk_client *client) {
  const tk_facts *facts = &plan->facts;
  tk_verdict verdict = {.role = tk_role_in(plan, client),
                        .asked_last = has_asked_last(plan, client)};
  verdict.takes = !facts->is_terminal || (client == plan->taker && verdict.role == TK_ROLE_ACTIVE);
  verdict.may_read = verdict.takes && !facts->ended && !facts->failed && !client->ended &&
                     !client->error && !is_full(plan);
  verdict.deadline = deadline_for(plan, verdict.may_read);
  verdict.sending = sending_for(plan, client, verdict.role);
  judge_examining(plan, client, &verdict);
  verdict.has_news = has_news(plan, client, &verdict);
  verdict.has_new_role = facts->is_terminal && client->notify &&
                         verdict.role != client->told_role && client->thread != facts->handing_over;
  verdict.must_be_told = verdict.has_new_role || (client->requested && verdict.has_news);
  return verdict;
}

bool tk_is_outranked(const tk_client *clients, const tk_client *client, tk_time turn) {
  for (const tk_client *other = clients; other; other = other->next)
    if (other != client && other->turn > turn) return true;
  return false;
}

bool tk_leaves_reports(const tk_plan *plan, const tk_client *clients, const tk_client *client,
                       bool was_asking) {
  if (!plan->facts.is_terminal || plan->waiting_asker) return false;
  if (was_asking) return true;
  for (const tk_client *other = clients; other; other = other->next)
    if (other != client && other->queries.open) return false;
  return plan->taker == client;
}
