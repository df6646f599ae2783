// One input: its channel, its thread, its queue of events and its clients. A terminal has one for
// the whole process. A pipe, a file or a stream has one with a single client.
#ifndef TK_INPUT_STATE_H
#define TK_INPUT_STATE_H

#include "../decode/decoder.h"
#include "policy.h"

/// A reply is still known for one this long after its query has ended.
#define TK_LATE_REPLY_MS 10000 // typescript: LATE_REPLY_MS

/// A gap this long is longer than those within a paste, and shorter than those between two keys.
enum { TK_PAUSE_MS = 50 };

/// These say when bytes came, and how long the rest of a sequence may take.
typedef struct {
  int limits[TK_STEP_IN_PASTE + 1]; // in ms, for each kind of unfinished input; negative for none
  tk_time last_byte_at;
  tk_time before_pause_at; // the last byte before the latest pause came then
  size_t since_pause;      // this many bytes have come since
  tk_time answer_until;    // a query waits until then
  tk_time replies_until;   // a reply may come until then
} tk_timeouts;

/// This says when some events arrived, and whether a timeout ended them.
typedef struct {
  tk_time at;
  bool forced;
} tk_arrival;

/// A cursor is a place in the queue, counted from its front.
typedef struct {
  size_t records, bytes;
  tk_arrival arrival; // of the event that is there
} tk_cursor;

/// Decoded events wait here until a program has received them. Their bytes stay in the decoder's
/// buffer until then.
typedef struct {
  tk_event *events;
  size_t capacity, start, end;
  uint64_t dropped;       // this many records have left the queue
  tk_arrival first, last; // of the events at its two ends
  size_t offered;         // the program of `offered_to` has copies of this many events
  tk_client *offered_to;
  tk_cursor examined; // the thread `examined_by` has looked for replies up to here
  const void *examined_by;
  const tk_client *examiner; // it is judging the events from `examined` on, without the lock
} tk_queue;

/// A reply that has left the queue, and is kept for the thread that asked for it.
typedef struct tk_aside {
  struct tk_aside *next;
  const void *thread;
  tk_time arrived_at;
  tk_event event;
  uint8_t bytes[];
} tk_aside;

/// The input's thread knows this of input that it is leaving to other readers, such as a child.
typedef struct {
  tk_time since;       // it first saw the input then; or 0
  tk_time next_check;  // it does not watch the channel until then
  tk_time burst_until; // input that comes by then is taken with what came before it
  int count;
} tk_unread;

/// A chunk is the result of one read of the channel.
typedef struct {
  uint8_t *bytes;  // NULL if there is no such read
  ptrdiff_t count; // or the negative of an errno
  size_t cooked;   // as in tk_device_read
} tk_chunk;

struct tk_input {
  tk_channel *channel; // NULL if bytes are only pushed
  tk_device *device;   // NULL unless the channel is a terminal
  tk_bell *bell;       // ringing it wakes the thread
  tk_identity identity;
  tk_input *next;
  tk_mutex telling; // the thread holds it while it calls a client, which must not be freed then
  tk_mutex reading; // the thread holds it while it reads without `lock`; it guards `chunk`
  tk_chunk chunk;   // the thread has read this, and someone with `lock` has yet to collect it

  tk_mutex lock;      // it guards all that follows, and the clients
  tk_client *clients; // the newest comes first
  tk_plan plan;       // it was applied last
  int64_t activity;   // this is the highest `last_active` of any client
  bool needs_setting; // roles have changed since the terminal was last set to match them
  const void *handing_over, *asking_thread; // as in tk_facts
  tk_time asking_until;
  tk_aside *aside; // the oldest comes first

  const tk_client *decoded_for; // the decoder uses this client's rules; NULL if it has closed
  bool owns_keymap;             // that client has closed, and left its keymap to the decoder
  tk_decoder decoder;
  unsigned decoder_changes; // it grows when bytes or rules change, so that more may be decodable
  unsigned changes_applied; // it had this value when the plan was applied
  tk_timeouts timeouts;
  tk_queue queue;
  uint8_t *given_back; // stdin gave these bytes back while the queue was being examined
  size_t given_back_length;
  tk_step step;   // decoding last stopped for this reason
  size_t untyped; // this many undecoded bytes were not just typed, and so raise no signal
  bool is_timed;  // a stream adds its bytes as they arrive
  bool has_more;  // bytes have come since tk_client_read last said so
  bool ended;     // this and `error` go to the client that has taken all that came before
  int error;

  tk_os_thread *thread;
  tk_unread unread;
  bool closing;
};

/// Makes an input with no channel and no clients. Returns NULL if memory is out.
tk_input *tk_input_new(void);
void tk_input_free(tk_input *input);

// The caller holds the lock for the rest.

/// Adds bytes that have just arrived. Returns false if memory is out.
bool tk_input_receive(tk_input *input, const uint8_t *bytes, size_t length);

/// Adds bytes that the program gives. Returns false if memory is out.
bool tk_input_push(tk_input *input, const uint8_t *bytes, size_t length);

/// Returns a sink that gives its bytes to tk_input_receive.
tk_sink tk_input_sink(tk_input *input);

/// The length counts records, of which not all are events.
static inline size_t tk_queue_length(const tk_input *input) {
  return input->queue.end - input->queue.start;
}

static inline tk_event *tk_queue_front(const tk_input *input) {
  return input->queue.events + input->queue.start;
}

static inline bool tk_input_is_empty(const tk_input *input) {
  return !tk_queue_length(input) && !tk_decoder_most_events(&input->decoder);
}

#endif
