#include "decoder.h"
#include "../os/memory.h"
#include "dispatch.h"
#include <stdlib.h>
#include <string.h>

// A buffer that one long paste grew past this is given back once it is empty.
enum { MIN_CAPACITY = 256, MAX_IDLE_CAPACITY = 256 * 1024 };

// A long paste's buffer grows in steps of this size. What it does not fill takes no memory.
enum { LARGE_STEP = 32 * 1024 * 1024 };

// Records that are no event join the next one's bytes, up to this many bytes.
enum { MAX_CARRIED = 64 * 1024 };

// Typing never gets this far ahead, so an instance that only sees that stays small.
enum { BULK_EVENTS = 64 };

void tk_decoder_init(tk_decoder *decoder, tk_dialect dialect) {
  *decoder = (tk_decoder){.buffer_size = TK_DEFAULT_BUFFER_SIZE};
  decoder->rules.dialect = dialect;
  decoder->rules.max_payload = TK_DEFAULT_MAX_PAYLOAD;
}

static void free_bytes(tk_decoder *decoder) {
  free(decoder->bytes);
  decoder->bytes = NULL;
  decoder->capacity = decoder->kept = decoder->start = decoder->end = decoder->carried = 0;
  free(decoder->win32.wrapped.bytes);
  decoder->win32.wrapped = (tk_wrapped){.progress = decoder->win32.wrapped.progress};
}

static void forget_shortcuts(tk_decoder *decoder) {
  free(decoder->shortcuts);
  decoder->shortcuts = NULL;
  decoder->slow_events = 0;
}

void tk_decoder_free(tk_decoder *decoder) {
  free_bytes(decoder);
  forget_shortcuts(decoder);
  tk_keymap_free(&decoder->rules.keymap);
}

static int with_bit(int bits, int bit, bool set) {
  return set ? bits | bit : bits & ~bit;
}

static void forget_progress(tk_decoder *decoder) {
  decoder->progress = (tk_progress){.begun = true, .in_paste = decoder->progress.in_paste};
  tk_wrapped *wrapped = &decoder->win32.wrapped;
  wrapped->progress = (tk_progress){.in_paste = wrapped->progress.in_paste};
  wrapped->length = wrapped->scanned = 0;
}

void tk_decoder_set_flags(tk_decoder *decoder, int flags) {
  tk_rules *rules = &decoder->rules;
  // The encoding decides what the pending bytes are, so what was learnt of them no longer holds.
  if ((rules->flags ^ flags) & TK_FLAG_UTF8) forget_progress(decoder);
  if (rules->flags != flags) forget_shortcuts(decoder);
  rules->flags = flags;
  rules->canon = with_bit(rules->canon, TK_CANON_SPACESYMBOL, flags & TK_FLAG_SPACESYMBOL);
}

void tk_decoder_set_canon(tk_decoder *decoder, int canon) {
  tk_rules *rules = &decoder->rules;
  if (rules->canon != canon) forget_shortcuts(decoder);
  rules->canon = canon;
  rules->flags = with_bit(rules->flags, TK_FLAG_SPACESYMBOL, canon & TK_CANON_SPACESYMBOL);
}

void tk_decoder_set_erase(tk_decoder *decoder, int byte) {
  if (decoder->rules.erases_with_bs != (byte == TK_BS)) forget_shortcuts(decoder);
  decoder->rules.erases_with_bs = byte == TK_BS;
}

void tk_decoder_set_charset(tk_decoder *decoder, const uint8_t *leads) {
  forget_shortcuts(decoder);
  forget_progress(decoder);
  decoder->rules.has_charset = leads;
  if (leads) memcpy(decoder->rules.leads, leads, sizeof decoder->rules.leads);
}

uint8_t *tk_decoder_reserve(tk_decoder *decoder, size_t length) {
  if (decoder->bytes && length <= decoder->capacity - decoder->end)
    return decoder->bytes + decoder->end;
  size_t live = decoder->end - decoder->kept;
  if (length > INT32_MAX - live) return NULL;
  if (decoder->kept) {
    memmove(decoder->bytes, decoder->bytes + decoder->kept, live);
    decoder->start -= decoder->kept;
    decoder->end = live;
    decoder->kept = 0;
  }
  // Room for as much again as was moved, so that moving costs a constant for each byte.
  size_t wanted = 2 * live + length;
  if (wanted > decoder->capacity || !decoder->bytes) {
    if (wanted < MIN_CAPACITY) wanted = MIN_CAPACITY;
    if (live > TK_LARGE_BLOCK) wanted += LARGE_STEP - wanted % LARGE_STEP;
    uint8_t *grown = realloc(decoder->bytes, wanted);
    if (!grown) return NULL;
    if (live > TK_LARGE_BLOCK) tk_prefer_huge_pages(grown, wanted);
    decoder->bytes = grown;
    decoder->capacity = wanted;
  }
  return decoder->bytes + decoder->end;
}

