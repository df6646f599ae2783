// Bytes in, and batches of records out.
#include "session.h"
#include <algorithm>
#include <cerrno>
#include <cstring>

extern "C" {
#include "../reader/timeouts.h"
#include "../reader/waiting.h"
}

namespace termkey {

Napi::Value Session::append(Call call) {
  void *bytes = nullptr;
  size_t length = 0;
  napi_get_typedarray_info(call.Env(), call[0], nullptr, &length, &bytes, nullptr, nullptr);
  Locked locked(core);
  if (boolAt(call, 1)) length = std::min(length, tk_decoder_remaining(&core.decoder));
  if (!tk_session_push(&core, static_cast<uint8_t *>(bytes), length)) return number(call, -ENOMEM);
  if (thread.running) tk_channel_wake(core.channel);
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
  tk_batch batch = tk_queue_take(&core, force, records.events, limit);
  uint8_t *given = tk_decoder_give(&core.decoder, batch.length);
  Napi::Value bytes = given ? largeBatch(call.Env(), given, batch, records.events)
                            : byteString(call.Env(), batch.bytes, batch.length);
  tk_queue_release(&core, given ? 0 : batch.length);
  records.header[TK_HEADER_COUNT] = batch.count;
  records.header[TK_HEADER_STEP] = batch.step;
  records.header[TK_HEADER_FINISHED] = tk_queue_finished(&core);
  records.header[TK_HEADER_ERRNO] = batch.count ? 0 : core.error;
  auto arrivedAt = static_cast<double>(batch.arrived_at);
  memcpy(&records.header[TK_HEADER_TIME], &arrivedAt, sizeof arrivedAt);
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

Napi::Value Session::takePending(Call call) {
  Locked locked(core);
  tk_decoder &decoder = core.decoder;
  size_t pending = tk_decoder_pending(&decoder);
  Napi::Value bytes =
      byteString(call.Env(), pending ? decoder.bytes + decoder.start : nullptr, pending);
  tk_decoder_discard(&decoder);
  core.untyped = 0;
  return bytes;
}

Napi::Value Session::advance(Call call) {
  Locked locked(core);
  core.ended |= boolAt(call, 1);
  tk_queue_fill(&core, false, SIZE_MAX);
  for (bool expires = boolAt(call, 0) || core.ended;
       expires && tk_now() >= tk_timeouts_due(&core);) {
    tk_timeouts_expire(&core);
    tk_queue_fill(&core, false, SIZE_MAX);
  }
  Records::of(call.Env()).header[TK_HEADER_COUNT] = tk_queue_length(&core) > 0;
  return number(call, core.step == TK_STEP_EVENT ? TK_ADVANCE_QUEUE_IS_FULL
                                                 : tk_ms_until(tk_timeouts_due(&core)));
}

Napi::Value Session::read(Call call) {
  tk_thread_stop(&thread);
  Locked locked(core);
  size_t room = tk_decoder_remaining(&core.decoder);
  int result = !room ? -ENOMEM : tk_session_read(&core, room) ? 1 : -core.error;
  tk_thread_guard(&thread);
  return number(call, result);
}

Napi::Value Session::wait(Call call) {
  tk_thread_stop(&thread);
  Locked locked(core);
  tk_session_wait(&core, tk_after(tk_now(), intAt(call, 0)));
  return {};
}

Napi::Value Session::discard(Call) {
  tk_thread_stop(&thread);
  Locked locked(core);
  tk_queue_rewind(&core);
  tk_decoder_discard(&core.decoder);
  core.ended = false;
  return {};
}

} // namespace termkey
