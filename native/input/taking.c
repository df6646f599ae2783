#include "taking.h"
#include "../terminal/device.h"
#include "answers.h"
#include "intake.h"
#include "notices.h"
#include "planning.h"
#include "redecode.h"
#include "thread.h"
#include <errno.h>

void tk_client_prepare_to_take(tk_client *client) {
  tk_input *input = client->input, *pushed = client->pushed;
  if (!input->device || !client->verdict.takes) return;
  tk_answers_set_aside(client);
  if (!tk_redecode_for(input, client)) return;
  tk_queue_withdraw_offer(input);
  if (!pushed) return;
  const tk_decoder *decoder = &pushed->decoder;
  size_t length = tk_decoder_pending(decoder);
  if (length && !tk_input_push(input, decoder->bytes + decoder->start, length))
    input->error = ENOMEM;
  tk_input_free(pushed);
  client->pushed = NULL;
}

tk_input *tk_client_source(tk_client *client) {
  tk_client_prepare_to_take(client);
  if (client->verdict.takes) return client->input;
  if (!client->pushed && (client->pushed = tk_input_new())) tk_redecode_for(client->pushed, client);
  if (!client->pushed) return NULL;
  tk_rules *rules = &client->pushed->decoder.rules;
  const tk_rules *terminal = &client->input->decoder.rules;
  rules->mouse_pixels = client->modes & TK_MODE_MOUSE_PIXELS;
  rules->kitty = client->modes & TK_MODE_KITTY;
  rules->expects = terminal->expects;
  tk_decoder_set_erase(&client->pushed->decoder, client->input->device->erase);
  return client->pushed;
}

static bool is_large(const tk_event *event) {
  return event->length >= TK_LARGE_BLOCK;
}

/// A batch has one time of arrival and no blanks. A large event has a batch to itself.
static void copy_front(tk_input *input, tk_event *events, size_t limit, tk_batch *batch) {
  const tk_event *front = tk_queue_front(input);
  if (limit > tk_queue_length(input)) limit = tk_queue_length(input);
  if (limit && is_large(front)) limit = 1;
  size_t count = 0, length = 0;
  for (; count < limit; count++) {
    const tk_event *next = front + count;
    if (next->type == TK_TYPE_ARRIVAL || next->type == TK_TYPE_SWALLOWED) break;
    if (count && is_large(next)) break;
    length += (size_t)next->length;
  }
  if (count) memcpy(events, front, count * sizeof *events);
  *batch = (tk_batch){.count = count, .length = length, .arrived_at = input->queue.first.at};
}

static void take_queued(tk_client *client, int how, tk_event *events, size_t limit,
                        tk_taken *taken) {
  tk_input *input = client->input;
  size_t length = tk_queue_length(input);
  if (length < limit) tk_queue_fill(input, !length && (how & TK_TAKE_FORCE), limit - length);
  bool had_records = tk_queue_length(input);
  tk_queue_drop_blanks(input);
  size_t cleared = client->verdict.cleared == SIZE_MAX ? SIZE_MAX : tk_verdict_now(client).cleared;
  copy_front(input, events, limit < cleared ? limit : cleared, &taken->batch);
  size_t count = taken->batch.count;
  // A large event is about to be received, and only then can its bytes be given without a copy.
  taken->offered = (how & TK_TAKE_OFFER) && input->device && count && !is_large(events);
  if (taken->offered)
    tk_queue_offer(client, count);
  else
    tk_queue_drop(input, count);
  bool is_held_up = !count && tk_queue_length(input) && !tk_verdict_now(client).has_to_examine;
  taken->batch.step = is_held_up ? TK_STEP_EMPTY : had_records ? TK_STEP_EVENT : input->step;
}

/// The end of a terminal's input may be only a Ctrl+D, so it ends only the client that comes to it.
static void take_ending(tk_client *client) {
  tk_input *input = client->input;
  if (tk_queue_length(input)) return;
  if (input->error) client->error = input->error;
  if (input->ended && tk_input_is_empty(input)) client->ended = true;
  if (!input->device) return;
  input->error = 0;
  input->ended &= !client->ended;
}