uint8_t *tk_decoder_give(tk_decoder *decoder, size_t length) {
  size_t gone = decoder->kept + length, rest = decoder->end - gone;
  if (length < TK_LARGE_BLOCK || rest > length) return NULL;
  uint8_t *block = decoder->bytes, *fresh = malloc(rest + MIN_CAPACITY);
  if (!fresh) return NULL;
  memcpy(fresh, block + gone, rest);
  if (decoder->kept) memmove(block, block + decoder->kept, length);
  decoder->bytes = fresh;
  decoder->capacity = rest + MIN_CAPACITY;
  decoder->kept = 0;
  decoder->start -= gone;
  decoder->end = rest;
  uint8_t *shrunk = realloc(block, length);
  return shrunk ? shrunk : block;
}

void tk_decoder_hold_back(tk_decoder *decoder, size_t length) {
  decoder->end -= length;
  forget_progress(decoder);
}

bool tk_decoder_append(tk_decoder *decoder, const uint8_t *bytes, size_t length) {
  if (length == 0) return true;
  uint8_t *room = tk_decoder_reserve(decoder, length);
  if (!room) return false;
  memcpy(room, bytes, length);
  tk_decoder_commit(decoder, length);
  return true;
}

size_t tk_decoder_remaining(const tk_decoder *decoder) {
  size_t pending = tk_decoder_pending(decoder);
  size_t used = pending > decoder->absorbed ? pending - decoder->absorbed : 0;
  return used < decoder->buffer_size ? decoder->buffer_size - used : 0;
}

static void note_unfinished(tk_decoder *decoder) {
  decoder->end -= decoder->progress.excess;
  decoder->progress.excess = 0;
  decoder->progress.begun = true;
  // One sequence that fills the allowance could otherwise never be finished.
  if (tk_decoder_remaining(decoder) == 0) decoder->absorbed = tk_decoder_pending(decoder);
}

static tk_scan scan_of(tk_decoder *decoder, bool force) {
  return (tk_scan){&decoder->rules, &decoder->progress, decoder->bytes + decoder->start,
                   tk_decoder_pending(decoder), force};
}

/// Puts the head back before the pending bytes if they are its tail. False if it is too soon to
/// say.
static bool rejoin(tk_decoder *decoder, bool force) {
  tk_head *head = &decoder->head;
  tk_scan scan = scan_of(decoder, force);
  tk_tail tail = tk_head_judge(head, &scan);
  if (tail == TK_TAIL_TOO_SOON) return false;
  if (tail == TK_TAIL_YES && tk_decoder_reserve(decoder, head->length)) {
    uint8_t *start = decoder->bytes + decoder->start;
    memmove(start + head->length, start, scan.length);
    memcpy(start, head->bytes, head->length);
    tk_decoder_commit(decoder, head->length);
    decoder->rejoined =
        head->length << TK_EVENT_HEAD_SHIFT | (head->shortened ? TK_EVENT_PARTIAL : 0);
  }
  head->length = 0;
  return true;
}

static tk_step read_next(tk_decoder *decoder, bool force, tk_event *event) {
  if (decoder->head.length && !rejoin(decoder, force)) return TK_STEP_IN_KEY;
  tk_scan scan = scan_of(decoder, force);
  if (tk_wrapped_has_begun(&decoder->win32.wrapped))
    return tk_read_win32(&decoder->win32, &scan, event);
  tk_step step = tk_dispatch(&scan, event);
  if (step != TK_STEP_EVENT) return step;
  if (tk_may_be_win32(scan.rules, event)) return tk_read_win32(&decoder->win32, &scan, event);
  if (force && (size_t)event->length == scan.length) tk_head_keep(&decoder->head, &scan, event);
  return step;
}

static void start_afresh(tk_decoder *decoder) {
  bool in_paste = decoder->progress.in_paste;
  bool has_state = in_paste || decoder->carried || decoder->head.length || decoder->win32.repeats ||
                   tk_wrapped_has_begun(&decoder->win32.wrapped);
  decoder->progress = (tk_progress){.begun = has_state, .in_paste = in_paste};
}

