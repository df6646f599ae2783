#include "planning.h"
#include "notices.h"
#include "queue.h"

static void describe_device(const tk_input *input, tk_facts *facts) {
  const tk_device *device = input->device;
  facts->is_terminal = true;
  facts->replies_are_due = device->replies.due;
  facts->is_stdin = input->identity.is_stdin;
  facts->is_controlling = input->identity.controlling;
  facts->is_requested = device->requested;
  facts->is_ours = device->ours;
  facts->needs_refresh = device->needs_refresh;
  facts->modes = device->modes;
  facts->style = device->style;
  facts->endings = device->endings;
  facts->forks = device->forks;
  facts->finder = (tk_finder)device->finder;
}

tk_plan tk_plan_now(tk_input *input) {
  tk_facts facts = {.now = tk_now(),
                    .has_channel = input->channel,
                    .asking_thread = input->asking_thread,
                    .asking_until = input->asking_until,
                    .taker = input->plan.taker,
                    .intake = input->plan.intake,
                    .handing_over = input->handing_over};
  tk_queue_describe(input, &facts);
  if (input->device) describe_device(input, &facts);
  for (tk_client *client = input->clients; client; client = client->next) {
    tk_notices_catch_up(client);
    client->replies_aside = false;
    for (const tk_aside *kept = input->aside; kept && !client->replies_aside; kept = kept->next)
      client->replies_aside = kept->thread == client->thread;
  }
  return tk_decide(input->clients, &facts);
}

tk_verdict tk_verdict_now(const tk_client *client) {
  tk_plan plan = tk_plan_now(client->input);
  return tk_verdict_for(&plan, client);
}
