#include "redecode.h"
#include "queue.h"
#include <errno.h>
#include <stdlib.h>

enum {
  DECODING_FLAGS =
      TK_FLAG_NOINTERPRET | TK_FLAG_CONVERTKP | TK_FLAG_RAW | TK_FLAG_UTF8 | TK_FLAG_SPACESYMBOL,
};

static bool same_charset(const tk_rules *left, const tk_rules *right) {
  return left->has_charset == right->has_charset &&
         (!left->has_charset || memcmp(left->leads, right->leads, sizeof left->leads) == 0);
}

static bool same_rules(const tk_rules *left, const tk_rules *right) {
  return left->dialect == right->dialect && !((left->flags ^ right->flags) & DECODING_FLAGS) &&
         left->canon == right->canon && left->max_payload == right->max_payload &&
         same_charset(left, right) && tk_keymap_same(&left->keymap, &right->keymap);
}

static void adopt_rules(tk_input *input, const tk_client *client) {
  tk_decoder *decoder = &input->decoder;
  const tk_rules *rules = &client->rules;
  // Setting the charset also forgets the shortcuts, which hold only for one dialect and keymap.
  if (!same_charset(&decoder->rules, rules) || decoder->rules.dialect != rules->dialect ||
      !tk_keymap_same(&decoder->rules.keymap, &rules->keymap))
    tk_decoder_set_charset(decoder, rules->has_charset ? rules->leads : NULL);
  tk_decoder_set_flags(decoder, rules->flags);
  tk_decoder_set_canon(decoder, rules->canon);
  if (input->owns_keymap) tk_keymap_free(&decoder->rules.keymap);
  input->owns_keymap = false;
  decoder->rules.keymap = rules->keymap;
  decoder->rules.dialect = rules->dialect;
  decoder->rules.max_payload = rules->max_payload;
  decoder->buffer_size = client->buffer_size;
  memcpy(input->timeouts.limits, client->limits, sizeof client->limits);
  input->decoded_for = client;
  input->decoder_changes++;
}

/// Decodes the bytes of one arrival, and ends what they leave unfinished if the next came too late.
static void replay(tk_input *input, tk_arrival arrival, tk_time next_at) {
  input->timeouts.last_byte_at = arrival.at;
  input->untyped = tk_decoder_pending(&input->decoder);
  tk_queue_fill(input, false, SIZE_MAX);
  if (input->step == TK_STEP_EVENT || input->step == TK_STEP_EMPTY) return;
  if (arrival.forced || next_at >= tk_after(arrival.at, input->timeouts.limits[input->step]))
    tk_queue_fill(input, true, SIZE_MAX);
}

static bool starts_within_paste(const tk_input *input) {
  if (!tk_queue_length(input)) return input->decoder.progress.in_paste;
  return tk_queue_front(input)->type == TK_TYPE_PASTE && tk_queue_front(input)->body.offset == 0;
}

static void decode_again(tk_input *input, const uint8_t *first, size_t first_length) {
  tk_decoder *decoder = &input->decoder;
  tk_queue_withdraw_offer(input);
  tk_queue_drop_blanks(input);
  if (tk_input_is_empty(input) && !first_length) return;
  tk_queue old = input->queue;
  uint8_t *bytes = decoder->bytes;
  size_t next = decoder->kept, end = decoder->end, untyped = input->untyped;
  tk_time last_byte_at = input->timeouts.last_byte_at;
  bool in_paste = !first_length && starts_within_paste(input);
  decoder->bytes = NULL;
  tk_decoder_discard(decoder);
  decoder->progress = (tk_progress){.begun = in_paste, .in_paste = in_paste};
  input->queue = (tk_queue){.dropped = old.dropped + (old.end - old.start)};

  tk_arrival arrival = old.start < old.end ? old.first : (tk_arrival){.at = last_byte_at};
  tk_decoder_append(decoder, first, first_length);
  replay(input, (tk_arrival){.at = arrival.at}, 0);
  for (size_t i = old.start; i < old.end; next += (size_t)old.events[i++].length) {
    const tk_event *record = &old.events[i];
    decoder->rules.positions_asked += record->type == TK_TYPE_POSITION;
    if (record->type == TK_TYPE_ARRIVAL) {
      replay(input, arrival, tk_arrival_in(record).at);
      arrival = tk_arrival_in(record);
    } else if (record->type != TK_TYPE_SWALLOWED) {
      tk_decoder_append(decoder, bytes + next, (size_t)record->length);
    }
  }
  replay(input, arrival, last_byte_at);
  if (next < end) tk_decoder_append(decoder, bytes + next, end - next);
  if (untyped) input->untyped = tk_decoder_pending(decoder);
  input->timeouts.last_byte_at = last_byte_at;
  if (old.examined.records == old.end - old.start && old.start < old.end) {
    input->queue.examined_by = old.examined_by;
    input->queue.examined =
        (tk_cursor){tk_queue_length(input), tk_decoder_decoded(decoder), arrival};
  }
  free(bytes);
  free(old.events);
}

bool tk_redecode_for(tk_input *input, const tk_client *client) {
  if (input->decoded_for == client) return true;
  if (input->queue.examiner) return false;
  bool same = same_rules(&input->decoder.rules, &client->rules);
  adopt_rules(input, client);
  if (!same) decode_again(input, NULL, 0);
  return true;
}

void tk_redecode_update(tk_input *input, const tk_client *client) {
  // Curses changes its rules with each window that it reads from, and they apply to all that waits.
  bool applies_to_all = client->rules.dialect == TK_DIALECT_CURSES &&
                        !same_rules(&input->decoder.rules, &client->rules);
  adopt_rules(input, client);
  if (applies_to_all) decode_again(input, NULL, 0);
}

void tk_redecode_give_back(tk_input *input, const uint8_t *bytes, size_t length) {
  if (!input->queue.examiner) {
    decode_again(input, bytes, length);
    input->has_more = true;
    input->decoder_changes++;
    return;
  }
  // Decoding again would renumber the events that are being judged, and a reply could be seen
  // twice.
  uint8_t *grown = realloc(input->given_back, input->given_back_length + length);
  if (!grown) {
    input->error = ENOMEM;
    return;
  }
  memcpy(grown + input->given_back_length, bytes, length);
  input->given_back = grown;
  input->given_back_length += length;
}

void tk_redecode_end_examining(tk_input *input) {
  input->queue.examiner = NULL;
  if (!input->given_back) return;
  tk_redecode_give_back(input, input->given_back, input->given_back_length);
  free(input->given_back);
  input->given_back = NULL;
  input->given_back_length = 0;
}
