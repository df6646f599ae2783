#include "../terminal/process.h"
#include "answers.h"
#include "aside.h"
#include "asking.h"
#include "notices.h"
#include "policy.h"
#include "redecode.h"
#include "taking.h"
#include "thread.h"
#include <errno.h>
#include <stdlib.h>

int tk_reader_open(tk_reader *reader, int fd, tk_dialect dialect) {
  reader->rules.dialect = dialect;
  reader->rules.max_payload = TK_DEFAULT_MAX_PAYLOAD;
  reader->buffer_size = TK_DEFAULT_BUFFER_SIZE;
  return tk_input_join(reader, fd);
}

/// The next reader has not asked for the reports that this one's modes and questions brought.
static bool leaves_reports(const tk_reader *reader, bool was_asking) {
  const tk_input *input = reader->input;
  if (!input->device || tk_asking_asker(input)) return false;
  for (const tk_reader *other = input->readers; other && !was_asking; other = other->next)
    if (other != reader && other->questions.open) return false;
  return was_asking || input->taker == reader;
}

void tk_reader_close(tk_reader *reader) {
  tk_input *input = reader->input;
  tk_mutex_lock(&input->lock);
  tk_reader_stop(reader);
  if (input->queue.looking == reader) input->queue.looking = NULL;
  bool was_asking = reader->questions.until;
  reader->questions = (tk_questions){0};
  tk_aside_prune(input);
  if (leaves_reports(reader, was_asking)) tk_queue_strike_reports(input);
  if (input->taker == reader) input->taker = NULL;
  if (input->thread) tk_thread_wake(input);
  bool leaves_keymap = input->ruler == reader;
  if (leaves_keymap) {
    input->ruler = NULL;
    input->owns_keymap = true;
  }
  tk_mutex_unlock(&input->lock);
  tk_input_leave(reader);
  if (reader->pushed) tk_input_free(reader->pushed);
  if (reader->bell) tk_bell_close(reader->bell);
  if (!leaves_keymap) tk_keymap_free(&reader->rules.keymap);
  free(reader->setup);
}

bool tk_reader_start(tk_reader *reader, const tk_setup *setup, tk_time now) {
  tk_input *input = reader->input;
  if (input->device) {
    if (!reader->setup && !(reader->setup = malloc(sizeof *setup))) return false;
    *reader->setup = *setup;
    reader->endings = input->device->endings;
    if (setup->modes & ~reader->modes & TK_MODE_RESIZE_SIGNAL) tk_notices_begin_resizes(reader);
    tk_process_begin_watching();
  }
  if (!reader->started) {
    reader->began_at = now;
    tk_election_note_activity(reader);
  }
  reader->started = true;
  reader->modes = setup->modes;
  tk_election_hold(input);
  return true;
}

void tk_reader_stop(tk_reader *reader) {
  reader->started = reader->requested = reader->reads_ahead = false;
  reader->turn = reader->query_turn = reader->demand = 0;
  tk_election_hold(reader->input);
}

bool tk_reader_take_turn(tk_reader *reader, tk_time turn, tk_time query_turn) {
  reader->turn = turn;
  reader->query_turn = query_turn;
  if (turn > reader->began_at) reader->began_at = turn;
  return tk_election_hold(reader->input);
}

void tk_reader_reconfigure(tk_reader *reader) {
  tk_input *input = reader->input;
  if (reader->pushed) tk_redecode_update(reader->pushed, reader);
  if (input->ruler == reader)
    tk_redecode_update(input, reader);
  else if (!input->device)
    tk_redecode_for(input, reader);
  if (input->thread && input->intake && tk_decoder_pending(&input->decoder)) tk_thread_wake(input);
}

bool tk_reader_has_news(tk_reader *reader) {
  if (tk_examining_is_due(reader)) return true;
  if (reader->questions.postponed && tk_asking_is_possible(reader)) return true;
  if (!tk_reader_waits(reader)) return false;
  if (tk_notices_are_due(reader) || reader->ended || reader->error) return true;
  return tk_reader_has_queue(reader) && (reader->announced || tk_taking_is_possible(reader));
}

int tk_reader_request(tk_reader *reader, int demand) {
  tk_input *input = reader->input;
  reader->demand = demand;
  reader->announced = false;
  if (demand & TK_DEMAND_EVENTS) {
    reader->has_read = true;
    if (input->device) reader->forks = input->device->forks;
    reader->reads_ahead = demand & TK_DEMAND_READ_AHEAD;
    tk_taking_prepare(reader);
  }
  bool wants = demand & (TK_DEMAND_EVENTS | TK_DEMAND_REPLIES);
  // The thread would not see what a synchronous read has left undecoded.
  bool needs_more = (demand & TK_DEMAND_REPLIES) || (wants && !tk_queue_is_well_stocked(input));
  if (needs_more && tk_queue_fill(input, false, SIZE_MAX) && input->thread) tk_thread_wake(input);
  bool ready = wants && tk_reader_has_news(reader);
  reader->requested = wants && !ready;
  tk_thread_review(input);
  int error = wants ? tk_thread_start(input) : 0;
  return error ? -error : ready;
}
