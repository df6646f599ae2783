#include "joining.h"
#include "../terminal/device.h"
#include "answers.h"
#include "client.h"
#include "redecode.h"
#include "thread.h"
#include <errno.h>
#include <stdlib.h>

// A terminal that has no clients stays in this list for as long as its queue holds input.
static tk_input *terminals;
// This flag is the list's lock, as not every system can make a mutex without a call.
static atomic_bool list_is_busy;

static void lock_list(void) {
  while (atomic_exchange(&list_is_busy, true)) tk_sleep(1);
}

static void unlock_list(void) {
  list_is_busy = false;
}

static void unlist(const tk_input *input) {
  tk_input **link = &terminals;
  while (*link && *link != input) link = &(*link)->next;
  if (*link) *link = input->next;
}

/// The system gives the number of a pseudo-terminal that has closed to the next new one.
static bool is_same_terminal(const tk_input *input, tk_identity identity) {
  tk_settings unused;
  return input->device ? tk_settings_get(input->channel, &unused) == 0
                       : input->identity.stamp == identity.stamp;
}

static tk_input *find_terminal(tk_identity identity) {
  tk_input *input = terminals;
  while (input && input->identity.id != identity.id) input = input->next;
  if (!input || is_same_terminal(input, identity)) return input;
  unlist(input);
  if (!input->device) tk_input_free(input);
  return NULL;
}

static int open_terminal(tk_input **opened, tk_channel *channel) {
  tk_identity identity = tk_terminal_identify(channel);
  tk_input *input = find_terminal(identity);
  if (!input && (input = tk_input_new())) {
    input->identity = identity;
    input->next = terminals;
    terminals = input;
  }
  *opened = input;
  if (!input || input->device) {
    tk_channel_close(channel);
    return input ? 0 : ENOMEM;
  }
  int error = tk_device_open(&input->device, channel, identity);
  if (error) return error;
  input->identity = identity;
  input->channel = input->device->channel;
  input->bell = input->device->bell;
  return 0;
}

/// `channel` may be NULL.
static int open_other(tk_input **opened, tk_channel *channel) {
  tk_input *input = tk_input_new();
  int error = !input ? ENOMEM : channel ? tk_bell_open(&input->bell) : 0;
  if (error && channel) tk_channel_close(channel);
  if (error && input) tk_input_free(input);
  if (error) return error;
  input->channel = channel;
  *opened = input;
  return 0;
}

void tk_client_join(tk_client *client, tk_input *input) {
  client->input = input;
  tk_client_lock(client);
  client->next = input->clients;
  input->clients = client;
  if (input->queue.offered) input->queue.offered_to->claims->in_doubt = true;
  // Stdin gets a role as soon as it joins, and its thread goes on to hand over.
  if (client->kind == TK_KIND_STDIN) input->handing_over = client->thread;
  tk_client_unlock(client);
}

int tk_client_open(tk_client *client, int fd, tk_dialect dialect) {
  client->rules.dialect = dialect;
  client->rules.max_payload = TK_DEFAULT_MAX_PAYLOAD;
  client->buffer_size = TK_DEFAULT_BUFFER_SIZE;
  tk_channel *channel = NULL;
  int error = fd < 0 ? 0 : tk_channel_open(&channel, fd);
  if (error) return error;
  tk_input *input;
  lock_list();
  error = channel && tk_channel_is_terminal(channel) ? open_terminal(&input, channel)
                                                     : open_other(&input, channel);
  if (!error) tk_client_join(client, input);
  unlock_list();
  return error;
}

static void close_channel(tk_input *input) {
  tk_thread_stop(input);
  if (input->device) {
    input->identity = tk_terminal_identify(input->channel);
    tk_device_close(input->device);
  } else if (input->channel) {
    tk_bell_close(input->bell);
    tk_channel_close(input->channel);
  }
  input->device = NULL;
  input->channel = NULL;
  input->ended = false;
  input->error = 0;
  input->plan = (tk_plan){0};
}

/// Removes every pointer to the client from its input. Returns whether it was the last.
static bool leave(tk_client *client) {
  tk_input *input = client->input;
  tk_client_lock(client);
  bool was_asking = client->queries.until;
  client->queries = (tk_queries){0};
  if (input->queue.examiner == client) tk_redecode_end_examining(input);
  tk_answers_prune(input);
  tk_client_stop(client);
  tk_apply_plan(client);
  if (tk_leaves_reports(&input->plan, input->clients, client, was_asking))
    tk_queue_strike_reports(input);
  if (input->plan.taker == client) input->plan.taker = NULL;
  if (input->decoded_for == client) {
    input->decoded_for = NULL;
    input->owns_keymap = true;
    client->rules.keymap = (tk_keymap){0};
  }
  tk_client **link = &input->clients;
  while (*link != client) link = &(*link)->next;
  *link = client->next;
  input->handing_over = NULL;
  bool was_last = !input->clients;
  tk_client_unlock(client);
  return was_last;
}

void tk_client_close(tk_client *client) {
  tk_input *input = client->input;
  lock_list();
  bool was_last = leave(client);
  tk_thread_await_telling(input);
  if (was_last) {
    // A terminal that has hung up cannot be opened again.
    tk_settings unused;
    bool may_return = input->device && tk_settings_get(input->channel, &unused) == 0;
    close_channel(input);
    if (!may_return || tk_input_is_empty(input)) {
      unlist(input);
      tk_input_free(input);
    }
  }
  unlock_list();
  if (client->pushed) tk_input_free(client->pushed);
  if (client->bell) tk_bell_close(client->bell);
  tk_keymap_free(&client->rules.keymap);
  free(client->setup);
}
