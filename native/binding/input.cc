// The methods that put bytes into a client's input, and take batches of records out.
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

Napi::Value Client::append(Call call) {
  Bytes bytes(call[0]);
  Locked locked(client);
  tk_input *input = tk_client_source(&client);
  if (input && boolAt(call, 1))
    bytes.length = std::min(bytes.length, tk_decoder_remaining(&input->decoder));
  if (!input || !tk_input_push(input, bytes.data, bytes.length)) return number(call, -ENOMEM);
  return number(call, bytes.length);
}

Napi::Value Client::giveBack(Call call) {
  Bytes bytes(call[0]);
  Locked locked(client);
  tk_redecode_give_back(client.input, bytes.data, bytes.length);
  return {};
}

Napi::Value Client::remaining(Call call) {
  Locked locked(client);
  const tk_input *input = tk_client_source(&client);
  return number(call, input ? tk_decoder_remaining(&input->decoder) : 0);
}

Napi::Value Client::isEmpty(Call call) {
  Looking looking(client);
  return Napi::Boolean::New(call.Env(), tk_input_is_empty(client.input));
}

Napi::Value Client::hasInput(Call call) {
  Locked locked(client);
  return Napi::Boolean::New(call.Env(), tk_client_has_input(&client));
}

Napi::Value Client::take(Call call) {
  Records &records = Records::of(call.Env());
  size_t limit = std::min<size_t>(intAt(call, 1), TK_LIMIT_BATCH);
  Locked locked(client);
  tk_taken taken = tk_client_take(&client, intAt(call, 0), records.events, limit);
  const tk_batch &batch = taken.batch;
  tk_decoder *decoder = batch.length && !taken.offered ? &taken.owner->decoder : nullptr;
  uint8_t *given = decoder ? tk_decoder_give(decoder, batch.length) : nullptr;
  Napi::Value bytes = given ? largeBatch(call.Env(), given, batch, records.events)
                            : byteString(call.Env(), batch.bytes, batch.length);
  if (decoder) tk_decoder_release(decoder, given ? 0 : batch.length);
  describe(records.header, batch);
  tk_notices_catch_up(&client);
  records.header[TK_HEADER_OFFERED] = taken.offered;
  records.header[TK_HEADER_NOTICES] = std::exchange(client.notices, 0);
  return bytes;
}

Napi::Value Client::confirmClaim(Call call) {
  Locked locked(client);
  return Napi::Boolean::New(call.Env(), tk_queue_confirm_claim(&client));
}

Napi::Value Client::takeBytes(Call call) {
  Locked locked(client);
  tk_input *input = client.input;
  if (input->plan.setter || input->queue.examiner) return byteString(call.Env(), nullptr, 0);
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

Napi::Value Client::peek(Call call) {
  Records &records = Records::of(call.Env());
  Locked locked(client);
  const tk_input *input = tk_client_source(&client);
  size_t pending = input ? tk_decoder_pending(&input->decoder) : 0;
  size_t known = std::min<size_t>(intAt(call, 0), pending);
  records.header[TK_HEADER_COUNT] = pending > 0;
  if (!pending) return byteString(call.Env(), nullptr, 0);
  const tk_decoder &decoder = input->decoder;
  tk_decoder_peek(&decoder, records.events);
  return byteString(call.Env(), decoder.bytes + decoder.start + known, pending - known);
}

Napi::Value Client::examine(Call call) {
  Records &records = Records::of(call.Env());
  Locked locked(client);
  tk_batch batch = tk_answers_examine(&client, boolAt(call, 0), records.events);
  describe(records.header, batch);
  return byteString(call.Env(), batch.bytes, batch.length);
}

Napi::Value Client::removeReplies(Call call) {
  Bytes isReply(call[0]);
  Locked locked(client);
  tk_answers_remove(&client, isReply.data, isReply.length);
  return {};
}

Napi::Value Client::advance(Call call) {
  Locked locked(client);
  tk_input *input = client.input;
  input->is_timed = true;
  input->ended |= boolAt(call, 1);
  tk_queue_fill(input, false, SIZE_MAX);
  // The caller's timer decides, and not our clock, so that a test's fake timers can.
  tk_time now = boolAt(call, 0) && tk_queue_sequence_due(input) != TK_NEVER
                    ? tk_queue_sequence_due(input)
                    : 0;
  while ((now || input->ended) && tk_queue_sequence_due(input) <= now) {
    tk_queue_end_sequence(input);
    tk_queue_fill(input, false, SIZE_MAX);
  }
  return number(call, input->step == TK_STEP_EVENT ? TK_ADVANCE_QUEUE_IS_FULL
                                                   : tk_ms_until(tk_queue_sequence_due(input)));
}

Napi::Value Client::read(Call call) {
  Locked locked(client);
  return number(call, tk_client_read(&client));
}

Napi::Value Client::block(Call call) {
  Locked locked(client);
  tk_client_block(&client, intAt(call, 0));
  return {};
}

Napi::Value Client::discard(Call call) {
  Locked locked(client);
  tk_input *input = client.input;
  tk_intake_collect(input);
  client.ended = false;
  client.error = 0;
  if (!input->device) input->ended = false;
  if (!boolAt(call, 0) || !client.verdict.takes || input->queue.examiner) return {};
  tk_queue_clear(input);
  if (input->device && client.started) tk_terminal_drop_input(input->channel);
  return {};
}

} // namespace termkey
