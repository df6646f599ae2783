// Tries the policy on every state of up to four clients, with no terminal, and checks its
// invariants. Turns matter only by their order, so a few values stand for all of them.
#include "input/policy.h"
#include "require.h"

enum { MOST_CLIENTS = 4, NOW = 100, LATER = 200, RAW = TK_STYLE_MANAGED | TK_STYLE_INTERRUPT };

static const int threads[2];
static tk_client clients[MOST_CLIENTS];
static long long plans;
static int most_in_detail;

/// Takes one digit off a number in which each digit has a base of its own.
static int digit(int *number, int base) {
  int value = *number % base;
  *number /= base;
  return value;
}

/// With `in_detail`, an instance has every way of reading, and otherwise only the usual two.
static int count_of_states(bool in_detail) {
  return in_detail ? 2 * 3 * 4 * 3 * 4 : 2 * 2 * 4 * 3;
}

/// Makes an instance's state from its number. A turn of `place` + 1 differs from all others' turns.
static void make_instance(tk_client *client, int state, int place, bool in_detail) {
  static const int styles[] = {RAW, 0, RAW | TK_STYLE_LINES};
  client->thread = &threads[digit(&state, 2)];
  client->style = styles[digit(&state, in_detail ? 3 : 2)];
  // It is stopped, idle since the beginning, idle since its own place, or reading.
  int activity = digit(&state, 4), query = digit(&state, 3), way = state;
  client->started = activity > 0;
  client->began_at = activity > 1 ? 2 * place + 2 : 1;
  client->turn = activity == 3 ? client->began_at : 0;
  client->last_active = place;
  client->has_read = client->turn || way > 0;
  client->blocks = client->turn && way == 1;
  client->reads_ahead = client->started && way == 2;
  client->demand = client->turn && way != 1 && way != 3 ? TK_DEMAND_EVENTS : 0;
  client->requested = client->demand;
  // Its query is as old as the client's place, or newer than everything.
  if (!client->started || !query) return;
  client->query_turn = query == 1 ? 2 * place + 3 : 20 + place;
  client->queries = (tk_queries){.open = true, .postponed = query == 2, .until = LATER};
}

static void check_who_reads(const tk_plan *plan, const tk_verdict *verdicts, int count) {
  int takers = 0, readers = 0;
  for (int i = 0; i < count; i++) {
    const tk_client *client = &clients[i];
    tk_verdict verdict = verdicts[i];
    bool is_stdin = client->kind == TK_KIND_STDIN, is_active = verdict.role == TK_ROLE_ACTIVE;
    takers += verdict.takes;
    readers += is_stdin ? is_active && client->turn : client->blocks && verdict.may_read;
    // A loan takes nothing, and nobody who began before it takes anything.
    if (client->kind == TK_KIND_LOAN) REQUIRE(!verdict.takes && verdict.role == TK_ROLE_RESTS);
    if (is_stdin ? client->turn < plan->loan : client->began_at < plan->loan)
      REQUIRE(!verdict.takes);
    // A stopped instance has no role and sets nothing.
    if (client->kind == TK_KIND_INSTANCE && !client->started)
      REQUIRE(verdict.role == TK_ROLE_RESTS && client != plan->setter);
    // Of those who read, only the one that began last can get a key.
    if (verdict.takes && client->turn && !client->query_turn)
      REQUIRE(!tk_is_outranked(clients, client, client->turn));
    // The client that began last does get the keys, unless a query borrows the terminal.
    bool is_latest = client->kind != TK_KIND_LOAN && client->turn &&
                     !tk_is_outranked(clients, client, client->turn);
    if (is_latest) REQUIRE(verdict.takes || plan->chosen->query_turn > client->turn);
    // A query gives its instance no keys.
    if (verdict.role == TK_ROLE_ASKS) REQUIRE(!verdict.takes);
  }
  REQUIRE(takers <= 1);
  // The terminal is read in one place at most: by stdin, by a blocking call or by the thread.
  REQUIRE(readers + (plan->intake != TK_INTAKE_NOTHING) <= 1);
  if (plan->intake == TK_INTAKE_ALL) REQUIRE(plan->setter->reads_ahead);
}

