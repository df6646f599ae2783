#include "timeouts.h"
#include "interrupt.h"
#include "queue.h"

// Longer than the gaps within a paste, and shorter than those between a person's keys.
enum { PAUSE_MS = 50 };
// After this long, what comes is no tail of what timed out.
enum { LATE_TAIL_MS = 5000 };
// Up to then, the tail may be that of a plain key. Readline waits as long after an Escape.
enum { SPLIT_KEY_MS = 500 };

void tk_timeouts_note_arrival(tk_input *input, size_t length) {
  tk_timeouts *timeouts = &input->timeouts;
  tk_time now = tk_now();
  if (now >= tk_after(timeouts->last_byte_at, PAUSE_MS)) {
    timeouts->before_pause_at = timeouts->last_byte_at;
    timeouts->since_pause = 0;
  }
  if (now >= tk_after(timeouts->last_byte_at, LATE_TAIL_MS)) input->decoder.head.length = 0;
  input->decoder.head.is_fresh = tk_decoder_pending(&input->decoder) == 0 &&
                                 now < tk_after(timeouts->last_byte_at, SPLIT_KEY_MS);
  if (now >= timeouts->replies_until) input->decoder.rules.expects &= ~TK_EXPECT_REPLIES;
  timeouts->since_pause += length;
  timeouts->last_byte_at = now;
}

void tk_timeouts_note_queries(tk_input *input, tk_time until) {
  input->timeouts.answer_until = until;
  input->timeouts.replies_until = until == TK_NEVER ? until : tk_after(until, TK_LATE_REPLY_MS);
  input->decoder.rules.expects |= TK_EXPECT_REPLIES;
}

/// Whether nothing but Ctrl+C has come since a pause in an open paste.
static bool paste_is_interrupted(const tk_input *input) {
  const tk_decoder *decoder = &input->decoder;
  size_t length = input->timeouts.since_pause;
  return input->step == TK_STEP_IN_PASTE && length < tk_decoder_pending(decoder) &&
         tk_is_only_ctrl_c(decoder->bytes + decoder->end - length, length);
}

tk_time tk_timeouts_due(const tk_input *input) {
  const tk_timeouts *timeouts = &input->timeouts;
  if (input->step == TK_STEP_EVENT || input->step == TK_STEP_EMPTY) return TK_NEVER;
  if (input->ended) return 0;
  int limit = timeouts->limits[input->step];
  // Presses too quick to leave a pause after them still must not put the timeout off.
  if (paste_is_interrupted(input))
    return tk_earlier(tk_after(timeouts->last_byte_at, PAUSE_MS),
                      tk_after(timeouts->before_pause_at, limit));
  tk_time due = tk_after(timeouts->last_byte_at, limit);
  // A reply may take as long as its query may.
  bool stalls = due < timeouts->answer_until && input->step != TK_STEP_IN_PASTE &&
                tk_decoder_may_hold_reply(&input->decoder);
  return stalls ? timeouts->answer_until : due;
}

void tk_timeouts_expire(tk_input *input) {
  if (tk_now() >= tk_timeouts_due(input)) tk_timeouts_expire_now(input);
}

void tk_timeouts_expire_now(tk_input *input) {
  size_t pressed = paste_is_interrupted(input) ? input->timeouts.since_pause : 0;
  if (pressed) tk_decoder_hold_back(&input->decoder, pressed);
  tk_queue_fill(input, true, 1);
  tk_decoder_commit(&input->decoder, pressed);
}
