#include "client.h"
#include "thread.h"
#include "timeouts.h"
#include <errno.h>
#include <stdlib.h>

// A terminal that has no readers stays in this list for as long as its queue holds input.
static tk_input *terminals;
// It is no mutex, as not every system can make one without a call.
static atomic_bool list_is_busy;

static void lock_list(void) {
  while (atomic_exchange(&list_is_busy, true)) tk_sleep(1);
}

static void unlock_list(void) {
  list_is_busy = false;
}

tk_input *tk_input_new(void) {
  tk_input *input = calloc(1, sizeof *input);
  if (!input) return NULL;
  tk_mutex_init(&input->lock);
  tk_mutex_init(&input->telling);
  tk_mutex_init(&input->reading);
  tk_decoder_init(&input->decoder, TK_DIALECT_DEFAULT);
  input->step = TK_STEP_EMPTY;
  return input;
}

void tk_input_free(tk_input *input) {
  if (!input->owns_keymap) input->decoder.rules.keymap = (tk_keymap){0};
  tk_decoder_free(&input->decoder);
  free(input->queue.events);
  tk_mutex_free(&input->lock);
  tk_mutex_free(&input->telling);
  tk_mutex_free(&input->reading);
  free(input);
}

static void unlist(const tk_input *input) {
  tk_input **link = &terminals;
  while (*link && *link != input) link = &(*link)->next;
  if (*link) *link = input->next;
}

/// A terminal that has gone may have left its number to this one.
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

void tk_input_add(tk_input *input, tk_reader *reader) {
  tk_mutex_lock(&input->lock);
  reader->input = input;
  reader->next = input->readers;
  input->readers = reader;
  if (input->queue.offered) input->queue.offered_to->claims->in_doubt = true;
  tk_mutex_unlock(&input->lock);
}

int tk_input_join(tk_reader *reader, int fd) {
  tk_channel *channel = NULL;
  int error = fd < 0 ? 0 : tk_channel_open(&channel, fd);
  if (error) return error;
  tk_input *input;
  lock_list();
  error = channel && tk_channel_is_terminal(channel) ? open_terminal(&input, channel)
                                                     : open_other(&input, channel);
  if (!error) tk_input_add(input, reader);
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
}

void tk_input_leave(tk_reader *reader) {
  tk_input *input = reader->input;
  lock_list();
  tk_mutex_lock(&input->lock);
  tk_reader **link = &input->readers;
  while (*link != reader) link = &(*link)->next;
  *link = reader->next;
  bool was_last = !input->readers;
  tk_mutex_unlock(&input->lock);
  tk_reader_await_telling(reader);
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
}

bool tk_input_receive(tk_input *input, const uint8_t *bytes, size_t length) {
  if (length == 0) return true;
  tk_timeouts_note_arrival(input, length);
  if (input->device) tk_decoder_set_erase(&input->decoder, input->device->erase);
  return tk_decoder_append(&input->decoder, bytes, length);
}

static void keep_drained(void *input, const uint8_t *bytes, size_t length) {
  tk_input_receive(input, bytes, length);
}

tk_sink tk_input_sink(tk_input *input) {
  return (tk_sink){keep_drained, input};
}

bool tk_input_push(tk_input *input, const uint8_t *bytes, size_t length) {
  bool added = tk_input_receive(input, bytes, length);
  // Without timeouts of its own, an input cannot tell how soon the bytes came.
  if (!input->is_timed) input->decoder.head.is_fresh = false;
  if (length && input->device) input->untyped = tk_decoder_pending(&input->decoder);
  return added;
}