static void check_queries(const tk_plan *plan, const tk_verdict *verdicts, int count) {
  for (int i = 0; i < count; i++) {
    if (verdicts[i].sending != TK_SENDING_DONE) continue;
    // The terminal owes replies to one thread at a time, and stdin never gets one.
    REQUIRE(!plan->facts.replies_are_due || clients[i].thread == plan->facts.asking_thread);
    for (int other = 0; other < count; other++) {
      if (clients[other].kind == TK_KIND_STDIN && clients[i].query_turn)
        REQUIRE(!(clients[other].turn && verdicts[other].role == TK_ROLE_ACTIVE));
    }
  }
  // Nothing is taken before the thread that expects replies has examined it.
  for (int i = 0; i < count && plan->asker; i++)
    if (clients[i].queries.open || clients[i].thread != plan->asker->thread)
      REQUIRE(verdicts[i].cleared == 0);
}

/// Ctrl+C always has a watcher: the driver, the thread, or a call that blocks.
static void check_interrupt(const tk_plan *plan, const tk_verdict *verdicts) {
  const tk_client *setter = plan->setter;
  if (!setter || !setter->style) {
    REQUIRE(plan->finder == TK_FINDER_DRIVER);
    return;
  }
  tk_verdict verdict = verdicts[setter - clients];
  bool driver_sees = plan->finder == TK_FINDER_DRIVER && !(plan->facts.modes & TK_MODE_KITTY);
  // An instance that only borrows the terminal has no modes on, so these facts cannot be its own.
  if (verdict.role == TK_ROLE_ASKS) return;
  REQUIRE(driver_sees || plan->intake || setter->blocks);
}

static void try_facts(int count) {
  static const int modes[] = {0, TK_MODE_PASTE, TK_MODE_KITTY};
  for (int each = 0; each < 3 * 2; each++) {
    int state = each;
    tk_facts facts = {.now = NOW,
                      .has_channel = true,
                      .is_terminal = true,
                      .is_stdin = true,
                      .is_requested = true,
                      .is_ours = true,
                      .style = RAW,
                      .step = TK_STEP_EMPTY,
                      .sequence_due = TK_NEVER,
                      .asking_thread = &threads[0],
                      .asking_until = LATER};
    facts.modes = modes[digit(&state, 3)];
    facts.replies_are_due = state;
    facts.queued = (size_t)state;
    // Whoever took last keeps the queue while nobody reads.
    facts.taker = clients[each % count].kind == TK_KIND_LOAN ? NULL : &clients[each % count];
    tk_plan plan = tk_decide(clients, &facts);
    tk_verdict verdicts[MOST_CLIENTS];
    for (int i = 0; i < count; i++) verdicts[i] = tk_verdict_for(&plan, &clients[i]);
    check_who_reads(&plan, verdicts, count);
    check_queries(&plan, verdicts, count);
    check_interrupt(&plan, verdicts);
    plans++;
  }
}

/// A client's place is the order in which it began. There is at most one stdin.
static void try_clients(int place, int count, bool has_stdin) {
  if (place == count) {
    try_facts(count);
    return;
  }
  const tk_client blank = {.next = place + 1 < count ? &clients[place + 1] : NULL,
                           .thread = &threads[0],
                           .restore_on_exit = true};
  tk_client *client = &clients[place];
  bool in_detail = count <= most_in_detail;
  for (int state = 0; state < count_of_states(in_detail); state++) {
    *client = blank;
    make_instance(client, state, place, in_detail);
    if (client->started || state == 0) try_clients(place + 1, count, has_stdin);
  }
  for (int state = 0; state < (has_stdin ? 1 : 3); state++) {
    *client = blank;
    client->kind = state ? TK_KIND_STDIN : TK_KIND_LOAN;
    client->turn = state == 2 ? 0 : 2 * place + 2;
    try_clients(place + 1, count, has_stdin || state);
  }
}

/// The argument is the most clients to try. Fewer than that are tried in detail.
int main(int argument_count, char **arguments) {
  int most = argument_count > 1 ? atoi(arguments[1]) : MOST_CLIENTS;
  REQUIRE(most >= 1 && most <= MOST_CLIENTS);
  most_in_detail = most - 1;
  for (int count = 1; count <= most; count++) try_clients(0, count, false);
  printf("%lld plans keep every invariant\n", plans);
}
