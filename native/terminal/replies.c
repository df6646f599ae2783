#include "replies.h"
#include <errno.h>

// Giving up too early sends our own reply to the shell, so these err on the long side.
enum {
  UNKNOWN_LINK_MS = 800, // a geostationary hop is within it
  MARGIN_MS = 500,
  LONGEST_WAIT_MS = 5000,
  GRACE_MS = 20,
  FLOOD_GAP_MS = 5,
  // A terminal that answers twice writes the second reply within this time of the first.
  REPEAT_GAP_MS = 2,
  // Later than this after a reply, as many unread bytes as it had are more likely to be typing.
  REPEAT_IS_LIKELY_MS = 100,
  INTRODUCER = 3,
};

/// The count never goes below 0. Returns what it was before.
static int add(atomic_int *count, int change) {
  int before = *count, after;
  do after = change < -before ? 0 : before + change;
  while (!atomic_compare_exchange_weak(count, &before, after));
  return before;
}

void tk_replies_expect(tk_replies *replies, int change) {
  if (add(&replies->due, change) == 0 || change < 0) replies->asked_at = change > 0 ? tk_now() : 0;
}

void tk_replies_expect_strings(tk_replies *replies, int change) {
  add(&replies->strings_due, change);
}

// ESC ] begins an OSC string, and BEL or ST ends it.
static void watch_for_string(tk_replies *replies, uint8_t byte) {
  bool ends = replies->in_string && (byte == '\a' || (replies->after_escape && byte == '\\'));
  if (ends) add(&replies->strings_due, -1);
  if (ends || replies->after_escape) replies->in_string = byte == ']';
  replies->after_escape = byte == '\033';
}

static void count_reply(tk_replies *replies, size_t length) {
  tk_time asked_at = replies->asked_at;
  replies->last_length = length;
  replies->last_at = tk_now();
  tk_replies_expect(replies, -1);
  replies->silent = false;
  if (!asked_at) return;
  tk_time sample = tk_earlier((tk_now() - asked_at) / 1000 + 1, LONGEST_WAIT_MS);
  int fading = replies->round_trip_ms * 3 / 4;
  replies->round_trip_ms = sample > fading ? (int)sample : fading;
}

// CSI ? numbers, and c for DA1, u for kitty flags, or $ y for a mode
static bool is_final(uint8_t byte) {
  return byte == 'c' || byte == 'u' || byte == 'y';
}

static bool continues(const tk_replies *replies, uint8_t byte) {
  if (replies->partial_length < INTRODUCER)
    return byte == (uint8_t) "\033[?"[replies->partial_length];
  return (byte >= '0' && byte <= '9') || byte == ';' || byte == '$' || is_final(byte);
}

static void pass_on(tk_replies *replies, size_t *passed, tk_sink sink) {
  if (sink.keep && replies->partial_length > *passed)
    sink.keep(sink.context, replies->partial + *passed, replies->partial_length - *passed);
  replies->partial_length = *passed = 0;
}

/// Returns true if `byte` ends a reply, which is then in `partial`. What is none goes to the sink,
/// but for the first `passed` bytes, which the reader has had.
static bool match(tk_replies *replies, uint8_t byte, size_t *passed, tk_sink sink) {
  if (replies->partial_length >= sizeof replies->partial || !continues(replies, byte))
    pass_on(replies, passed, sink);
  bool in_reply = continues(replies, byte);
  replies->partial[replies->partial_length++] = byte;
  if (!in_reply) pass_on(replies, passed, sink);
  return in_reply && is_final(byte);
}

void tk_replies_watch(tk_replies *replies, const uint8_t *bytes, size_t length) {
  size_t passed = 0;
  for (size_t i = 0; i < length && replies->strings_due; i++) watch_for_string(replies, bytes[i]);
  for (size_t i = 0; i < length && replies->due > 0; i++) {
    if (!match(replies, bytes[i], &passed, (tk_sink){0})) continue;
    if (bytes[i] == 'c') count_reply(replies, replies->partial_length);
    replies->partial_length = 0;
  }
}

int tk_replies_grace_ms(const tk_replies *replies) {
  return GRACE_MS + replies->round_trip_ms;
}

static int patience_ms(const tk_replies *replies) {
  if (replies->silent) return tk_replies_grace_ms(replies);
  if (!replies->round_trip_ms) return UNKNOWN_LINK_MS;
  return (int)tk_earlier(2 * replies->round_trip_ms + MARGIN_MS, LONGEST_WAIT_MS);
}

