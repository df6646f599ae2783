// Decides how an input is shared among its clients. It does no I/O, takes no lock, reads no clock
// and changes nothing, so test/native/policy.c can try it on every state of a few clients.
// docs/architecture.md gives the same rules as a table.
#ifndef TK_INPUT_POLICY_H
#define TK_INPUT_POLICY_H

#include "client_state.h"

/// This says what the input's thread may do with input that arrives.
typedef enum {
  TK_INTAKE_NOTHING,
  TK_INTAKE_UNREAD,   // take what nobody else has read for some time, to look for Ctrl+C in it
  TK_INTAKE_ANNOUNCE, // tell the client, which reads it once its own thread is free
  TK_INTAKE_REPLIES,  // take it up to the end of the replies that are due
  TK_INTAKE_IF_OURS,  // take it, unless someone else has changed the termios settings
  TK_INTAKE_ALL,
} tk_intake;

/// The policy needs to know this of an input, besides its clients.
typedef struct {
  tk_time now;
  bool has_channel, is_terminal;

  // The queue. Its length counts records, of which not all are events.
  size_t queued, offered, examined; // JavaScript has copies of the first `offered`
  const void *examined_by; // this thread has looked for replies in the first `examined` records
  bool is_being_examined;  // a client is judging some records now, without the lock
  bool is_half_full, is_full, is_full_for_search;

  // Decoding.
  tk_step step; // it last stopped for this reason
  bool has_undecoded, ended, failed;
  tk_time sequence_due; // an unfinished sequence times out then

  // Replies.
  bool replies_are_due;
  const void *asking_thread; // this thread sent the latest query
  tk_time asking_until;      // other threads wait for its replies until then

  // The terminal.
  bool is_stdin, is_controlling;
  bool is_requested, is_ours, needs_refresh; // as in tk_device
  int modes, style;
  int endings, forks; // how often the process has restored for its own end, and has forked
  tk_finder finder;

  // What was decided before.
  tk_client *taker;
  tk_intake intake;
  const void *handing_over; // this thread is about to tell its own clients their new roles; or NULL
} tk_facts;

typedef struct {
  tk_facts facts;

  // Who reads.
  tk_time loan;      // the latest loan has this turn, and clients that began before it rest; or 0
  tk_client *latest; // it would have the terminal if nobody had a query; it may be idle
  tk_client *chosen; // its read or its query has the terminal now; NULL if nobody wants input
  tk_client *taker;  // it was the last to be chosen, and so keeps the queue while all are idle
  tk_client *setter; // this instance's termios settings hold, and the thread reads for it; or NULL
  bool sees_stdin;   // process.stdin is among the clients
  tk_role role_of_idle_stdin; // stdin has this role unless it is chosen
  tk_client *late_stdin;      // stdin has to rest, and has not yet confirmed that it does; or NULL

  // Replies.
  const tk_client *asker;         // it belongs to the asking thread, which expects replies; or NULL
  const tk_client *waiting_asker; // the same, and one of its queries has not given up
  bool owes_replies;              // the terminal owes the asking thread replies, and may be in time
  bool strands_replies;           // a client that waits for replies is losing the terminal
  bool needs_replies; // someone waits for a reply that cannot be among what has been read
  tk_time reply_deadline;

  // What the input's thread does.
  tk_intake intake;
  bool searches;    // it reads past the queue's usual limit, to find Ctrl+C or a reply
  tk_time deadline; // it has to wake by then

  // Who watches for Ctrl+C.
  bool raises_sigint;           // we make SIGINT of a Ctrl+C that we decode
  bool interrupt_may_be_hidden; // a mode is on under which the driver may miss it
  tk_finder finder;
  bool sets_finder; // the device's finder has to be set
} tk_plan;

/// `clients` is a list, joined by `next`.
tk_plan tk_decide(tk_client *clients, const tk_facts *facts);

tk_role tk_role_in(const tk_plan *plan, const tk_client *client);
tk_verdict tk_verdict_for(const tk_plan *plan, const tk_client *client);

/// Returns whether another client would come first if this one had `turn`.
bool tk_is_outranked(const tk_client *clients, const tk_client *client, tk_time turn);

/// Returns whether the reports in the queue came only for `client`, which is closing, so that the
/// next client must not get them. `was_asking` says that it had a query that was still waiting.
bool tk_leaves_reports(const tk_plan *plan, const tk_client *clients, const tk_client *client,
                       bool was_asking);

#endif
