// The one owner of an input: one channel, one thread, one queue in order, and a list of readers.
// A terminal has one for the whole process. A pipe, a file or a stream has one with one reader.
#ifndef TK_READER_INPUT_H
#define TK_READER_INPUT_H

#include "../decode/decoder.h"
#include "../terminal/device.h"

typedef struct tk_reader tk_reader;
typedef struct tk_aside tk_aside;

/// When bytes came, and how long the rest of what they began may take.
typedef struct {
  int limits[TK_STEP_IN_PASTE + 1]; // in ms, by what is pending; negative for none
  tk_time last_byte_at;
  tk_time before_pause_at; // when the last byte before the latest pause came
  size_t since_pause;      // bytes
  tk_time answer_until;    // a query waits until then
  tk_time replies_until;   // a reply may come until then
} tk_timeouts;

/// When some events arrived, and whether a timeout ended them.
typedef struct {
  tk_time at;
  bool forced;
} tk_arrival;

/// A place in the queue, counted from its front.
typedef struct {
  size_t records, bytes;
  tk_arrival arrival; // of the event that is there
} tk_cursor;

/// Two words that a reader's program shares with us, so that receiving an event costs it no call.
/// It adds to `received`, and then looks at `in_doubt`. If that is set, it asks whether the event
/// was still its to receive.
typedef struct {
  atomic_int received, in_doubt;
} tk_claims;

/// Its events stand for the decoder's unreleased bytes, and stay until a program has received them.
typedef struct {
  tk_event *events;
  size_t capacity, start, end;
  uint64_t dropped;       // how many records have left it
  tk_arrival first, last; // of the events at its two ends
  size_t offered;         // events at the front that a reader's program has copies of
  tk_reader *offered_to;
  tk_cursor examined; // how far `examined_by` has looked for replies
  const void *examined_by;
  const tk_reader *looking; // it is judging the events from `examined` on
} tk_queue;

/// What the thread may do with input that arrives.
typedef enum {
  TK_INTAKE_NOTHING,
  TK_INTAKE_UNREAD,   // take what nobody else has read for some time, to look for Ctrl+C
  TK_INTAKE_ANNOUNCE, // tell the reader, which takes it when its thread is free
  TK_INTAKE_REPLIES,  // take it up to the end of the replies that are due
  TK_INTAKE_IF_OURS,  // take it unless someone else has changed the settings
  TK_INTAKE_ALL,
} tk_intake;

/// What the thread knows of input that it is leaving to others.
typedef struct {
  tk_time since;       // when it was first seen, or 0
  tk_time next_check;  // the channel is not waited on until then
  tk_time burst_until; // input that comes by then is taken with what came before it
  int count;
} tk_unread;

/// The result of one read of the channel.
typedef struct {
  uint8_t *bytes;  // NULL if there is no such read
  ptrdiff_t count; // or the negative of an errno
  size_t cooked;   // as in tk_device_read
} tk_chunk;

typedef struct tk_input {
  tk_channel *channel; // NULL if bytes are only given to it
  tk_device *device;   // NULL unless the channel is a terminal
  tk_bell *bell;       // it wakes the thread
  tk_identity identity;
  struct tk_input *next;
  tk_mutex telling; // held while the thread calls a reader, which must not be freed meanwhile
  tk_mutex reading; // held while the thread reads without `lock`; it guards `chunk`
  tk_chunk chunk;   // what that has read, until someone with `lock` collects it

  tk_mutex lock;      // guards all that follows, and the readers
  tk_reader *readers; // newest first
  // election.c alone sets these.
  tk_reader *current; // of those that want input, the one that began last
  tk_reader *taker;   // the last that was current, and so the one that may take from the queue
  tk_reader *lead;    // the instance whose settings hold, and for which the thread reads
  bool lent;

  const void *asking_thread; // the last to have sent a question
  tk_time asking_until;      // other threads wait for its replies until then
  tk_aside *aside;           // oldest first

  const tk_reader *ruler; // the one whose rules the decoder has, or NULL if it has gone
  bool owns_keymap;       // the ruler has gone, and left its keymap
  tk_decoder decoder;
  tk_timeouts timeouts;
  tk_queue queue;
  tk_step step;   // where decoding last stopped
  size_t untyped; // undecoded bytes that were not just typed, and so raise no signal
  bool is_timed;  // its bytes are added as they arrive, by a stream
  bool has_more;  // bytes have come since tk_reader_read last told
  bool ended;     // this and `error` go to the reader that comes to them
  int error;

  tk_os_thread *thread;
  tk_intake intake; // what the thread was last woken for
  tk_unread unread;
  bool closing;
} tk_input;

/// Adds `reader` to the owner of the input behind `fd`, which may be -1. Returns 0 or an errno.
int tk_input_join(tk_reader *reader, int fd);

/// The same for an input that another of this thread's readers has open.
void tk_input_add(tk_input *input, tk_reader *reader);

/// The last to leave closes the input. What a terminal's queue still holds is kept for the next.
void tk_input_leave(tk_reader *reader);

/// An input with no channel, and no list of readers. NULL if memory is out.
tk_input *tk_input_new(void);
void tk_input_free(tk_input *input);

// The caller holds the lock for these.

/// Adds bytes that have just arrived. False if memory is out.
bool tk_input_receive(tk_input *input, const uint8_t *bytes, size_t length);

/// The same for bytes from the program.
bool tk_input_push(tk_input *input, const uint8_t *bytes, size_t length);

/// A sink that gives its bytes to tk_input_receive.
tk_sink tk_input_sink(tk_input *input);

static inline bool tk_input_is_empty(const tk_input *input) {
  return input->queue.start == input->queue.end && !tk_decoder_most_events(&input->decoder);
}

#endif
