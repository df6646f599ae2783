// Opens, sets, reads and writes one terminal, for the whole process. It knows nothing of clients.
// Any thread may call these.
#ifndef TK_TERMINAL_DEVICE_H
#define TK_TERMINAL_DEVICE_H

#include "device_state.h"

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