/// The reply comes behind all that the terminal is still sending, such as a long paste.
static tk_time drain_deadline(const tk_replies *replies, tk_time start) {
  tk_time usual = tk_after(start, patience_ms(replies)), soon = tk_after(tk_now(), FLOOD_GAP_MS);
  return usual > soon ? usual : tk_earlier(soon, tk_after(start, LONGEST_WAIT_MS));
}

static bool read_byte(tk_channel *channel, tk_time deadline, uint8_t *byte) {
  while (tk_now() < deadline) {
    int ready = tk_wait(channel, NULL, deadline);
    ptrdiff_t count = ready > 0 ? tk_channel_read(channel, byte, 1) : ready;
    if (count != -EAGAIN && count != -EINTR) return count > 0;
  }
  return false;
}

static int last_number(const tk_replies *replies) {
  int number = 0;
  for (size_t i = INTRODUCER; i < replies->partial_length; i++) {
    uint8_t byte = replies->partial[i];
    if (byte == ';') number = 0;
    if (byte >= '0' && byte <= '9' && number < 100000) number = number * 10 + (byte - '0');
  }
  return number;
}

void tk_replies_take_repeat(tk_replies *replies, tk_channel *channel, tk_sink sink) {
  size_t length = replies->last_length;
  // Input cannot be looked at without taking it, so only its length can tell a repeat from typing.
  if (replies->due || !length || (size_t)tk_terminal_unread(channel) != length) return;
  uint8_t byte;
  for (size_t i = 0; i < length && tk_channel_read(channel, &byte, 1) > 0; i++) {
    if (sink.keep) sink.keep(sink.context, &byte, 1);
    if (byte != replies->partial[i]) break;
  }
  replies->last_length = 0;
}

void tk_replies_await_repeat(tk_replies *replies, tk_channel *channel, tk_sink sink) {
  if (!replies->last_length || tk_now() > tk_after(replies->last_at, REPEAT_IS_LIKELY_MS)) return;
  tk_wait(channel, NULL, tk_after(replies->last_at, REPEAT_GAP_MS));
  tk_replies_take_repeat(replies, channel, sink);
}

tk_answers tk_replies_drain(tk_replies *replies, tk_channel *channel, bool asked, tk_sink sink) {
  tk_answers answers = {.first_kitty_flags = -1, .last_kitty_flags = -1, .mode_value = -1};
  if (asked) tk_replies_expect(replies, 1);
  size_t passed = replies->partial_length;
  tk_time start = tk_now();
  uint8_t byte;
  while (tk_replies_are_owed(replies) &&
         read_byte(channel, drain_deadline(replies, start), &byte)) {
    if (replies->strings_due) watch_for_string(replies, byte);
    if (!match(replies, byte, &passed, sink)) continue;
    bool ours = asked && replies->due == 1 && passed == 0;
    if (ours && byte == 'u') answers.last_kitty_flags = last_number(replies);
    if (answers.first_kitty_flags < 0) answers.first_kitty_flags = answers.last_kitty_flags;
    if (ours && byte == 'y') answers.mode_value = last_number(replies);
    if (byte == 'c') count_reply(replies, replies->partial_length);
    pass_on(replies, &passed, ours ? (tk_sink){0} : sink);
  }
  pass_on(replies, &passed, sink);
  tk_replies_take_repeat(replies, channel, asked ? (tk_sink){0} : sink);
  // Every restoring would be slower if it waited for a repeat of the reply to its own request.
  if (asked) replies->last_length = 0;
  replies->strings_due = 0;
  answers.complete = replies->due == 0;
  // They stay due, so that one that comes late still tells how slow the link is.
  if (!answers.complete) replies->silent = true;
  return answers;
}

void tk_replies_linger(tk_replies *replies, tk_channel *channel, tk_sink sink) {
  tk_time deadline = tk_after(tk_now(), tk_replies_grace_ms(replies));
  for (uint8_t byte; read_byte(channel, deadline, &byte);)
    if (sink.keep) sink.keep(sink.context, &byte, 1);
}

void tk_replies_drop_flood(tk_replies *replies, tk_channel *channel) {
  tk_time limit = tk_after(tk_now(), LONGEST_WAIT_MS);
  uint8_t bytes[512];
  for (int gap = 1; read_byte(channel, tk_earlier(tk_after(tk_now(), gap), limit), bytes);) {
    tk_channel_read(channel, bytes, sizeof bytes);
    gap = tk_replies_grace_ms(replies);
  }
}
