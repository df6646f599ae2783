// Bytes in, and batches of records out.
#include "session.h"
#include <algorithm>
#include <cerrno>

extern "C" {
#include "../tty/waiting.h"
}

namespace termkey {

// From this size Node keeps a Buffer's string outside V8's heap, in memory that is used again. In
// the heap each would take fresh pages, and their faults are most of what a long paste costs.
constexpr size_t LARGE_BATCH = 1024 * 1024;

Napi::Value Session::append(Call call) {
  void *bytes = nullptr;
  size_t length = 0;
  napi_get_typedarray_info(call.Env(), call[0], nullptr, &length, &bytes, nullptr, nullptr);
  Locked locked(core);
  if (boolAt(call, 1)) length = std::min(length, tk_decoder_remaining(&core.decoder));
  if (!tk_decoder_append(&core.decoder, static_cast<uint8_t *>(bytes), length))
    return number(call, -ENOMEM);
  if (core.source.fd >= 0) core.last_byte_at = tk_now();
  if (reader.running) tk_source_wake(&core.source);
  return number(call, length);
}

Napi::Value Session::remaining(Call call) {
  Locked locked(core);
  return number(call, tk_decoder_remaining(&core.decoder));
}

Napi::Value Session::take(Call call) {
  Records &records = Records::of(call.Env());
  size_t limit = std::min<size_t>(intAt(call, 1), TK_LIMIT_BATCH);
  bool force = boolAt(call, 0);
  Locked locked(core);
  tk_batch batch = tk_session_take(&core, force, records.events, limit);
  Napi::Value bytes = batch.length < LARGE_BATCH
                          ? byteString(call.Env(), batch.bytes, batch.length)
                          : Napi::Buffer<uint8_t>::Copy(call.Env(), batch.bytes, batch.length);
  tk_session_release(&core, &batch);
  records.header[TK_HEADER_COUNT] = batch.count;
  records.header[TK_HEADER_STEP] = batch.step;
  records.header[TK_HEADER_FINISHED] = tk_session_finished(&core);
  records.header[TK_HEADER_ERRNO] = batch.count ? 0 : core.error;
  if (core.error == EINTR) core.error = 0;
  return bytes;
}

Napi::Value Session::peek(Call call) {
  Records &records = Records::of(call.Env());
  Locked locked(core);
  const tk_decoder &decoder = core.decoder;
  size_t pending = tk_decoder_pending(&decoder), known = std::min<size_t>(intAt(call, 0), pending);
  records.header[TK_HEADER_COUNT] = pending > 0;
  if (!pending) return byteString(call.Env(), nullptr, 0);
  tk_decoder_peek(&decoder, records.events);
  return byteString(call.Env(), decoder.bytes + decoder.start + known, pending - known);
}

Napi::Value Session::read(Call call) {
  tk_reader_stop(&reader);
  Locked locked(core);
  size_t room = tk_decoder_remaining(&core.decoder);
  if (!room) return number(call, -ENOMEM);
  return number(call, tk_session_read(&core, room) ? 1 : -core.error);
}

Napi::Value Session::wait(Call call) {
  tk_reader_stop(&reader);
  Locked locked(core);
  tk_session_wait(&core, tk_after(tk_now(), intAt(call, 0)));
  return {};
}

Napi::Value Session::discard(Call) {
  tk_reader_stop(&reader);
  Locked locked(core);
  tk_session_rewind(&core);
  tk_decoder_discard(&core.decoder);
  core.ended = false;
  return {};
}

} // namespace termkey
