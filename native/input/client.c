#include "client.h"
#include "../terminal/device.h"
#include "../terminal/process.h"
#include "answers.h"
#include "intake.h"
#include "notices.h"
#include "planning.h"
#include "redecode.h"
#include "taking.h"
#include "thread.h"
#include <stdlib.h>

// Other threads wait this long for a thread's reply, even if its query has given up sooner.
enum { SLOW_REPLY_MS = 1000 };

bool tk_client_start(tk_client *client, const tk_setup *setup, tk_time since) {
  tk_input *input = client->input;
  if (input->device) {
    if (!client->setup && !(client->setup = malloc(sizeof *setup))) return false;
    *client->setup = *setup;
    client->style = setup->style;
    client->endings = input->device->endings;
    if (setup->modes & ~client->modes & TK_MODE_RESIZE_SIGNAL) tk_notices_begin_resizes(client);
    tk_process_begin_watching();
  }
  if (!client->started) {
    client->began_at = since;
    client->last_active = ++input->activity;
  }
  client->started = true;
  client->modes = setup->modes;
  input->handing_over = client->thread;
  return true;
}

void tk_client_stop(tk_client *client) {
  client->started = client->requested = client->reads_ahead = false;
  client->turn = client->query_turn = client->demand = 0;
  client->input->handing_over = client->thread;
}

/// Returns whether the caller has to hand over.
static bool take_turns(tk_client *client, tk_time turn, tk_time query_turn) {
  tk_input *input = client->input;
  if (turn == client->turn && query_turn == client->query_turn) return false;
  client->turn = turn;
  client->query_turn = query_turn;
  if (turn > client->began_at) client->began_at = turn;
  const void *before = input->handing_over;
  input->handing_over = client->thread;
  tk_apply_plan(client);
  // A pager may have had the terminal while nobody wanted input.
  const tk_plan *plan = &input->plan;
  if (input->needs_setting || (plan->chosen && plan->setter && !plan->facts.is_ours)) return true;
  input->handing_over = before;
  return false;
}

int tk_client_want(tk_client *client, tk_time turn, tk_time query_turn, int demand) {
  tk_input *input = client->input;
  if (input->device && take_turns(client, turn, query_turn)) return TK_OUTCOME_HAND_OVER;
  client->demand = demand;
  client->announced = client->requested = false;
  if (!(demand & (TK_DEMAND_EVENTS | TK_DEMAND_REPLIES))) return TK_OUTCOME_WAIT;
  if (demand & TK_DEMAND_EVENTS) {
    client->has_read = true;
    if (input->device) client->forks = input->device->forks;
    client->reads_ahead = demand & TK_DEMAND_READ_AHEAD;
    tk_client_prepare_to_take(client);
  }
  // A synchronous read may have left bytes undecoded, and the thread knows nothing of them.
  if ((demand & TK_DEMAND_REPLIES) || input->plan.searches || !input->plan.facts.is_half_full)
    tk_queue_fill(input, false, SIZE_MAX);
  client->requested = !tk_verdict_now(client).has_news;
  int error = tk_thread_start(input);
  return error ? -error : client->requested ? TK_OUTCOME_WAIT : TK_OUTCOME_READY;
}

void tk_client_reconfigure(tk_client *client) {
  tk_input *input = client->input;
  if (client->pushed) tk_redecode_update(client->pushed, client);
  if (input->decoded_for == client)
    tk_redecode_update(input, client);
  else if (!input->device)
    tk_redecode_for(input, client);
}

void tk_client_note_queries(tk_client *client, tk_queries queries) {
  tk_input *input = client->input;
  tk_time until = tk_now();
  client->queries = queries;
  if (client->verdict.asked_last) input->decoder.rules.positions_asked = queries.positions;
  for (const tk_client *each = input->clients; each; each = each->next)
    if (each->queries.until > until) until = each->queries.until;
  input->timeouts.answer_until = until;
  input->timeouts.replies_until = until == TK_NEVER ? until : tk_after(until, TK_LATE_REPLY_MS);
  input->decoder.rules.expects |= TK_EXPECT_REPLIES;
  tk_answers_prune(input);
}

static void become_asking_thread(const tk_client *client) {
  tk_input *input = client->input;
  if (!client->verdict.asked_last) {
    tk_intake_collect(input);
    tk_answers_set_aside(client);
    input->asking_thread = client->thread;
    input->decoder.rules.positions_asked = client->queries.positions;
  }
  tk_time soonest = tk_after(tk_now(), SLOW_REPLY_MS);
  input->asking_until = client->queries.until > soonest ? client->queries.until : soonest;
}

tk_sending tk_client_send_query(tk_client *client, const char *bytes, size_t length, int replies) {
  tk_apply_plan(client);
  if (client->verdict.sending != TK_SENDING_DONE) return client->verdict.sending;
  become_asking_thread(client);
  bool is_sent = tk_device_write(client->input->device, bytes, length, replies);
  return is_sent ? TK_SENDING_DONE : TK_SENDING_REFUSED;
}

void tk_client_expect_replies(tk_client *client, int change) {
  tk_device *device = client->input->device;
  // Once another thread has asked, the count includes replies that this thread knows nothing of.
  bool is_ours = client->verdict.asked_last || !client->input->asking_thread;
  if (device && is_ours) tk_replies_expect(&device->replies, change);
}
