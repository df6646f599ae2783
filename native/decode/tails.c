#include "tails.h"
#include "dispatch.h"
#include "families.h"
#include <string.h>

// Nobody types this much in one burst.
enum { LONGEST_DOUBT = 256, SURE_TAIL = 3 };

void tk_head_keep(tk_head *head, const tk_scan *scan, const tk_event *event) {
  const uint8_t *bytes = scan->bytes;
  size_t length = scan->length;
  if (scan->rules->dialect != TK_DIALECT_DEFAULT || bytes[0] != TK_ESC) return;
  if (length == 2 && bytes[1] == TK_ESC) length = 1; // Escape, and then the start of something
  bool is_bare = length == 1 || (length == 2 && tk_is_introducer(bytes[1]));
  if (!is_bare && (event->type == TK_TYPE_PASTE || !(event->flags & TK_EVENT_PARTIAL))) return;
  head->is_fresh = false;
  head->shortened = length > sizeof head->bytes;
  head->length = (uint8_t)(head->shortened ? sizeof head->bytes : length);
  memcpy(head->bytes, bytes, head->length);
  if (bytes[length - 1] == TK_ESC) head->bytes[head->length - 1] = TK_ESC;
}

static int expectation_for_csi(int32_t command) {
  uint8_t initial = (uint8_t)(command >> 8), final = (uint8_t)command;
  if (initial == '<') return final == 'M' || final == 'm' ? TK_EXPECT_MOUSE : 0;
  if (command == '_') return TK_EXPECT_KEYS;
  bool is_reply = final == 't' || final == 'n' || (initial && strchr("cuySm", final));
  return is_reply ? TK_EXPECT_REPLIES : 0;
}

/// `may_be_split_key` says that the tail came soon after a lone ESC, with no typing behind it.
static bool is_expected(int expects, const tk_event *event, size_t head_length,
                        bool may_be_split_key) {
  size_t tail_length = (size_t)event->length - head_length;
  switch (event->type) {
  case TK_TYPE_MOUSE: return expects & TK_EXPECT_MOUSE;
  case TK_TYPE_PASTE: return expects & TK_EXPECT_PASTE;
  case TK_TYPE_FOCUS: return expects & TK_EXPECT_FOCUS;
  case TK_TYPE_RESIZE: return expects & TK_EXPECT_RESIZE;
  case TK_TYPE_COLOR_SCHEME: return expects & (TK_EXPECT_COLOR_SCHEME | TK_EXPECT_REPLIES);
  case TK_TYPE_UNKNOWN_CSI: return expects & expectation_for_csi(event->body.command);
  }
  if (!tk_is_key(event)) return expects & TK_EXPECT_REPLIES;
  // A person may well type `[A` after Escape, but not in one burst. One letter may follow anything.
  if (may_be_split_key) return true;
  if ((expects & TK_EXPECT_KEYS) && ((event->flags & TK_EVENT_ENCODED) || tail_length > 2))
    return true;
  return head_length > 2 && tail_length > 1;
}

/// Whether a CSI is a report however it goes on. Only the first bytes of the tail count, so that
/// the answer is the same however that was split.
static bool is_sure_csi(tk_scan joined, size_t head_length) {
  if (joined.length < head_length + SURE_TAIL || joined.bytes[1] != '[') return false;
  joined.length = head_length + SURE_TAIL;
  uint8_t initial = joined.bytes[2];
  int needed = initial == '<' ? TK_EXPECT_MOUSE : initial == '?' ? TK_EXPECT_REPLIES : 0;
  tk_event event;
  joined.progress = &(tk_progress){0};
  return (joined.rules->expects & needed) && tk_dispatch(&joined, &event) != TK_STEP_EVENT;
}

tk_tail tk_head_judge(const tk_head *head, const tk_scan *scan) {
  int expects = scan->rules->expects;
  uint8_t introducer = head->length > 1 ? head->bytes[1] : scan->bytes[0];
  bool is_possible = introducer == '['
                         ? expects || head->length > 2
                         : tk_is_introducer(introducer) && (expects & TK_EXPECT_REPLIES);
  bool may_be_key = head->is_fresh && head->length == 1 && (introducer == '[' || introducer == 'O');
  if (!is_possible && !may_be_key) return TK_TAIL_NO;

  uint8_t bytes[sizeof head->bytes + LONGEST_DOUBT];
  size_t tail_length = scan->length < LONGEST_DOUBT ? scan->length : LONGEST_DOUBT;
  memcpy(bytes, head->bytes, head->length);
  memcpy(bytes + head->length, scan->bytes, tail_length);
  tk_progress progress = {0};
  tk_scan joined = {scan->rules, &progress, bytes, head->length + tail_length, false};
  if (is_sure_csi(joined, head->length)) return TK_TAIL_YES;
  tk_event event;
  tk_step step = tk_dispatch(&joined, &event);
  if (step == TK_STEP_EVENT) {
    bool is_whole = event.type == TK_TYPE_PASTE || !(event.flags & TK_EVENT_PARTIAL);
    bool joins = is_whole && event.length > head->length && event.length > 2;
    bool has_typing = (size_t)event.length < joined.length && bytes[event.length] != TK_ESC;
    // After Escape, text such as `[INFO]` starts as a report does, whose mode may well be on.
    bool is_word = has_typing && bytes[2] >= 'A' && (size_t)event.length + 1 < joined.length;
    if (!joins || (may_be_key && is_word)) return TK_TAIL_NO;
    return is_expected(expects, &event, head->length, may_be_key && !has_typing) ? TK_TAIL_YES
                                                                                 : TK_TAIL_NO;
  }
  if (!is_possible) return TK_TAIL_NO;
  if (step == TK_STEP_IN_PASTE) return expects & TK_EXPECT_PASTE ? TK_TAIL_YES : TK_TAIL_NO;
  if (tail_length < LONGEST_DOUBT) return scan->force ? TK_TAIL_NO : TK_TAIL_TOO_SOON;
  return introducer != '[' && tk_may_be_reply(&joined) ? TK_TAIL_YES : TK_TAIL_NO;
}