tk_taken tk_client_take(tk_client *client, int how, tk_event *events, size_t limit) {
  tk_input *input = client->input;
  tk_taken taken = {.batch.step = TK_STEP_EMPTY};
  tk_batch *batch = &taken.batch;
  if (limit == 0 || input->queue.examiner) return taken;
  bool takes = client->verdict.takes;
  tk_input *source = takes || client->pushed ? tk_client_source(client) : NULL;
  if (how & TK_TAKE_REQUESTED) {
    if (takes && client->announced) tk_intake_read(input, SIZE_MAX);
    client->demand &= ~TK_DEMAND_EVENTS;
    client->announced = false;
  }

  if (!(how & TK_TAKE_FORCE) && tk_notices_take_resize(client, events)) {
    *batch = (tk_batch){.count = 1, .arrived_at = tk_now(), .step = TK_STEP_EVENT};
  } else if (takes && (tk_queue_length(input) || (input->device && (how & TK_TAKE_OFFER)) ||
                       client->verdict.cleared != SIZE_MAX)) {
    take_queued(client, how, events, limit, &taken);
  } else if (source) {
    batch->count = tk_queue_bypass(source, how & TK_TAKE_FORCE, events, limit);
    batch->length = tk_decoder_decoded(&source->decoder);
    batch->arrived_at = source->timeouts.last_byte_at;
    batch->step = source->step;
  }
  if (batch->length) batch->bytes = source->decoder.bytes + source->decoder.kept;
  taken.owner = source;
  if (takes) take_ending(client);
  batch->finished = client->ended && (!takes || tk_input_is_empty(input));
  batch->error = batch->count ? 0 : client->error;
  if (batch->error == EINTR) client->error = 0;
  return taken;
}

/// After a synchronous read, input is taken only when the program asks for it.
static void begin_synchronous_read(tk_client *client) {
  tk_intake_collect(client->input);
  client->has_read = true;
  client->reads_ahead = client->announced = false;
  tk_client_prepare_to_take(client);
}

/// The bytes that are left are decoded when the program asks, unless a Ctrl+C may be among them.
static void end_synchronous_read(tk_input *input) {
  if (input->plan.interrupt_may_be_hidden) tk_queue_fill(input, false, SIZE_MAX);
}

int tk_client_read(tk_client *client) {
  tk_input *input = client->input;
  begin_synchronous_read(client);
  if (!client->verdict.takes) return 0;
  size_t room = tk_decoder_remaining(&input->decoder);
  if (room && tk_verdict_now(client).may_read &&
      (!input->device || tk_device_access(input->device) == TK_MAY_READ) &&
      tk_wait(input->channel, NULL, 0) > 0)
    tk_intake_read(input, room);
  end_synchronous_read(input);
  if (!room) return -ENOMEM;
  bool has_more = input->has_more;
  input->has_more = false;
  return has_more ? 1 : -(client->error ? client->error : input->error);
}

bool tk_client_has_input(tk_client *client) {
  tk_input *input = client->input;
  tk_client_prepare_to_take(client);
  bool takes = client->verdict.takes;
  if (takes && !input->queue.offered && !input->queue.examiner) tk_queue_drop_blanks(input);
  tk_verdict verdict = tk_verdict_now(client);
  if (verdict.has_news || (takes && input->has_more && !tk_input_is_empty(input))) return true;
  // While replies are due, the bytes that wait may be nothing else. The thread then finds out.
  return verdict.may_read && input->channel && !input->plan.needs_replies &&
         (!input->device || input->device->ours) && tk_wait(input->channel, NULL, 0) > 0;
}

/// A check, with `waits` false, applies no plan. That would switch the driver's ISIG off and on.
static void block_until(tk_client *client, tk_time deadline, bool waits) {
  tk_input *input = client->input;
  for (bool has_polled = false;; has_polled = true) {
    tk_client_prepare_to_take(client);
    if (client->verdict.takes && !tk_queue_length(input)) tk_queue_fill(input, false, 1);
    tk_verdict verdict = tk_verdict_now(client);
    if (verdict.has_news || (has_polled && tk_now() >= deadline)) return;
    // If the first event waits for another thread to examine it, that thread needs the rest too.
    if (tk_queue_length(input)) tk_queue_fill(input, false, SIZE_MAX);
    if (waits) {
      tk_apply_plan(client);
      verdict = client->verdict;
      if (verdict.has_news) return;
    }
    tk_time until = tk_earlier(deadline, verdict.deadline);
    int result = tk_intake_sleep(input, verdict.may_read, client->bell, until);
    if (result > 0 && (result & TK_READY) && tk_verdict_now(client).may_read)
      tk_intake_read(input, SIZE_MAX);
    if (result == -EINTR && (client->rules.flags & TK_FLAG_EINTR)) client->error = EINTR;
  }
}

void tk_client_block(tk_client *client, int ms) {
  tk_input *input = client->input;
  begin_synchronous_read(client);
  // A signal handler rings only the thread's bell, so the thread has to pass the news on.
  if (ms && input->device && !client->bell) {
    int error = tk_bell_open(&client->bell);
    if (error || (error = tk_thread_start(input))) client->error = error;
  }
  client->blocks = true;
  if (ms) tk_apply_plan(client);
  block_until(client, tk_after(tk_now(), ms), ms);
  client->blocks = false;
  end_synchronous_read(input);
}
