// All that reading asks of a system. posix/ and windows/ each provide the whole of it.
// Errors are errno values. All but opening, closing, threads and memory is safe in a signal
// handler.
#ifndef TK_OS_OS_H
#define TK_OS_OS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The clock

/// Microseconds on a monotonic clock, or TK_NEVER.
typedef int64_t tk_time;
#define TK_NEVER INT64_MAX

tk_time tk_now(void);
void tk_sleep(int ms);

/// The time `ms` after `from`; TK_NEVER if `ms` is negative.
static inline tk_time tk_after(tk_time from, int ms) {
  return ms < 0 ? TK_NEVER : from + (tk_time)ms * 1000;
}

static inline tk_time tk_earlier(tk_time left, tk_time right) {
  return left < right ? left : right;
}

/// -1 for TK_NEVER. It is rounded up, so that a wait never ends early.
static inline int tk_ms_until(tk_time deadline) {
  if (deadline == TK_NEVER) return -1;
  tk_time left = deadline ? (deadline - tk_now() + 999) / 1000 : 0;
  return left < 0 ? 0 : left > INT32_MAX ? INT32_MAX : (int)left;
}

// Threads

typedef struct {
  uint64_t storage[8];
} tk_mutex;

void tk_mutex_init(tk_mutex *mutex);
void tk_mutex_free(tk_mutex *mutex);
void tk_mutex_lock(tk_mutex *mutex);
void tk_mutex_unlock(tk_mutex *mutex);

typedef struct tk_os_thread tk_os_thread;

/// No signal is handled on the new thread.
int tk_os_thread_start(tk_os_thread **thread, void (*run)(void *), void *argument);
void tk_os_thread_join(tk_os_thread *thread);

// Bells: how one thread, or a signal handler, ends another's wait

typedef struct tk_bell tk_bell;

int tk_bell_open(tk_bell **bell);
void tk_bell_close(tk_bell *bell);
void tk_bell_ring(tk_bell *bell);

// Channels: our own hold on a terminal, pipe, socket or file

typedef struct tk_channel tk_channel;

/// `fd` is a descriptor of the runtime. It stays the caller's, with its flags untouched.
int tk_channel_open(tk_channel **channel, int fd);
void tk_channel_close(tk_channel *channel);
bool tk_channel_is_terminal(const tk_channel *channel);

/// To be called once it is ready. Returns a count, 0 at the end, or a negative errno: EAGAIN if
/// there was nothing after all, and EIO from a terminal that has gone or is another job's.
ptrdiff_t tk_channel_read(tk_channel *channel, uint8_t *bytes, size_t length);

/// Returns how much a terminal took by the deadline, or a negative errno if it never will.
ptrdiff_t tk_channel_write(tk_channel *channel, const char *bytes, size_t length, tk_time deadline);

enum { TK_READY = 1, TK_RUNG = 2 };

/// Waits until `channel` can be read or `bell` has rung; either may be NULL. Returns which came,
/// 0 at the deadline, or a negative errno. A hang-up counts as ready.
int tk_wait(tk_channel *channel, tk_bell *bell, tk_time deadline);

// Terminals

/// A descriptor for the terminal at `path`, or for the process's own if that is NULL; or a negative
/// errno. It does not become the controlling terminal.
int tk_terminal_open(const char *path);
void tk_terminal_close(int fd);

typedef struct {
  uint64_t id;       // the same by whatever name it was opened
  uint64_t stamp;    // tells it from an earlier pseudo-terminal that had the same id
  bool controlling;  // job control applies to it
  bool is_stdin;     // standard input is this terminal
  bool output_piped; // it is the controlling one, and our output goes down a pipeline
} tk_identity;

tk_identity tk_terminal_identify(const tk_channel *channel);

typedef struct {
  int32_t rows, cols, width, height;
} tk_size;

bool tk_terminal_size(const tk_channel *channel, tk_size *size);

/// How many bytes, or how many of a console's records, wait to be read.
int tk_terminal_unread(const tk_channel *channel);
void tk_terminal_drop_input(tk_channel *channel);

/// Undoes Ctrl+S.
void tk_terminal_restart_output(tk_channel *channel);

/// Whether the runtime may have made its stream for standard input. Making it changes the
/// descriptor's flags, so we must not be the first.
bool tk_stdin_may_be_open(void);

// Settings: termios, or a console's modes

