#include "thread.h"
#include "../terminal/device.h"
#include "intake.h"
#include "notices.h"
#include "planning.h"
#include "queue.h"
#include "redecode.h"

static bool changes_roles(const tk_input *input, const tk_plan *plan) {
  for (const tk_client *client = input->clients; client; client = client->next)
    if (tk_role_in(plan, client) != client->verdict.role) return true;
  return plan->setter != input->plan.setter;
}

/// A hand-over moves no events. Those that were offered, and not received, are still in the queue.
static void hand_queue_over(tk_input *input, const tk_plan *plan) {
  tk_intake_collect(input);
  bool has_new_taker = plan->taker != input->plan.taker;
  input->plan = *plan;
  for (tk_client *client = input->clients; client; client = client->next) {
    tk_role role = tk_role_in(plan, client);
    if (role == TK_ROLE_ACTIVE && client->verdict.role != role) tk_notices_begin(client);
    client->verdict.role = role;
  }
  if (has_new_taker || (plan->taker && !tk_verdict_for(plan, plan->taker).takes))
    tk_queue_withdraw_offer(input);
  if (has_new_taker) input->has_more = !tk_input_is_empty(input);
  if (plan->setter) tk_redecode_for(input, plan->setter);
}

/// Whoever sleeps on the channel has to look again if any of these has changed.
static bool changes_channel(const tk_input *input, const tk_facts *before) {
  const tk_facts *now = &input->plan.facts;
  return now->is_ours != before->is_ours || now->is_requested != before->is_requested ||
         input->decoder_changes != input->changes_applied;
}

/// Returns whether the thread has a client to tell that it did not have before.
static bool give_verdicts(tk_input *input, const tk_client *caller, bool channel_changed) {
  bool has_more_to_tell = false;
  for (tk_client *client = input->clients; client; client = client->next) {
    tk_verdict before = client->verdict, now = tk_verdict_for(&input->plan, client);
    client->verdict = now;
    has_more_to_tell |= now.must_be_told && !before.must_be_told;
    bool wakes = (now.has_news && !before.has_news) || now.may_read != before.may_read ||
                 now.deadline != before.deadline || channel_changed;
    if (wakes && client->blocks && client->bell && client != caller) tk_bell_ring(client->bell);
  }
  return has_more_to_tell;
}

typedef enum { NOT_NEEDED, IF_IT_RUNS, NEEDED } thread_wake;

/// This is the one place where a plan takes effect. `caller` is NULL on the input's thread.
static thread_wake apply(tk_input *input, const tk_client *caller) {
  const tk_plan before = input->plan;
  tk_plan plan = tk_plan_now(input);
  bool roles_change = changes_roles(input, &plan);
  input->needs_setting |= roles_change;
  if (roles_change || plan.taker != before.taker) {
    hand_queue_over(input, &plan);
    plan = tk_plan_now(input);
  }
  if (plan.sets_finder) {
    tk_device_set_finder(input->device, plan.finder);
    plan = tk_plan_now(input);
  }
  input->plan = plan;
  if (plan.chosen) plan.chosen->last_active = ++input->activity;
  if (plan.intake != before.intake) input->unread = (tk_unread){0};

  bool channel_changed = changes_channel(input, &before.facts);
  input->changes_applied = input->decoder_changes;
  if (give_verdicts(input, caller, channel_changed)) return NEEDED;
  // A thread that may no longer read need not be woken, as it asks again before it takes anything.
  if (plan.intake && (plan.intake != before.intake || channel_changed)) return NEEDED;
  return plan.deadline != before.deadline ? IF_IT_RUNS : NOT_NEEDED;
}

void tk_apply_plan(const tk_client *caller) {
  tk_input *input = caller->input;
  thread_wake wake = apply(input, caller);
  if (wake && input->thread)
    tk_bell_ring(input->bell);
  else if (wake == NEEDED)
    tk_thread_start(input);
}

void tk_client_unlock(const tk_client *client) {
  tk_apply_plan(client);
  tk_mutex_unlock(&client->input->lock);
}

/// Returns false if nobody has to be told anything.
static bool tell_one(tk_input *input) {
  tk_client *client = input->clients;
  while (client && !client->verdict.must_be_told) client = client->next;
  if (!client) return false;
  bool has_new_role = client->verdict.has_new_role;
  if (client->verdict.has_news) client->requested = false;
  if (has_new_role) client->told_role = client->verdict.role;
  client->verdict.must_be_told = false;
  // The call is made without the input's lock, which is the first thing that the client will need.
  tk_mutex_lock(&input->telling);
  void (*notify)(void *, bool) = client->notify;
  tk_mutex_unlock(&input->lock);
  if (notify) notify(client->context, has_new_role);
  tk_mutex_unlock(&input->telling);
  tk_mutex_lock(&input->lock);
  return true;
}

static void sleep_and_read(tk_input *input) {
  tk_unread *unread = &input->unread;
  bool pauses = unread->next_check && tk_now() < unread->next_check;
  tk_time deadline = input->plan.deadline;
  if (pauses) deadline = tk_earlier(unread->next_check, input->plan.reply_deadline);
  // To see whether someone else has read the input, we must not wait for more of it.
  if (!pauses && unread->since) deadline = 0;
  int result = tk_intake_sleep(input, input->plan.intake && !pauses, input->bell, deadline);
  if (result > 0 && (result & TK_READY)) {
    apply(input, NULL);
    tk_intake_take(input, input->plan.intake);
  } else if (!pauses) {
    unread->since = 0;
  }
}

static void run(void *argument) {
  tk_input *input = argument;
  tk_mutex_lock(&input->lock);
  while (!input->closing) {
    // Bytes that a synchronous call has read are decoded when it asks, with the flags of that time.
    bool decodes = input->plan.intake || input->ended;
    if (decodes) tk_queue_fill(input, false, SIZE_MAX);
    apply(input, NULL);
    if (!tell_one(input) && (decodes || !input->plan.intake)) sleep_and_read(input);
  }
  tk_mutex_unlock(&input->lock);
}

int tk_thread_start(tk_input *input) {
  return input->thread || !input->channel ? 0 : tk_os_thread_start(&input->thread, run, input);
}

void tk_thread_stop(tk_input *input) {
  if (!input->thread) return;
  tk_mutex_lock(&input->lock);
  input->closing = true;
  tk_mutex_unlock(&input->lock);
  tk_bell_ring(input->bell);
  tk_os_thread_join(input->thread);
  input->thread = NULL;
  input->closing = false;
}