static void take_carried(tk_decoder *decoder, tk_event *event) {
  event->length += (int32_t)decoder->carried;
  if (tk_has_body(event) && !(event->flags & TK_EVENT_WRAPPED))
    event->body.offset += (int32_t)decoder->carried;
  decoder->carried = 0;
}

/// Reads past what is no event.
static tk_step read_event(tk_decoder *decoder, bool force, tk_event *event) {
  for (;;) {
    if (tk_decoder_pending(decoder) == 0) {
      if (!force || !decoder->carried) return TK_STEP_EMPTY;
      // Forcing ends the input so far, and so its bytes must not turn up in a later event.
      tk_event_set(event, TK_TYPE_SWALLOWED, 0, 0);
      event->length = 0;
      return TK_STEP_EVENT;
    }
    tk_step step = read_next(decoder, force, event);
    if (step != TK_STEP_EVENT) {
      note_unfinished(decoder);
      return step;
    }
    decoder->start += (size_t)event->length;
    decoder->absorbed = 0;
    if (event->type != TK_TYPE_SWALLOWED || decoder->rejoined || decoder->carried > MAX_CARRIED)
      return step;
    decoder->carried += (size_t)event->length;
    start_afresh(decoder);
  }
}

tk_step tk_decoder_next(tk_decoder *decoder, bool force, tk_event *event) {
  if (decoder->win32.repeats) {
    decoder->win32.repeats--;
    *event = decoder->win32.repeated;
    start_afresh(decoder);
    return TK_STEP_EVENT;
  }
  bool in_bulk = tk_decoder_pending(decoder) >= TK_SHORTCUT_BYTES;
  tk_step step = read_event(decoder, force, event);
  if (step != TK_STEP_EVENT) return step;
  if (decoder->carried) take_carried(decoder, event);
  event->flags |= decoder->rejoined;
  decoder->rejoined = 0;
  start_afresh(decoder);
  if (in_bulk && !decoder->shortcuts && ++decoder->slow_events > BULK_EVENTS)
    decoder->shortcuts = calloc(1, sizeof *decoder->shortcuts);
  if (event->type == TK_TYPE_POSITION && decoder->rules.positions_asked)
    decoder->rules.positions_asked--;
  return step;
}

static size_t run_plain(tk_decoder *decoder, tk_event *restrict events, size_t limit) {
  const uint8_t *bytes = decoder->bytes + decoder->start;
  size_t count = 0;
  if (limit > tk_decoder_pending(decoder)) limit = tk_decoder_pending(decoder);
  for (; count < limit && tk_is_plain(&decoder->rules, bytes[count]); count++)
    events[count] = (tk_event){.type = TK_TYPE_UNICODE, .length = 1, .words = {bytes[count]}};
  decoder->start += count;
  return count;
}

size_t tk_decoder_run(tk_decoder *decoder, bool force, tk_event *events, size_t limit,
                      tk_step *step) {
  size_t count = 0;
  *step = TK_STEP_EVENT;
  while (count < limit) {
    if (tk_decoder_pending(decoder) && !decoder->progress.begun &&
        tk_is_plain(&decoder->rules, decoder->bytes[decoder->start])) {
      count += run_plain(decoder, events + count, limit - count);
      continue;
    }
    if (!tk_decoder_next_quickly(decoder, &events[count]) &&
        (*step = tk_decoder_next(decoder, force, &events[count])) != TK_STEP_EVENT)
      break;
    count++;
  }
  return count;
}

bool tk_decoder_may_hold_reply(const tk_decoder *decoder) {
  size_t pending = tk_decoder_pending(decoder);
  if (pending == 0 || decoder->rules.dialect != TK_DIALECT_DEFAULT) return false;
  tk_scan scan = {&decoder->rules, NULL, decoder->bytes + decoder->start, pending, false};
  return tk_may_be_reply(&scan);
}

void tk_decoder_peek(const tk_decoder *decoder, tk_event *event) {
  tk_progress progress = decoder->progress;
  tk_scan scan = {&decoder->rules, &progress, decoder->bytes + decoder->start,
                  tk_decoder_pending(decoder), true};
  tk_dispatch(&scan, event);
}

void tk_decoder_release(tk_decoder *decoder, size_t length) {
  decoder->kept += length;
  if (decoder->kept < decoder->end) return;
  decoder->kept = decoder->start = decoder->end = 0;
  if (decoder->capacity > MAX_IDLE_CAPACITY) free_bytes(decoder);
}

void tk_decoder_discard(tk_decoder *decoder) {
  free_bytes(decoder);
  decoder->win32 = (tk_win32){0};
  decoder->head.length = 0;
  decoder->rejoined = 0;
  decoder->progress = (tk_progress){0};
}
