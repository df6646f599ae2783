// A session's standing among a terminal's readers, what it does to the terminal and asks of it.
#include "client.h"
#include <cerrno>

extern "C" {
#include "../input/asking.h"
#include "../input/handover.h"
#include "../input/policy.h"
#include "../input/thread.h"
}

namespace termkey {

static tk_time timeAt(Call call, size_t index) {
  return call[index].As<Napi::Number>().Int64Value();
}

Napi::Value Session::identify(Call call) {
  if (!reader.input->device) return {};
  auto words = Napi::Int32Array::New(call.Env(), 2);
  if (words.IsEmpty()) return {}; // a Worker that is being terminated
  claims = Napi::Persistent(words);
  reader.claims = reinterpret_cast<tk_claims *>(words.Data());
  auto result = Napi::Object::New(call.Env());
  result.Set("id", static_cast<double>(reader.input->identity.id));
  result.Set("isStdin", reader.input->identity.is_stdin);
  result.Set("claims", words);
  return result;
}

Napi::Value Session::start(Call call) {
  tk_setup setup = setupFrom(call[0]);
  Locked locked(reader);
  return number(call, tk_reader_start(&reader, &setup, timeAt(call, 1)) ? 0 : -ENOMEM);
}

Napi::Value Session::stop(Call) {
  keepAlive(false);
  Locked locked(reader);
  tk_reader_stop(&reader);
  return {};
}

Napi::Value Session::settle(Call call) {
  Locked locked(reader);
  tk_settled settled = tk_settling_apply(&reader, boolAt(call, 0));
  return number(call, settled.error ? -settled.error : settled.unanswered);
}

Napi::Value Session::takeTurn(Call call) {
  Locked locked(reader);
  return Napi::Boolean::New(call.Env(),
                            tk_reader_take_turn(&reader, timeAt(call, 0), timeAt(call, 1)));
}

Napi::Value Session::role(Call call) {
  Locked locked(reader);
  reader.may_be_reading |= reader.kind == TK_KIND_STDIN && reader.role == TK_ROLE_ACTIVE;
  return number(call, reader.told_role = reader.role);
}

Napi::Value Session::isAlone(Call call) {
  Locked locked(reader);
  return Napi::Boolean::New(call.Env(), !reader.input->readers->next);
}

Napi::Value Session::isOutranked(Call call) {
  Locked locked(reader);
  return Napi::Boolean::New(call.Env(), tk_election_is_outranked(&reader, timeAt(call, 0)));
}

Napi::Value Session::collectReplies(Call) {
  Locked locked(reader);
  tk_settling_collect_replies(reader.input);
  if (reader.input->thread) tk_thread_wake(reader.input);
  return {};
}

Napi::Value Session::noteRest(Call call) {
  Locked locked(reader);
  reader.may_be_reading = false;
  if (boolAt(call, 0) && reader.input->device) tk_device_note_user_settings(reader.input->device);
  return {};
}

Napi::Value Session::write(Call call) {
  Text text = Text::bytes(call[0]);
  tk_device *device = reader.input->device;
  bool written = device && reader.started && tk_device_write(device, text.get(), text.length(), 0);
  return Napi::Boolean::New(call.Env(), written);
}

Napi::Value Session::ask(Call call) {
  Text text = Text::bytes(call[0]);
  Locked locked(reader);
  return number(call, tk_asking_send(&reader, text.get(), text.length(), intAt(call, 1)));
}

Napi::Value Session::forgetReplies(Call call) {
  Locked locked(reader);
  tk_asking_forget_replies(&reader, intAt(call, 0));
  return {};
}

Napi::Value Session::expectAnswers(Call call) {
  int patience = intAt(call, 3);
  tk_time until = patience ? tk_after(tk_now(), patience) : 0;
  Locked locked(reader);
  tk_asking_note(&reader, {boolAt(call, 0), boolAt(call, 1), intAt(call, 2), until});
  return {};
}

Napi::Value Session::size(Call call) {
  tk_size size;
  if (!reader.input->device || !tk_terminal_size(reader.input->channel, &size)) return {};
  return sizeObject(call, size);
}

Napi::Value Session::eraseByte(Call call) {
  return number(call, reader.input->device ? reader.input->device->erase.load() : -1);
}

} // namespace termkey
