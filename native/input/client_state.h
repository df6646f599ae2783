// What we know of one client of an input. A client is an instance, a curses screen, process.stdin,
// or a loan of the terminal to `whileStopped`. The input's lock guards all of it.
#ifndef TK_INPUT_CLIENT_STATE_H
#define TK_INPUT_CLIENT_STATE_H

#include "../decode/rules.h"
#include "../terminal/device_state.h"

typedef struct tk_input tk_input;
typedef struct tk_client tk_client;

typedef enum { // typescript: Kind
  TK_KIND_INSTANCE = 0,
  /// Stdin reads the terminal by itself. From the queue it takes only what others have left there.
  TK_KIND_STDIN = 1,
  /// A loan takes no input, so that a child process can.
  TK_KIND_LOAN = 2,
} tk_kind;

/// The policy gives each client one of these roles.
typedef enum { // typescript: Role
  /// An instance's settings and modes are off. Stdin does not read.
  TK_ROLE_RESTS = 0,
  /// An instance's settings and modes are on. Stdin may read.
  TK_ROLE_ACTIVE = 1,
  /// An instance keeps its modes on for a program that reads stdin.
  TK_ROLE_HOLDS_MODES = 2,
  /// Stdin does not read, and leaves the termios settings to an instance.
  TK_ROLE_YIELDS_SETTINGS = 3,
  /// Stdin does not read, and leaves the termios settings to a child process.
  TK_ROLE_LENT = 4,
  /// An instance has its termios settings on, so that its query can be answered, but no modes.
  TK_ROLE_ASKS = 5,
} tk_role;

/// These bits say what a client's program is waiting for on its event loop.
enum { // typescript: Demand
  TK_DEMAND_EVENTS = 1 << 0,
  TK_DEMAND_REPLIES = 1 << 1,
  /// From now on, the input's thread takes input as it arrives, whether or not anyone waits.
  TK_DEMAND_READ_AHEAD = 1 << 2,
  /// The process stays alive meanwhile.
  TK_DEMAND_KEEP_ALIVE = 1 << 3,
  /// The program times an unfinished sequence out by itself, as it does around `poll`.
  TK_DEMAND_UNTIMED = 1 << 4,
};

/// These bits tell an instance what has happened to the terminal since its last batch.
enum { // typescript: Notice
  TK_NOTICE_RESUMED = 1,
  TK_NOTICE_REFRESHED = 2,
};

/// This says what happens to a query that a client sends.
typedef enum { // typescript: Sending
  /// There is no terminal that we may write to.
  TK_SENDING_REFUSED = 0,
  TK_SENDING_DONE = 1,
  /// Another client would get the reply. This client is notified when that has changed.
  TK_SENDING_POSTPONED = 2,
} tk_sending;

/// A client's pending queries. Any client of the same thread may find their replies in the queue.
typedef struct {
  bool open;      // its thread may still get a reply, so it has to examine events first
  bool postponed; // one of them could not be sent yet
  int positions;  // its thread is owed this many reports of the cursor's position
  tk_time until;  // the last of them gives up then; 0 if none waits
} tk_queries;

/// A program shares these two words with us, so that receiving an event costs it no native call. It
/// adds to `received`, and then reads `in_doubt`. If that is set, another client may have begun,
/// and the program has to ask whether the event was still its own.
typedef struct {
  atomic_int received, in_doubt;
} tk_claims;

/// The policy's plan means this for one client.
typedef struct {
  tk_role role;
  bool takes;                   // it may take events from the queue
  bool may_read;                // a synchronous call of its own may read the channel
  size_t cleared;               // this many records are known to be no replies, or SIZE_MAX for all
  tk_sending sending;           // a query would go this way
  bool asked_last;              // its thread sent the latest query, so the replies are for it
  const tk_client *other_asker; // the replies are for this client of another thread; or NULL
  bool may_examine, has_to_examine;
  bool has_news; // it has something to take, to examine or to send
  bool has_new_role, must_be_told;
  tk_time deadline; // while it blocks, it has to wake by then
} tk_verdict;

struct tk_client {
  // These are set before it is opened.
  tk_kind kind;
  const void *thread; // all the clients that one thread opens have the same value
  bool in_worker, restore_on_exit;
  void (*notify)(void *context, bool has_new_role); // the input's thread calls it; or NULL
  void *context;
  tk_claims *claims;

  tk_input *input;
  tk_client *next;

  // The policy reads these. A turn is a time, of which only the order matters, or 0 for none.
  bool started;
  tk_time turn;       // it began to want input then
  tk_time query_turn; // the latest of its pending queries began then
  tk_time began_at;   // it last started, or began to read, then
  int64_t
      last_active;  // of several idle instances, the one with the highest value sets the terminal
  int style, modes; // it asks for these TK_STYLE_ and TK_MODE_ bits; a pipe has no style
  int demand;
  bool requested;      // it is to be notified once, when it has news
  bool blocks;         // its thread is inside tk_client_block
  bool reads_ahead;    // its last read was asynchronous, and asked for TK_DEMAND_READ_AHEAD
  bool has_read;       // it has asked for events at some time
  bool announced;      // the input's thread has found the channel ready, and left the bytes to it
  bool may_be_reading; // stdin was told that it may read, and has not yet confirmed that it stopped
  bool ended;
  int error;
  tk_queries queries;
  bool replies_aside; // another thread has set replies aside for this client's thread
  int endings;        // the device had this count when the client started
  int forks;          // the device had this count when the client last asked for events
  tk_role told_role;  // its thread knows of this role, or is about to
  int notices;        // its next batch carries these TK_NOTICE_ bits
  bool resized;       // it is owed an event for a resize

  tk_verdict verdict; // from the plan that was last applied

  tk_bell *bell;    // ringing it ends tk_client_block
  int accepted;     // it had received this many events when its last offer was withdrawn
  tk_input *pushed; // this holds the program's own bytes while another client has the queue

  // Only notices.c uses these.
  int resizes, resumptions; // the device had these counts when the client last looked
  bool expects_repeats;     // setting a mode again may make the terminal repeat its last report
  bool lacks_focus, size_comes_in_band;
  uint64_t resized_at; // this many records had entered the queue at the resize
  tk_size size;

  tk_setup *setup; // NULL unless it has been started on a terminal
  size_t buffer_size;
  int limits[TK_STEP_IN_PASTE + 1]; // as in tk_timeouts
  tk_rules rules;
};

#endif
