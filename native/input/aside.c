#include "aside.h"
#include <stdlib.h>
#include <string.h>

// A terminal that sends more than this is not answering questions, so the rest stay in the queue.
enum { MOST_KEPT = 4096 };

bool tk_aside_add(const tk_reader *asker, const tk_event *event, const uint8_t *bytes, tk_time at) {
  tk_aside **link = &asker->input->aside;
  for (int count = 1; *link; link = &(*link)->next)
    if (++count > MOST_KEPT) return false;
  tk_aside *kept = *link = malloc(sizeof *kept + (size_t)event->length);
  if (!kept) return false;
  kept->next = NULL;
  kept->thread = asker->thread;
  kept->arrived_at = at;
  kept->event = *event;
  memcpy(kept->bytes, bytes, (size_t)event->length);
  return true;
}

static tk_aside **link_to_first(const tk_reader *reader) {
  tk_aside **link = &reader->input->aside;
  while (*link && (*link)->thread != reader->thread) link = &(*link)->next;
  return link;
}

static void drop(tk_aside **link) {
  tk_aside *dropped = *link;
  *link = dropped->next;
  free(dropped);
}

const tk_aside *tk_aside_first(const tk_reader *reader) {
  return *link_to_first(reader);
}

void tk_aside_drop_first(const tk_reader *reader) {
  tk_aside **link = link_to_first(reader);
  if (*link) drop(link);
}

static bool expects_replies(const tk_input *input, const void *thread) {
  for (const tk_reader *reader = input->readers; reader; reader = reader->next)
    if (reader->thread == thread && reader->questions.open) return true;
  return false;
}

void tk_aside_prune(tk_input *input) {
  for (tk_aside **link = &input->aside; *link;) {
    if (expects_replies(input, (*link)->thread))
      link = &(*link)->next;
    else
      drop(link);
  }
}
