#include "intake.h"
#include "asking.h"
#include "interrupt.h"
#include "queue.h"
#include "timeouts.h"
#include <errno.h>

enum {
  READ_SIZE = 16 * 1024,
  LONG_REPLY = 4096,
  // A shell sends no signal when it brings a running job to the foreground, so we have to look.
  BACKGROUND_CHECK_MS = 100,
  // Anyone else who reads the terminal has taken its input by then.
  UNREAD_MS = 200,
  UNREAD_CHECK_MS = 25,
  // Input that follows this closely is the rest of what nobody read.
  BURST_GAP_MS = 5,
};

static bool has_stdin_reader(const tk_input *input) {
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (reader->kind == TK_KIND_STDIN) return true;
  return false;
}

/// A main thread that has not loaded us shows only by the settings that it has opened a prompt.
static bool may_miss_a_prompt(const tk_reader *lead) {
  const tk_input *input = lead->input;
  return lead->in_worker && !tk_reader_waits(lead) && input->identity.is_stdin &&
         lead->setup->style && !has_stdin_reader(input);
}

tk_intake tk_intake_allowed(const tk_input *input) {
  const tk_reader *lead = input->lead;
  if (!input->channel || !lead || lead->blocks || lead->ended || lead->error || input->ended ||
      input->error || tk_queue_is_full(input))
    return TK_INTAKE_NOTHING;
  if (lead->role == TK_ROLE_ASKS)
    return tk_asking_needs_input(input) ? TK_INTAKE_REPLIES : TK_INTAKE_NOTHING;
  // In a flood, waking the thread for each batch that is taken would cost more than the batch.
  if (!input->intake && tk_queue_is_well_stocked(input)) return TK_INTAKE_NOTHING;
  if (lead->reads_ahead && (lead->turn || !input->lent))
    return may_miss_a_prompt(lead) ? TK_INTAKE_IF_OURS : TK_INTAKE_ALL;
  if (tk_asking_needs_input(input)) return TK_INTAKE_REPLIES;
  if (lead->requested && tk_reader_waits(lead)) return TK_INTAKE_ANNOUNCE;
  return tk_interrupt_is_hidden(input) ? TK_INTAKE_UNREAD : TK_INTAKE_NOTHING;
}

static tk_chunk read_chunk(tk_input *input, uint8_t *bytes, size_t limit) {
  tk_chunk chunk = {.bytes = bytes};
  chunk.count = input->device ? tk_device_read(input->device, bytes, limit, &chunk.cooked)
                              : tk_channel_read(input->channel, bytes, limit);
  return chunk;
}

static bool accept_chunk(tk_input *input, tk_chunk chunk) {
  input->unread = (tk_unread){0};
  if (chunk.count == 0) input->ended = true;
  if (chunk.count < 0 && chunk.count != -EAGAIN) input->error = (int)-chunk.count;
  if (chunk.count <= 0) return false;
  for (size_t i = 0; i < chunk.cooked && input->decoder.rules.dialect == TK_DIALECT_DEFAULT; i++)
    if (chunk.bytes[i] == '\n') chunk.bytes[i] = '\r';
  input->has_more = true;
  if (!tk_input_receive(input, chunk.bytes, (size_t)chunk.count)) input->error = ENOMEM;
  return true;
}

void tk_intake_collect(tk_input *input) {
  tk_mutex_lock(&input->reading);
  tk_chunk chunk = input->chunk;
  input->chunk.bytes = NULL;
  tk_mutex_unlock(&input->reading);
  if (chunk.bytes) accept_chunk(input, chunk);
}

bool tk_intake_read(tk_input *input, size_t limit) {
  uint8_t bytes[READ_SIZE];
  tk_intake_collect(input);
  return accept_chunk(input, read_chunk(input, bytes, limit < READ_SIZE ? limit : READ_SIZE));
}

/// Without the lock: in a flood the system call is slow, and the program must not wait for it.
static void read_ahead(tk_input *input) {
  uint8_t bytes[READ_SIZE];
  tk_mutex_lock(&input->reading);
  tk_mutex_unlock(&input->lock);
  input->chunk = read_chunk(input, bytes, sizeof bytes);
  tk_mutex_unlock(&input->reading);
  tk_mutex_lock(&input->lock);
  tk_intake_collect(input);
}

int tk_intake_sleep(tk_input *input, bool reads, tk_bell *bell, tk_time deadline) {
  // Only while we watch the channel can we tell that the rest of a sequence has not come.
  bool times = reads || input->ended;
  if (times) deadline = tk_earlier(deadline, tk_timeouts_due(input));
  deadline = tk_earlier(deadline, tk_asking_deadline(input));
  tk_mutex_unlock(&input->lock);
  tk_access access = reads && input->device ? tk_device_access(input->device) : TK_MAY_READ;
  if (access == TK_IN_BACKGROUND)
    deadline = tk_earlier(deadline, tk_after(tk_now(), BACKGROUND_CHECK_MS));
  int result = tk_wait(reads && access == TK_MAY_READ ? input->channel : NULL, bell, deadline);
  tk_mutex_lock(&input->lock);
  if (result < 0 && result != -EINTR) input->error = -result;
  // Bytes that are waiting come before any timeout: if we are late, we cannot tell that they were.
  if (result == 0 && times) tk_timeouts_expire(input);
  return result;
}

/// A byte at a time, as what follows the last reply is not ours to take. A long reply, such as a
/// clipboard, would time out that way, and is worth the risk.
static void take_replies(tk_input *input) {
  if (tk_decoder_pending(&input->decoder) >= LONG_REPLY) {
    tk_intake_read(input, SIZE_MAX);
    return;
  }
  for (int count = 0; count < LONG_REPLY; count++)
    if (!tk_intake_read(input, 1) || !input->device->replies.due) break;
  tk_device_take_repeat(input->device, tk_input_sink(input));
}

static void look_again_in(tk_input *input, int ms) {
  input->unread.next_check = tk_after(tk_now(), ms);
}

/// A child, a password prompt or `fs.readSync` comes first, and shows by the input getting less.
static void take_if_unread(tk_input *input) {
  tk_unread *unread = &input->unread;
  tk_time now = tk_now();
  int count = tk_terminal_unread(input->channel);
  bool continues_burst = now < unread->burst_until;
  if (!unread->since || count < unread->count) unread->since = now;
  unread->count = count;
  if (!continues_burst && now < tk_after(unread->since, UNREAD_MS)) {
    look_again_in(input, UNREAD_CHECK_MS);
  } else if (!tk_device_has_our_settings(input->device)) {
    unread->since = 0;
    look_again_in(input, UNREAD_MS);
  } else if (tk_intake_read(input, SIZE_MAX)) {
    unread->burst_until = tk_after(tk_now(), BURST_GAP_MS);
  }
}

void tk_intake_on_ready(tk_input *input) {
  switch (tk_intake_allowed(input)) {
  case TK_INTAKE_NOTHING: return;
  case TK_INTAKE_UNREAD: take_if_unread(input); return;
  case TK_INTAKE_ANNOUNCE: input->lead->announced = true; return;
  case TK_INTAKE_REPLIES: take_replies(input); return;
  case TK_INTAKE_IF_OURS:
    if (tk_device_has_our_settings(input->device)) break;
    look_again_in(input, UNREAD_MS);
    return;
  case TK_INTAKE_ALL: break;
  }
  read_ahead(input);
}