typedef struct {
  uint64_t storage[16];
} tk_settings;

/// What the driver is still allowed to do. With no bit set, the settings are left alone.
enum { // typescript: Style
  /// No echo, and bytes as they come, but for what the other bits allow.
  TK_STYLE_MANAGED = 1 << 0,
  /// Ctrl+C raises SIGINT.
  TK_STYLE_INTERRUPT = 1 << 1,
  /// The quit, suspend and flow-control keys work too.
  TK_STYLE_JOB_KEYS = 1 << 2,
  /// Input comes a line at a time.
  TK_STYLE_LINES = 1 << 3,
  /// What a console is to pass on besides keys. A terminal is asked for these by its modes.
  TK_STYLE_CLICKS = 1 << 4,
  TK_STYLE_DRAGS = 1 << 5,
  TK_STYLE_MOVES = 1 << 6,
  TK_STYLE_SIZE = 1 << 7,
  /// A console is to give keys as xterm's plain sequences.
  TK_STYLE_PLAIN_KEYS = 1 << 8,
};

int tk_settings_get(const tk_channel *channel, tk_settings *settings);
int tk_settings_set(tk_channel *channel, const tk_settings *settings);
void tk_settings_style(tk_settings *settings, int style);
bool tk_settings_same(const tk_settings *left, const tk_settings *right);

/// What the driver does under some settings.
typedef struct {
  bool edits_lines, interrupts, translates_enter;
  int erase, interrupt; // the bytes for those keys, or -1
} tk_driver;

tk_driver tk_settings_driver(const tk_settings *settings);

// Jobs

typedef enum { TK_FOREGROUND, TK_BACKGROUND, TK_NO_JOB } tk_place;

/// Where we are on our controlling terminal. After a hang-up that is TK_NO_JOB.
tk_place tk_job_place(const tk_channel *channel);

/// A shell takes the terminal back when its own child ends, and under `npm run` that is not us.
typedef enum { TK_LAUNCHER_STAYS, TK_LAUNCHER_MAY_LEAVE, TK_LAUNCHER_LEAVES } tk_launcher;

/// Judged by whether it lives, and by whether a signal that has just reached us reached it too.
tk_launcher tk_job_launcher(void);

/// Whether Ctrl+C, or another of the driver's keys, has just signalled our job.
bool tk_job_was_signalled(void);

/// Does what the driver does for Ctrl+C. Returns false if there is nobody to interrupt.
bool tk_job_interrupt(const tk_channel *channel, const tk_identity *identity);

/// Does what the driver does for Ctrl+Z, and returns when continued; or returns ENOSYS.
int tk_job_suspend(void);

int tk_process_id(void);

/// Lists up to `most` processes on our terminal that the thread `lender` may have started, and
/// returns how many.
size_t tk_children_list(int lender, int *ids, size_t most);
int tk_thread_id(void);

/// True where that cannot be told.
bool tk_thread_is_main(void);

// Signals, and the end of the process

typedef struct {
  void (*ending)(void);
  void (*stopping)(void (*stop)(void)); // it must call `stop`, which returns when continued
  void (*continued)(void);
  void (*resized)(void);
  void (*forking)(void);
  void (*child_changed)(void);      // it is called before the runtime can reap the child
  bool (*child_has_terminal)(void); // then a typed Ctrl+C is the child's alone
} tk_process_hooks;

/// Installs our handlers, or with NULL removes them. It is cheap, and must be repeated after
/// anything else has changed a handler. Calls to these three must not overlap.
void tk_signals_watch(const tk_process_hooks *hooks);

/// The program has no listener for `signal`, so whatever handler the runtime has for it is fatal.
void tk_signals_claim(int signal);

/// The program is about to listen for `signal`.
void tk_signals_yield(int signal);

/// Whether an interrupt would now end the process.
bool tk_signals_interrupt_kills(void);

typedef struct {
  uint64_t storage[16];
} tk_signal_mask;

/// No handler runs on this thread between these.
void tk_signals_block(tk_signal_mask *saved);
void tk_signals_unblock(const tk_signal_mask *saved);

// The process that has loaded us

/// Keeps this library loaded, as its handlers outlive the Worker that loaded it.
void tk_library_pin(void);

typedef void tk_function(void);

/// A function that only some runtimes export, or NULL.
tk_function *tk_runtime_function(const char *name);

#endif
