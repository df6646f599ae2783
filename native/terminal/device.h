// One terminal, for the whole process: how we found it, and what we have set it to. It knows
// nothing of who reads it. Any thread may call these, and signal handlers keep it up to date.
#ifndef TK_TERMINAL_DEVICE_H
#define TK_TERMINAL_DEVICE_H

#include "output.h"
#include "replies.h"

/// What a terminal's readers ask of it together.
typedef struct {
  tk_setup setup;
  bool yields_to_pager; // nobody has asked for input, so a pager that has the terminal keeps it
  bool lasts;           // some of them are not to be undone when the process ends
  tk_setup lasting;     // what those ask for
} tk_request;

/// Who looks for a plain Ctrl+C.
typedef enum { TK_FINDER_DRIVER, TK_FINDER_READER, TK_FINDER_READER_UNTIL_FORK } tk_finder;

typedef struct tk_device {
  tk_channel *channel;
  tk_bell *bell; // it rings when any of the counts below has changed
  tk_identity identity;
  // For those who read it, without the registry's lock.
  atomic_bool ours; // it is set up and we are in the foreground, so it may be read
  atomic_bool in_read;
  atomic_bool requested;     // `request` holds
  atomic_bool needs_refresh; // it has been resized, and so may be a new one that lacks our modes
  atomic_int finder;         // a tk_finder
  atomic_int modes;
  atomic_int style;            // that `applied` was made with
  atomic_int erase, interrupt; // the user's bytes for those keys, or -1
  atomic_int cooked;           // unread bytes that came while the driver turned Enter into 0x0a
  atomic_int resizes, resumptions, endings, forks;
  tk_replies replies;
  // The rest is guarded by the registry's lock.
  struct tk_device *next;
  bool open;        // once closed, it lives on only to send what it has yet to take
  bool held;        // we have changed it, and have yet to put it back
  bool keeps_saved; // another reader in this process has had it, so `saved` is still the user's
  bool disturbed;   // someone else has had it since we set it up
  bool reporting;   // it may be sending things that nobody typed
  bool paged;       // a pager further down the pipeline had it before us
  // Last, as they are large: each further page that a key touches adds to its latency.
  tk_settings saved, applied;
  tk_request request;
  tk_output output;
} tk_device;

/// Takes `channel`, also if it fails. Returns 0 or an errno.
int tk_device_open(tk_device **device, tk_channel *channel, tk_identity identity);

/// It leaves the terminal as it is: release it first to put it back.
void tk_device_close(tk_device *device);

/// Sends what terminals have yet to take, and returns whether any is still behind.
bool tk_devices_flush(void);

/// Sets the terminal up, or in the background leaves that for later. With `afresh`, all is set
/// again, whatever we believe it to be. Returns 0 or an errno.
int tk_device_request(tk_device *device, const tk_request *request, bool afresh);

/// Puts the terminal back. With `keeps_saved`, the settings that are found at the next request will
/// not be the user's. Returns whether we asked it something whose reply has yet to come.
bool tk_device_release(tk_device *device, bool keeps_saved, tk_sink sink);

/// Sends the modes again that it is safe to repeat. Returns false if another program has the
/// terminal.
bool tk_device_refresh(tk_device *device);

/// Reads up to the end of the replies that are due, and leaves the terminal set up.
void tk_device_await_replies(tk_device *device, tk_sink sink);

/// Calls tk_replies_take_repeat, if the terminal is ours to read.
void tk_device_take_repeat(tk_device *device, tk_sink sink);

/// A paste is arriving, so restoring has to read to the end of it.
void tk_device_note_open_paste(tk_device *device);

/// Another reader in this process has just put the user's settings back, perhaps over ours.
void tk_device_note_user_settings(tk_device *device);

/// Turns the driver's own handling of Ctrl+C off, or on again. Another program's settings are left
/// alone, and `style` tells how it went.
void tk_device_set_finder(tk_device *device, tk_finder finder);

/// Whether no other program has changed the settings since we made them.
bool tk_device_has_our_settings(tk_device *device);

/// Returns false, and writes nothing, in the background or while a pager has the terminal.
/// `replies` is how many requests for DA1 the bytes hold.
bool tk_device_write(tk_device *device, const char *bytes, size_t length, int replies);

typedef enum { TK_MAY_READ, TK_ANOTHER_READS, TK_IN_BACKGROUND } tk_access;

/// It sets the terminal up if we have come to the foreground.
tk_access tk_device_access(tk_device *device);

/// Like tk_channel_read, with a hang-up as the end and EAGAIN while the terminal is not ours.
/// The first `*cooked` bytes came while the driver turned Enter into 0x0a.
ptrdiff_t tk_device_read(tk_device *device, uint8_t *bytes, size_t length, size_t *cooked);

#endif
