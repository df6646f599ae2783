#include "thread.h"
#include "intake.h"
#include "interrupt.h"
#include "notices.h"
#include "queue.h"

static bool has_new_role(const tk_reader *reader) {
  return reader->notify && reader->role != reader->told_role;
}

bool tk_thread_has_roles_to_tell(const tk_input *input) {
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (has_new_role(reader)) return true;
  return false;
}

/// Returns false if nobody has news.
static bool tell_one(tk_input *input) {
  for (tk_reader *reader = input->readers; reader; reader = reader->next) {
    bool answers = reader->requested && tk_reader_has_news(reader);
    bool is_new = has_new_role(reader);
    if (!answers && !is_new) continue;
    reader->requested &= !answers;
    reader->told_role = reader->role;
    // Without the input's lock, which is the first thing that the reader will need.
    tk_mutex_lock(&input->telling);
    void (*notify)(void *, bool) = reader->notify;
    tk_mutex_unlock(&input->lock);
    if (notify) notify(reader->context, is_new);
    tk_mutex_unlock(&input->telling);
    tk_mutex_lock(&input->lock);
    return true;
  }
  return false;
}

/// Signals and other threads ring only the thread's bell.
static void pass_ring_on(tk_input *input) {
  for (tk_reader *reader = input->readers; reader; reader = reader->next) {
    tk_notices_are_due(reader);
    if (reader->blocks && reader->bell) tk_bell_ring(reader->bell);
  }
}

/// Returns whether the thread has something new to do.
static bool update_intake(tk_input *input) {
  tk_intake before = input->intake;
  input->intake = tk_intake_allowed(input);
  if (tk_interrupt_guard(input)) input->intake = tk_intake_allowed(input);
  if (input->intake == before) return false;
  input->unread = (tk_unread){0};
  return input->intake != TK_INTAKE_NOTHING;
}

static void sleep_and_read(tk_input *input) {
  tk_unread *unread = &input->unread;
  bool pauses = unread->next_check && tk_now() < unread->next_check;
  // To see whether someone else has read the input, we must not wait for more of it.
  tk_time deadline = pauses ? unread->next_check : unread->since ? 0 : TK_NEVER;
  int result = tk_intake_sleep(input, input->intake && !pauses, input->bell, deadline);
  if (result > 0 && (result & TK_RUNG)) pass_ring_on(input);
  if (result > 0 && (result & TK_READY))
    tk_intake_on_ready(input);
  else if (!pauses)
    unread->since = 0;
}

static void run(void *argument) {
  tk_input *input = argument;
  tk_mutex_lock(&input->lock);
  while (!input->closing) {
    // What a synchronous reader has read is decoded when it asks, by the flags that it has then.
    if (input->intake || input->ended) tk_queue_fill(input, false, SIZE_MAX);
    if (tell_one(input) || update_intake(input)) continue;
    sleep_and_read(input);
  }
  tk_mutex_unlock(&input->lock);
}

int tk_thread_start(tk_input *input) {
  return input->thread || !input->channel ? 0 : tk_os_thread_start(&input->thread, run, input);
}

void tk_thread_wake(tk_input *input) {
  if (input->thread)
    tk_bell_ring(input->bell);
  else
    tk_thread_start(input);
}

void tk_thread_review(tk_input *input) {
  if (input->channel && update_intake(input)) tk_thread_wake(input);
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
  input->intake = TK_INTAKE_NOTHING;
}
