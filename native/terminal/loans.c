#include "loans.h"
#include "registry.h"

enum { MOST_CHILDREN = 1024, LATE_HANDLER_MS = 100 };

// All are guarded by the registry's lock. The lists are not on the stack, as a handler's is small.
static int loans, lender;
static int older[MOST_CHILDREN], present[MOST_CHILDREN];
static size_t older_count;
static tk_time child_seen_at;

void tk_loans_begin(void) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  if (loans++ == 0) {
    lender = tk_thread_id();
    older_count = tk_children_list(lender, older, MOST_CHILDREN);
  }
  tk_registry_unlock(&mask);
}

void tk_loans_end(void) {
  tk_signal_mask mask;
  tk_registry_lock(&mask);
  loans--;
  tk_registry_unlock(&mask);
}

static bool is_older(int id) {
  for (size_t i = 0; i < older_count; i++)
    if (older[i] == id) return true;
  return false;
}

static bool has_new_child(void) {
  size_t count = loans ? tk_children_list(lender, present, MOST_CHILDREN) : 0;
  for (size_t i = 0; i < count; i++)
    if (!is_older(present[i])) return true;
  return false;
}

void tk_loans_note_children(void) {
  tk_signal_mask mask;
  if (!tk_registry_lock_in_handler(&mask)) return;
  if (has_new_child()) child_seen_at = tk_now();
  tk_registry_unlock(&mask);
}

bool tk_loans_have_child(void) {
  tk_signal_mask mask;
  if (!tk_registry_lock_in_handler(&mask)) return false;
  // The lender may reap a child that has died of the signal before another thread handles our copy.
  bool found = has_new_child() || (child_seen_at && tk_thread_id() != lender &&
                                   tk_now() < tk_after(child_seen_at, LATE_HANDLER_MS));
  tk_registry_unlock(&mask);
  return found;
}
