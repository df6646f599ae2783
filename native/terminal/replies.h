// Keeps count of the replies that a terminal owes us, so that none is left for the shell to read.
// A terminal answers in order: once its reply to DA1 is in, so is all that it sent before.
// Async-signal-safe, which the decoder is not: so the few replies that matter are matched here.
#ifndef TK_TERMINAL_REPLIES_H
#define TK_TERMINAL_REPLIES_H

#include "../os/compiler.h"
#include "../os/os.h"

#define TK_DA1_REQUEST "\033[c" // typescript: DA1_REQUEST

/// Zeroed, nothing is due. Only whoever reads the terminal touches the fields that are not atomic.
typedef struct {
  atomic_int due;         // replies to DA1
  atomic_int strings_due; // OSC replies that a multiplexer may pass on after its reply to DA1
  atomic_llong asked_at;  // for the oldest of them, or 0
  int round_trip_ms;      // 0 until a reply has come
  bool silent;            // it has failed to answer
  uint8_t partial[128];   // CSI ? and what has followed
  size_t partial_length;
  bool in_string, after_escape; // of the bytes that were last looked through for OSC replies
  size_t last_length; // of the latest reply to DA1, whose bytes are still in `partial`; or 0
  tk_time last_at;
} tk_replies;

/// Notes that `change` more are due, or fewer.
void tk_replies_expect(tk_replies *replies, int change);

/// Does the same for `strings_due`.
void tk_replies_expect_strings(tk_replies *replies, int change);

static inline bool tk_replies_are_owed(const tk_replies *replies) {
  return replies->due || replies->strings_due;
}

/// Looks for replies in bytes that have just been read.
void tk_replies_watch(tk_replies *replies, const uint8_t *bytes, size_t length);

/// How long to wait for reports that are on their way, where we cannot ask when they have ended.
int tk_replies_grace_ms(const tk_replies *replies);

/// Where drained bytes go. With no `keep`, they are dropped.
typedef struct {
  void (*keep)(void *context, const uint8_t *bytes, size_t length);
  void *context;
} tk_sink;

/// What came in answer to a request that the drain was for; -1 for what did not.
typedef struct {
  bool complete;
  int first_kitty_flags, last_kitty_flags, mode_value;
} tk_answers;

/// Reads up to the end of the replies that are due, and not a byte further. If we have just
/// `asked`, one more is due, and what answers that request is returned and kept from the sink.
tk_answers tk_replies_drain(tk_replies *replies, tk_channel *channel, bool asked, tk_sink sink);

/// Reads a second copy of the latest reply to DA1, if one is waiting, so that the shell or a prompt
/// does not get it.
void tk_replies_take_repeat(tk_replies *replies, tk_channel *channel, tk_sink sink);

/// Does the same, and first gives a second copy of a reply that has just come time to arrive.
void tk_replies_await_repeat(tk_replies *replies, tk_channel *channel, tk_sink sink);

/// Reads for the grace period.
void tk_replies_linger(tk_replies *replies, tk_channel *channel, tk_sink sink);

/// If input is arriving now, reads and drops it until it pauses.
void tk_replies_drop_flood(tk_replies *replies, tk_channel *channel);

#endif
