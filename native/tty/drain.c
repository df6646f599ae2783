#include "drain.h"
#include <errno.h>
#include <unistd.h>

// The decoder allocates, so a signal handler cannot use it to find this one reply.
typedef struct {
  uint8_t bytes[128];
  size_t length;
} partial_reply;

// CSI ? numbers c
static bool continues_reply(const partial_reply *reply, uint8_t byte) {
  if (reply->length < 3) return byte == (uint8_t) "\033[?"[reply->length];
  return (byte >= '0' && byte <= '9') || byte == ';' || byte == 'c';
}

static void pass_on(partial_reply *reply, tk_sink sink) {
  if (sink.keep && reply->length) sink.keep(sink.context, reply->bytes, reply->length);
  reply->length = 0;
}

static bool read_byte(int fd, tk_time deadline, uint8_t *byte) {
  while (tk_now() < deadline) {
    int ready = tk_wait_readable(fd, -1, deadline);
    ssize_t count = ready > 0 ? read(fd, byte, 1) : ready;
    if (count >= 0 || !tk_should_retry(errno)) return count > 0;
  }
  return false;
}

int tk_drain(int fd, int replies, bool ours, tk_time deadline, tk_sink sink) {
  partial_reply reply = {.length = 0};
  uint8_t byte;
  while (replies > 0 && read_byte(fd, deadline, &byte)) {
    if (reply.length >= sizeof reply.bytes || !continues_reply(&reply, byte)) pass_on(&reply, sink);
    bool in_reply = continues_reply(&reply, byte);
    reply.bytes[reply.length++] = byte;
    if (in_reply && byte != 'c') continue;
    if (in_reply && --replies == 0 && ours) reply.length = 0;
    pass_on(&reply, sink);
  }
  pass_on(&reply, sink);
  return replies;
}
