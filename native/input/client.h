// One of an input's readers: an instance, a curses screen, process.stdin or a loan.
// Only the thread that opened a reader calls these, and but for the first two it holds the lock.
#ifndef TK_READER_READER_H
#define TK_READER_READER_H

#include "state.h"

enum { // typescript: Notice
  TK_NOTICE_RESUMED = 1,
  TK_NOTICE_REFRESHED = 2,
};

typedef enum { // typescript: Kind
  TK_KIND_INSTANCE = 0,
  /// It reads the terminal by itself, and takes from the queue only what others have left there.
  TK_KIND_STDIN = 1,
  /// It takes nothing, so that a child can.
  TK_KIND_LOAN = 2,
} tk_kind;

/// What the election has made of a reader.
typedef enum { // typescript: Role
  /// An instance's settings and modes are off. Stdin does not read.
  TK_ROLE_RESTS = 0,
  /// An instance's settings and modes hold. Stdin may read.
  TK_ROLE_ACTIVE = 1,
  /// An instance holds its modes for a program that reads stdin.
  TK_ROLE_HOLDS_MODES = 2,
  /// Stdin does not read, and the settings are an instance's.
  TK_ROLE_YIELDS_SETTINGS = 3,
  /// Stdin does not read, and the settings are for a child.
  TK_ROLE_LENT = 4,
  /// An instance's settings hold, so that its query can be answered. Otherwise it rests.
  TK_ROLE_ASKS = 5,
} tk_role;

/// What a reader's program is waiting for, on its event loop.
enum { // typescript: Demand
  TK_DEMAND_EVENTS = 1 << 0,
  TK_DEMAND_REPLIES = 1 << 1,
  /// From now on the thread is to take input as it arrives, whether or not anyone waits.
  TK_DEMAND_READ_AHEAD = 1 << 2,
  /// The process is to stay alive meanwhile.
  TK_DEMAND_KEEP_ALIVE = 1 << 3,
};

/// A reader's questions. Any reader of the same thread may pick their replies out of the queue.
typedef struct {
  bool open;      // its thread may still get a reply, so events have to be examined first
  bool postponed; // it has one that it could not send yet
  int positions;  // how many position reports its thread is owed
  tk_time until;  // someone waits until then, or 0
} tk_questions;

struct tk_reader {
  tk_input *input;
  tk_reader *next;
  tk_kind kind;
  const void *thread; // the same for all readers that one thread has opened
  bool in_worker, restore_on_exit;
  void (*notify)(void *context, bool has_new_role); // called on the input's thread; or NULL
  void *context;
  tk_claims *claims;

  bool started;
  tk_time turn;            // when it began to want input, or 0
  tk_time query_turn;      // when the latest of its pending queries began, or 0
  tk_time began_at;        // when it last started, or began to read
  int64_t last_active;     // of idle instances, the one that started or read last leads
  int endings;             // the device's count when it started
  tk_role role, told_role; // its thread knows of the second, or is about to
  bool may_be_reading;     // stdin has been woken, and has not said since that it rests

  int demand;
  bool requested;   // it is to be notified once, when there is news
  bool blocks;      // its thread is waiting in tk_reader_wait
  tk_bell *bell;    // that ends such a wait
  bool reads_ahead; // its last read was asynchronous, and asked for that
  int forks;        // the device's count when it last asked for events
  bool has_read;    // it has asked for events at some time
  bool announced;   // the channel was ready when the input's thread last looked
  bool ended;
  int error;
  int accepted; // how many events of its last offer it had received when that was withdrawn
  tk_questions questions;
  tk_input *pushed; // the program's own bytes, while the queue is another reader's

  int resizes, resumptions; // the device's counts when it last looked
  int notices;              // TK_NOTICE_ bits that its next batch will carry
  bool expects_repeats;     // setting a mode again may make the terminal repeat its last report
  bool lacks_focus;
  bool resized, size_comes_in_band;
  uint64_t resized_at; // how many records had entered the queue by then
  tk_size size;

  int modes;
  tk_setup *setup; // NULL unless it has been started on a terminal
  size_t buffer_size;
  int limits[TK_STEP_IN_PASTE + 1]; // as in tk_timeouts
  tk_rules rules;
};

/// Set the fields up to `claims` first, and zero the rest. Returns 0 or an errno; after an error
/// there is nothing to close.
int tk_reader_open(tk_reader *reader, int fd, tk_dialect dialect);

/// It leaves the terminal as it is: stop and settle first to put it back.
void tk_reader_close(tk_reader *reader);

/// Starts it, or changes what it asks of the terminal. Call tk_settling_apply next. False if
/// memory is out.
bool tk_reader_start(tk_reader *reader, const tk_setup *setup, tk_time now);

/// Nothing more is read for it. Call tk_settling_apply next.
void tk_reader_stop(tk_reader *reader);

/// 0 gives a turn up. Returns whether tk_settling_apply has to be called.
bool tk_reader_take_turn(tk_reader *reader, tk_time turn, tk_time query_turn);

/// Call after changing its rules, limits or buffer size.
void tk_reader_reconfigure(tk_reader *reader);

/// Asks to be notified once when there is something for `demand`. Returns 1 if there already is,
/// and then no call comes; else 0 or a negative errno.
int tk_reader_request(tk_reader *reader, int demand);

/// Whether there is something for it to take, to examine or to send.
bool tk_reader_has_news(tk_reader *reader);

/// Returns once no call of `notify` is under way. The caller does not hold the lock.
static inline void tk_reader_await_telling(tk_reader *reader) {
  tk_mutex_lock(&reader->input->telling);
  tk_mutex_unlock(&reader->input->telling);
}

static inline bool tk_reader_waits(const tk_reader *reader) {
  return reader->blocks || (reader->demand & TK_DEMAND_EVENTS);
}

static inline bool tk_reader_awaits_reply(const tk_reader *reader) {
  return reader->questions.until && reader->questions.until > tk_now();
}

static inline bool tk_reader_may_ask(const tk_reader *reader) {
  return reader->role == TK_ROLE_ACTIVE || reader->role == TK_ROLE_ASKS;
}

/// Whether it may take from the queue.
static inline bool tk_reader_has_queue(const tk_reader *reader) {
  const tk_input *input = reader->input;
  return !input->device || (input->taker == reader && reader->role == TK_ROLE_ACTIVE);
}

#endif
