#include "asking.h"
#include "settling.h"
#include "thread.h"
#include "timeouts.h"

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
  // A sequence, or another thread's reader, may have been waiting for a query that has now ended.
  tk_thread_review(input);
  if (input->thread) tk_thread_wake(input);
}

const tk_reader *tk_asking_asker(const tk_input *input) {
  for (const tk_reader *reader = input->readers; reader; reader = reader->next) {
    const tk_questions *questions = &reader->questions;
    if (questions->open && has_asked_last(reader) && questions->until > tk_now()) return reader;
  }
  return NULL;
}

bool tk_asking_is_possible(const tk_reader *reader) {
  const tk_reader *asker = tk_asking_asker(reader->input);
  return reader->role == TK_ROLE_ACTIVE && (!asker || asker->thread == reader->thread) &&
         tk_settling_is_done(reader->input);
}

tk_sending tk_asking_send(tk_reader *reader, const char *bytes, size_t length, int replies) {
  tk_input *input = reader->input;
  if (!input->device) return TK_SENDING_REFUSED;
  if (!tk_asking_is_possible(reader)) return TK_SENDING_POSTPONED;
  input->asking_thread = reader->thread;
  input->decoder.rules.positions_asked = reader->questions.positions;
  bool sent = tk_device_write(input->device, bytes, length, replies);
  tk_thread_review(input);
  return sent ? TK_SENDING_DONE : TK_SENDING_REFUSED;
}

void tk_asking_forget_replies(tk_reader *reader, int count) {
  tk_input *input = reader->input;
  // Once another thread has asked, the count includes replies that this one knows nothing of.
  if (input->device && has_asked_last(reader)) tk_replies_expect(&input->device->replies, -count);
}
