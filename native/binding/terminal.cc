// What a session does to its terminal, and asks of it. With no terminal, these do nothing.
#include "session.h"

extern "C" {
#include "../reader/timeouts.h"
}

namespace termkey {

Napi::Value Session::identify(Call call) {
  if (!core.lease) return {};
  const tk_identity &identity = core.lease->device->identity;
  auto result = Napi::Object::New(call.Env());
  result.Set("id", static_cast<double>(identity.id));
  result.Set("isStdin", identity.is_stdin);
  return result;
}

Napi::Value Session::start(Call call) {
  tk_setup setup = setupFrom(call[0]);
  int error = tk_session_start(&core, &setup, boolAt(call, 1));
  tk_thread_guard(&thread);
  return number(call, error);
}

Napi::Value Session::stop(Call call) {
  tk_thread_stop(&thread);
  keepAlive(false);
  return Napi::Boolean::New(call.Env(), tk_session_stop(&core));
}

Napi::Value Session::lend(Call) {
  if (core.lease) tk_lease_lend(core.lease);
  return {};
}

Napi::Value Session::takeTurn(Call call) {
  if (core.lease) tk_lease_take_turn(core.lease, call[0].As<Napi::Number>().Int64Value());
  tk_thread_guard(&thread);
  return {};
}

Napi::Value Session::write(Call call) {
  Text text = Text::bytes(call[0]);
  bool written = core.lease && tk_lease_write(core.lease, text.get(), text.length());
  return Napi::Boolean::New(call.Env(), written);
}

Napi::Value Session::expectReplies(Call call) {
  if (core.lease) tk_replies_expect(&core.lease->device->replies, intAt(call, 0));
  return {};
}

Napi::Value Session::expectAnswers(Call call) {
  Locked locked(core);
  core.decoder.rules.positions_asked = intAt(call, 0);
  tk_timeouts_note_queries(&core, intAt(call, 1));
  // A sequence may have been waiting for a query that has now ended.
  if (thread.running && tk_decoder_pending(&core.decoder)) tk_channel_wake(core.channel);
  return {};
}

Napi::Value Session::size(Call call) {
  tk_size size;
  if (!core.lease || !tk_terminal_size(core.channel, &size)) return {};
  return sizeObject(call, size);
}

Napi::Value Session::eraseByte(Call call) {
  return number(call, core.lease ? core.lease->device->erase.load() : -1);
}

Napi::Value Session::dropInput(Call) {
  if (core.lease) tk_terminal_drop_input(core.channel);
  return {};
}

} // namespace termkey
