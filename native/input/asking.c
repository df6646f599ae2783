#include "asking.h"
#include "answers.h"
#include "aside.h"
#include "handover.h"
#include "intake.h"
#include "thread.h"
#include "timeouts.h"

// Even if its query has given up sooner, a thread's reply is waited for this long.
enum { SLOW_REPLY_MS = 1000 };

static bool has_asked_last(const tk_reader *reader) {
  return !reader->input->device || reader->input->asking_thread == reader->thread;
}

void tk_asking_note(tk_reader *reader, tk_questions questions) {
  tk_input *input = reader->input;
  tk_time latest = tk_now();
  reader->questions = questions;
  if (has_asked_last(reader)) input->decoder.rules.positions_asked = questions.positions;
  for (const tk_reader *each = input->readers; each; each = each->next)
    if (each->questions.until > latest) latest = each->questions.until;
  tk_timeouts_note_queries(input, latest);
  tk_aside_prune(input);
  // A sequence, or another thread's reader, may have been waiting for a query that has now ended.
  tk_thread_review(input);
  if (input->thread) tk_thread_wake(input);
}

const tk_reader *tk_asking_asker(const tk_input *input) {
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (reader->questions.open && has_asked_last(reader) && tk_reader_awaits_reply(reader))
      return reader;
  return NULL;
}

const tk_reader *tk_asking_other(const tk_reader *reader) {
  if (has_asked_last(reader)) return NULL;
  for (const tk_reader *other = reader->input->readers; other; other = other->next)
    if (other->questions.open && has_asked_last(other)) return other;
  return NULL;
}

static bool is_answering(const tk_input *input) {
  return input->device->replies.due && tk_now() < input->asking_until;
}

/// Whether a postponed question has to wait for the replies that are due.
static bool holds_up_a_question(const tk_input *input) {
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (reader->questions.postponed) return is_answering(input);
  return false;
}

bool tk_asking_needs_input(const tk_input *input) {
  if (!input->device) return false;
  if (holds_up_a_question(input)) return true;
  const tk_reader *asker = tk_asking_asker(input);
  // A multiplexer may answer DA1 itself, and pass the real reply on later.
  return asker && (input->device->replies.due || !tk_examining_is_behind(asker));
}

tk_time tk_asking_deadline(const tk_input *input) {
  const tk_reader *asker = tk_asking_asker(input);
  tk_time deadline = asker ? asker->questions.until : TK_NEVER;
  return holds_up_a_question(input) ? tk_earlier(deadline, input->asking_until) : deadline;
}

bool tk_asking_is_possible(const tk_reader *reader) {
  const tk_input *input = reader->input;
  return tk_reader_may_ask(reader) && tk_settling_is_done(input) &&
         (has_asked_last(reader) || !(is_answering(input) || input->queue.looking));
}

static void become_asking_thread(const tk_reader *reader) {
  tk_input *input = reader->input;
  if (!has_asked_last(reader)) {
    tk_intake_collect(input);
    tk_examining_set_aside(reader);
    input->asking_thread = reader->thread;
    input->decoder.rules.positions_asked = reader->questions.positions;
  }
  tk_time soonest = tk_after(tk_now(), SLOW_REPLY_MS);
  input->asking_until = reader->questions.until > soonest ? reader->questions.until : soonest;
}

tk_sending tk_asking_send(tk_reader *reader, const char *bytes, size_t length, int replies) {
  tk_input *input = reader->input;
  if (!input->device || !reader->started || (input->lent && reader->role == TK_ROLE_RESTS))
    return TK_SENDING_REFUSED;
  if (!tk_asking_is_possible(reader)) return TK_SENDING_POSTPONED;
  become_asking_thread(reader);
  bool sent = tk_device_write(input->device, bytes, length, replies);
  tk_thread_review(input);
  return sent ? TK_SENDING_DONE : TK_SENDING_REFUSED;
}

void tk_asking_forget_replies(tk_reader *reader, int count) {
  tk_input *input = reader->input;
  // Once another thread has asked, the count includes replies that this one knows nothing of.
  if (input->device && has_asked_last(reader)) tk_replies_expect(&input->device->replies, -count);
}
