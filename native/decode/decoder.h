// A stream of bytes going in and events coming out. It does no I/O and has no clock: when it says
// that it needs more, the caller decides how long to wait before forcing it.
#ifndef TK_DECODE_DECODER_H
#define TK_DECODE_DECODER_H

#include "shortcuts.h"
#include "tails.h"
#include "win32.h"

enum { // typescript: Default
  TK_DEFAULT_BUFFER_SIZE = 256,
  TK_DEFAULT_WAITTIME = 50,
  TK_DEFAULT_MAX_PAYLOAD = 64 * 1024 * 1024,
  TK_LARGE_BLOCK = 256 * 1024,
};

/// `bytes` holds, in order: [0, kept) spent; [kept, start) decoded but still needed by the
/// caller; [start, end) not yet decoded.
typedef struct {
  tk_rules rules;
  tk_progress progress;
  tk_shortcuts *shortcuts; // NULL until input has come in bulk
  unsigned slow_events;    // that a shortcut might have served
  uint8_t *bytes;
  size_t capacity, kept, start, end;
  size_t buffer_size; // what libtermkey calls the buffer: an allowance, not an allocation
  size_t absorbed;    // pending bytes that do not count against it
  size_t carried;     // bytes before `start` that were no event, and belong to the next
  tk_head head;
  int32_t rejoined; // the flags of the next event, whose head has been put back before its tail
  tk_win32 win32;
} tk_decoder;

void tk_decoder_init(tk_decoder *decoder, tk_dialect dialect);
void tk_decoder_free(tk_decoder *decoder);

/// The SPACESYMBOL bits of the two sets mirror each other.
void tk_decoder_set_flags(tk_decoder *decoder, int flags);
void tk_decoder_set_canon(tk_decoder *decoder, int canon);

/// These are for the rules that can change what a key is. `leads` has 128 bytes, or is NULL.
void tk_decoder_set_erase(tk_decoder *decoder, int byte);
void tk_decoder_set_charset(tk_decoder *decoder, const uint8_t *leads);

/// Room for `length` more bytes, to be followed by tk_decoder_commit. NULL if memory is out.
uint8_t *tk_decoder_reserve(tk_decoder *decoder, size_t length);

static inline void tk_decoder_commit(tk_decoder *decoder, size_t length) {
  decoder->end += length;
}

/// Hides the last `length` pending bytes until they are committed again.
void tk_decoder_hold_back(tk_decoder *decoder, size_t length);

bool tk_decoder_append(tk_decoder *decoder, const uint8_t *bytes, size_t length);

static inline size_t tk_decoder_pending(const tk_decoder *decoder) {
  return decoder->end - decoder->start;
}

/// The most events that can yet be made, but for the repeats that pending records ask for.
static inline size_t tk_decoder_most_events(const tk_decoder *decoder) {
  return tk_decoder_pending(decoder) + (size_t)decoder->win32.repeats;
}

/// The bytes of the events that have been decoded and not released.
static inline size_t tk_decoder_decoded(const tk_decoder *decoder) {
  return decoder->start - decoder->kept - decoder->carried;
}

/// Whether the pending bytes start as a terminal's reply could.
bool tk_decoder_may_hold_reply(const tk_decoder *decoder);

/// What is left of `buffer_size`.
size_t tk_decoder_remaining(const tk_decoder *decoder);

/// Decodes the next event. Its bytes stay in place until they are released.
tk_step tk_decoder_next(tk_decoder *decoder, bool force, tk_event *event);

/// Decodes up to `limit` events, and returns how many. `step` tells why it stopped.
size_t tk_decoder_run(tk_decoder *decoder, bool force, tk_event *events, size_t limit,
                      tk_step *step);

/// What forcing would give, with nothing consumed. There must be pending bytes.
void tk_decoder_peek(const tk_decoder *decoder, tk_event *event);

/// Lets go of the oldest `length` decoded bytes.
void tk_decoder_release(tk_decoder *decoder, size_t length);

/// Like tk_decoder_release, but returns the bytes in a block for the caller to free. Does nothing,
/// and returns NULL, if copying them would be cheaper.
uint8_t *tk_decoder_give(tk_decoder *decoder, size_t length);

/// Drops every byte that has not been released.
void tk_decoder_discard(tk_decoder *decoder);

/// Plain ASCII is most of all input, and needs none of the decoder's state.
static inline bool tk_is_plain(const tk_rules *rules, uint8_t byte) {
  return byte >= (rules->canon & TK_CANON_SPACESYMBOL ? 0x21 : 0x20) && byte < TK_DEL &&
         !rules->keymap.roots[byte];
}

/// Like tk_decoder_next if there is a shortcut to the next event; else false.
static inline bool tk_decoder_next_quickly(tk_decoder *decoder, tk_event *event) {
  const tk_progress *progress = &decoder->progress;
  if (!decoder->shortcuts || tk_decoder_pending(decoder) < TK_SHORTCUT_BYTES || progress->begun ||
      !tk_take_shortcut(decoder->shortcuts, &decoder->rules, decoder->bytes + decoder->start,
                        event))
    return false;
  decoder->start += (size_t)event->length;
  return true;
}

#endif
