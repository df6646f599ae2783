#include "output.h"
#include <string.h>

enum { WRITE_LIMIT_MS = 500 };

/// `bytes` may be `unsent` itself.
static size_t send(tk_output *output, tk_channel *channel, const char *bytes, size_t length) {
  if (length == 0) return 0;
  tk_time deadline = tk_after(tk_now(), output->stalled ? 0 : WRITE_LIMIT_MS);
  ptrdiff_t result = tk_channel_write(channel, bytes, length, deadline);
  // A terminal that has gone is owed nothing.
  size_t written = result < 0 ? length : (size_t)result, rest = length - written;
  output->stalled = rest > 0 || result < 0;
  if (written == 0) return 0;
  output->unsent_length = rest < sizeof output->unsent ? rest : sizeof output->unsent;
  memmove(output->unsent, bytes + written, output->unsent_length);
  output->behind |= rest > 0;
  return written;
}

bool tk_output_flush(tk_output *output, tk_channel *channel) {
  if (!output->behind) return true;
  send(output, channel, output->unsent, output->unsent_length);
  if (output->unsent_length) return false;
  char *bytes = output->transition;
  size_t length = tk_setup_transition(&output->sent, &output->wanted, bytes);
  if (length && !send(output, channel, bytes, length)) return false;
  output->sent = output->wanted;
  output->behind = output->unsent_length > 0;
  return !output->behind;
}

bool tk_output_switch(tk_output *output, tk_channel *channel, const tk_setup *setup) {
  output->wanted = *setup;
  output->behind = true;
  return tk_output_flush(output, channel);
}

void tk_output_repeat(tk_output *output, tk_channel *channel) {
  if (!tk_output_flush(output, channel)) return;
  send(output, channel, output->transition, tk_setup_repeat(&output->sent, output->transition));
}

bool tk_output_write(tk_output *output, tk_channel *channel, const char *bytes, size_t length) {
  return tk_output_flush(output, channel) &&
         (length == 0 || send(output, channel, bytes, length) > 0);
}
