#include "timeouts.h"
#include "interrupt.h"
#include "queue.h"

// Longer than the gaps within a paste, and shorter than those between a person's keys.
enum { PAUSE_MS = 50 };
// After this long, what comes is no tail of what timed out.
enum { LATE_TAIL_MS = 5000 };

void tk_timeouts_note_arrival(tk_session *session, size_t length) {
  tk_timeouts *timeouts = &session->timeouts;
  tk_time now = tk_now();
  if (now >= tk_after(timeouts->last_byte_at, PAUSE_MS)) {
    timeouts->before_pause_at = timeouts->last_byte_at;
    timeouts->since_pause = 0;
  }
  if (now >= tk_after(timeouts->last_byte_at, LATE_TAIL_MS)) session->decoder.head.length = 0;
  if (now >= timeouts->replies_until) session->decoder.rules.expects &= ~TK_EXPECT_REPLIES;
  timeouts->since_pause += length;
  timeouts->last_byte_at = now;
}

void tk_timeouts_note_queries(tk_session *session, int ms) {
  tk_timeouts *timeouts = &session->timeouts;
  timeouts->answer_until = tk_after(tk_now(), ms);
  timeouts->replies_until = ms < 0 ? TK_NEVER : tk_after(timeouts->answer_until, TK_LATE_REPLY_MS);
  session->decoder.rules.expects |= TK_EXPECT_REPLIES;
}

/// Whether nothing but Ctrl+C has come since a pause in an open paste.
static bool paste_is_interrupted(const tk_session *session) {
  const tk_decoder *decoder = &session->decoder;
  size_t length = session->timeouts.since_pause;
  return session->step == TK_STEP_IN_PASTE && length < tk_decoder_pending(decoder) &&
         tk_is_only_ctrl_c(decoder->bytes + decoder->end - length, length);
}

tk_time tk_timeouts_due(const tk_session *session) {
  const tk_timeouts *timeouts = &session->timeouts;
  if (session->step == TK_STEP_EVENT || session->step == TK_STEP_EMPTY) return TK_NEVER;
  if (session->ended) return 0;
  int limit = timeouts->limits[session->step];
  // Presses too quick to leave a pause after them still must not put the timeout off.
  if (paste_is_interrupted(session))
    return tk_earlier(tk_after(timeouts->last_byte_at, PAUSE_MS),
                      tk_after(timeouts->before_pause_at, limit));
  tk_time due = tk_after(timeouts->last_byte_at, limit);
  // A reply may take as long as its query may.
  bool stalls = due < timeouts->answer_until && session->step != TK_STEP_IN_PASTE &&
                tk_decoder_may_hold_reply(&session->decoder);
  return stalls ? timeouts->answer_until : due;
}

void tk_timeouts_expire(tk_session *session) {
  if (tk_now() < tk_timeouts_due(session)) return;
  size_t pressed = paste_is_interrupted(session) ? session->timeouts.since_pause : 0;
  if (pressed) tk_decoder_hold_back(&session->decoder, pressed);
  tk_queue_fill(session, true, 1);
  tk_decoder_commit(&session->decoder, pressed);
}
