#include "intake.h"
#include "../terminal/device.h"
#include "queue.h"
#include <errno.h>

enum {
  READ_SIZE = 16 * 1024,
  LONG_REPLY = 4096,
  // A shell sends no signal when it brings a running job to the foreground, so we have to look.
  BACKGROUND_CHECK_MS = 100,
  // Anyone else who reads the terminal has taken its input within this time.
  UNREAD_MS = 200,
  UNREAD_CHECK_MS = 25,
  // Input that follows this closely is the rest of what nobody read.
  BURST_GAP_MS = 5,
};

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

/// This reads without the lock. In a flood the system call is slow, and the program must not wait.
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
  bool times_sequence = reads || input->ended;
  tk_mutex_unlock(&input->lock);
  tk_access access = reads && input->device ? tk_device_access(input->device) : TK_MAY_READ;
  if (access == TK_IN_BACKGROUND)
    deadline = tk_earlier(deadline, tk_after(tk_now(), BACKGROUND_CHECK_MS));
  int result = tk_wait(reads && access == TK_MAY_READ ? input->channel : NULL, bell, deadline);
  tk_mutex_lock(&input->lock);
  if (result < 0 && result != -EINTR) input->error = -result;
  // If bytes are waiting, they may have come in time, even though we woke too late to know.
  if (result == 0 && times_sequence && tk_now() >= tk_queue_sequence_due(input))
    tk_queue_end_sequence(input);
  return result;
}

/// Replies are read a byte at a time, as what follows the last one may be for a child or the shell.
/// A long reply, such as a clipboard's, would time out that way, and so is read in bulk.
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

/// A child, a password prompt or `fs.readSync` has the first right to the input. If one of them is
/// reading, the count of unread bytes falls.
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

void tk_intake_take(tk_input *input, tk_intake intake) {
  switch (intake) {
  case TK_INTAKE_NOTHING: return;
  case TK_INTAKE_UNREAD: take_if_unread(input); return;
  case TK_INTAKE_ANNOUNCE: input->plan.setter->announced = true; return;
  case TK_INTAKE_REPLIES: take_replies(input); return;
  case TK_INTAKE_IF_OURS:
    if (tk_device_has_our_settings(input->device)) break;
    look_again_in(input, UNREAD_MS);
    return;
  case TK_INTAKE_ALL: break;
  }
  read_ahead(input);
}
