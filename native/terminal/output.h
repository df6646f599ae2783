// What has been written to a terminal, which is not always what was meant to be: Ctrl+S or a full
// buffer can stop a write anywhere. Async-signal-safe.
#ifndef TK_TERMINAL_OUTPUT_H
#define TK_TERMINAL_OUTPUT_H

#include "../os/os.h"
#include "modes.h"

typedef struct {
  tk_setup wanted;
  tk_setup sent;                      // how the terminal will be once it has `unsent`
  char transition[TK_MAX_TRANSITION]; // not on the stack, as a handler's may be only 8 KiB
  char unsent[TK_MAX_TRANSITION];     // the rest of a write that it took only part of
  size_t unsent_length;
  bool behind;  // it has yet to get to `wanted`
  bool stalled; // the last write timed out, so the next does not wait
} tk_output;

/// Returns whether the terminal has taken it all. If not, tk_output_flush tries again.
bool tk_output_switch(tk_output *output, tk_channel *channel, const tk_setup *setup);
bool tk_output_flush(tk_output *output, tk_channel *channel);

/// Sends again those modes that it does no harm to repeat.
void tk_output_repeat(tk_output *output, tk_channel *channel);

/// Returns false if none of it went out, and then none will.
bool tk_output_write(tk_output *output, tk_channel *channel, const char *bytes, size_t length);

#endif
