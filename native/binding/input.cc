// Bytes in, and batches of records out.
#include "client.h"
#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

extern "C" {
#include "../input/answers.h"
#include "../input/intake.h"
#include "../input/notices.h"
#include "../input/redecode.h"
#include "../input/taking.h"
#include "../input/thread.h"
#include "../input/timeouts.h"
#include "../input/waiting.h"
}

namespace termkey {

struct Bytes {
  uint8_t *data = nullptr;
  size_t length = 0;

  explicit Bytes(Napi::Value array) {
    napi_get_typedarray_info(array.Env(), array, nullptr, &length, reinterpret_cast<void **>(&data),
                             nullptr, nullptr);
  }
};

static void describe(int32_t *header, const tk_batch &batch) {
  header[TK_HEADER_COUNT] = batch.count;
  header[TK_HEADER_STEP] = batch.step;
  header[TK_HEADER_FINISHED] = batch.finished;
  header[TK_HEADER_ERRNO] = batch.error;
  auto arrivedAt = static_cast<double>(batch.arrived_at);
  memcpy(&header[TK_HEADER_TIME], &arrivedAt, sizeof arrivedAt);
}

Napi::Value Session::append(Call call) {
  Bytes bytes(call[0]);
  Locked locked(reader);
  tk_input *input = tk_taking_source(&reader);
  if (input && boolAt(call, 1))
    bytes.length = std::min(bytes.length, tk_decoder_remaining(&input->decoder));
  if (!input || !tk_input_push(input, bytes.data, bytes.length)) return number(call, -ENOMEM);
  if (input->intake) tk_thread_wake(input);
  return number(call, bytes.length);
}

Napi::Value Session::unread(Call call) {
  Bytes bytes(call[0]);
  Locked locked(reader);
  tk_redecode_unread(reader.input, bytes.data, bytes.length);
  tk_thread_wake(reader.input);
  return {};
}

Napi::Value Session::remaining(Call call) {
  Locked locked(reader);
  const tk_input *input = tk_taking_source(&reader);
  return number(call, input ? tk_decoder_remaining(&input->decoder) : 0);
}

Napi::Value Session::isEmpty(Call call) {
  Locked locked(reader);
  return Napi::Boolean::New(call.Env(), tk_input_is_empty(reader.input));
}

Napi::Value Session::take(Call call) {
  Records &records = Records::of(call.Env());
  size_t limit = std::min<size_t>(intAt(call, 1), TK_LIMIT_BATCH);
  Locked locked(reader);
  tk_taken taken = tk_taking_take(&reader, intAt(call, 0), records.events, limit);
  const tk_batch &batch = taken.batch;
  tk_decoder *decoder = batch.length && !taken.offered ? &taken.owner->decoder : nullptr;
  uint8_t *given = decoder ? tk_decoder_give(decoder, batch.length) : nullptr;
  Napi::Value bytes = given ? largeBatch(call.Env(), given, batch, records.events)
                            : byteString(call.Env(), batch.bytes, batch.length);
  if (decoder) tk_decoder_release(decoder, given ? 0 : batch.length);
  describe(records.header, batch);
  tk_notices_are_due(&reader);
  records.header[TK_HEADER_OFFERED] = taken.offered;
  records.header[TK_HEADER_NOTICES] = std::exchange(reader.notices, 0);
  tk_thread_review(reader.input);
  return bytes;
}

Napi::Value Session::confirmClaim(Call call) {
  Locked locked(reader);
  return Napi::Boolean::New(call.Env(), tk_queue_confirm_claim(&reader));
}

Napi::Value Session::takeBytes(Call call) {
  Locked locked(reader);
  tk_input *input = reader.input;
  if (input->lead || input->queue.looking) return byteString(call.Env(), nullptr, 0);
  tk_queue_withdraw_offer(input);
  tk_queue_drop_blanks(input);
  tk_queue_fill(input, false, SIZE_MAX);
  if (tk_queue_length(input) && !boolAt(call, 0)) return byteString(call.Env(), nullptr, 0);
  const tk_decoder &decoder = input->decoder;
  std::vector<uint8_t> bytes;
  const uint8_t *next = decoder.bytes + decoder.kept;
  for (size_t i = 0; i < tk_queue_length(input); next += tk_queue_front(input)[i++].length) {
    const tk_event &record = tk_queue_front(input)[i];
    if (record.type != TK_TYPE_SWALLOWED) bytes.insert(bytes.end(), next, next + record.length);
  }
  bytes.insert(bytes.end(), next, static_cast<const uint8_t *>(decoder.bytes) + decoder.end);
  tk_queue_clear(input);
  return byteString(call.Env(), bytes.data(), bytes.size());
}

Napi::Value Session::peek(Call call) {
  Records &records = Records::of(call.Env());
  Locked locked(reader);
  const tk_input *input = tk_taking_source(&reader);
  size_t pending = input ? tk_decoder_pending(&input->decoder) : 0;
  size_t known = std::min<size_t>(intAt(call, 0), pending);
  records.header[TK_HEADER_COUNT] = pending > 0;
  if (!pending) return byteString(call.Env(), nullptr, 0);
  const tk_decoder &decoder = input->decoder;
  tk_decoder_peek(&decoder, records.events);
  return byteString(call.Env(), decoder.bytes + decoder.start + known, pending - known);
}

Napi::Value Session::look(Call call) {
  Records &records = Records::of(call.Env());
  Locked locked(reader);
  tk_batch batch = tk_examining_look(&reader, boolAt(call, 0), records.events);
  describe(records.header, batch);
  return byteString(call.Env(), batch.bytes, batch.length);
}

Napi::Value Session::pass(Call call) {
  Bytes isReply(call[0]);
  Locked locked(reader);
  tk_examining_pass(&reader, isReply.data, isReply.length);
  return {};
}

Napi::Value Session::advance(Call call) {
  Locked locked(reader);
  tk_input *input = reader.input;
  input->is_timed = true;
  input->ended |= boolAt(call, 1);
  tk_queue_fill(input, false, SIZE_MAX);
  // The caller's timer decides, and not our clock, so that a test's fake timers can.
  tk_time now = boolAt(call, 0) && tk_timeouts_due(input) != TK_NEVER ? tk_timeouts_due(input) : 0;
  while ((now || input->ended) && tk_timeouts_due(input) <= now) {
    tk_timeouts_expire_now(input);
    tk_queue_fill(input, false, SIZE_MAX);
  }
  return number(call, input->step == TK_STEP_EVENT ? TK_ADVANCE_QUEUE_IS_FULL
                                                   : tk_ms_until(tk_timeouts_due(input)));
}

Napi::Value Session::read(Call call) {
  Locked locked(reader);
  return number(call, tk_waiting_read(&reader));
}

Napi::Value Session::wait(Call call) {
  Locked locked(reader);
  tk_waiting_block(&reader, intAt(call, 0));
  return {};
}

Napi::Value Session::discard(Call call) {
  Locked locked(reader);
  tk_input *input = reader.input;
  tk_intake_collect(input);
  reader.ended = false;
  reader.error = 0;
  if (!input->device) input->ended = false;
  if (!boolAt(call, 0) || !tk_reader_has_queue(&reader) || input->queue.looking) return {};
  tk_queue_clear(input);
  if (input->device && reader.started) tk_terminal_drop_input(input->channel);
  return {};
}

} // namespace termkey
