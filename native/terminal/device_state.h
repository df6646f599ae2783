// What we know of one terminal: how we found it, and what we have set it to.
#ifndef TK_TERMINAL_DEVICE_STATE_H
#define TK_TERMINAL_DEVICE_STATE_H

#include "output.h"
#include "replies.h"

/// What a terminal's clients ask of it together.
typedef struct {
  tk_setup setup;
  bool yields_to_pager; // nobody has asked for input, so a pager that has the terminal keeps it
  bool lasts;           // some of them are not to be undone when the process ends
  tk_setup lasting;     // what those ask for
} tk_request;

/// This says who looks for a plain Ctrl+C: the terminal's driver, or we as we read.
typedef enum { TK_FINDER_DRIVER, TK_FINDER_READER, TK_FINDER_READER_UNTIL_FORK } tk_finder;

/// An override lies above the instances' settings if those were in force when it was made.
typedef enum { TK_BELOW_INSTANCES, TK_ABOVE_INSTANCES } tk_side;

typedef struct tk_override {
  struct tk_override *below;
  tk_side side;
  tk_settings before;
} tk_override;

/// While the process is stopped, this keeps the settings that the overrides of one side had made.
typedef struct {
  bool is_lifted;
  tk_settings settings;
} tk_lifted;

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
  bool keeps_saved; // stdin has had it meanwhile, so `saved` is still the user's
  bool disturbed;   // someone else has had it since we set it up
  bool reporting;   // it may be sending things that nobody typed
  bool paged;       // a pager further down the pipeline had it before us
  // Last, as they are large: each further page that a key touches adds to its latency.
  tk_settings saved, applied;
  tk_request request;
  tk_output output;
  tk_override *overrides; // the latest comes first
  tk_lifted lifted[2];    // by tk_side
} tk_device;

static inline bool tk_device_in_background(const tk_device *device) {
  return device->identity.controlling && tk_job_place(device->channel) == TK_BACKGROUND;
}

#endif
