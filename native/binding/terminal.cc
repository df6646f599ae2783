// The methods with which a client says what it wants of its terminal, and learns its role.
#include "client.h"
#include <cerrno>

extern "C" {
#include "../input/client.h"
#include "../input/handover.h"
#include "../terminal/device.h"
#include "../terminal/process.h"
}

namespace termkey {

static tk_time timeAt(Call call, size_t index) {
  return call[index].As<Napi::Number>().Int64Value();
}

Napi::Value Client::identify(Call call) {
  if (!client.input->device) return {};
  auto words = Napi::Int32Array::New(call.Env(), 2);
  if (words.IsEmpty()) return {}; // a Worker that is being terminated
  claims = Napi::Persistent(words);
  client.claims = reinterpret_cast<tk_claims *>(words.Data());
  auto result = Napi::Object::New(call.Env());
  result.Set("id", static_cast<double>(client.input->identity.id));
  result.Set("isStdin", client.input->identity.is_stdin);
  result.Set("claims", words);
  return result;
}

Napi::Value Client::start(Call call) {
  tk_setup setup;
  if (!readSetup(call[0], setup)) return number(call, -EINVAL);
  Locked locked(client);
  return number(call, tk_client_start(&client, &setup, timeAt(call, 1)) ? 0 : -ENOMEM);
}

Napi::Value Client::stop(Call) {
  keepAlive(false);
  Locked locked(client);
  tk_client_stop(&client);
  return {};
}

Napi::Value Client::handOver(Call call) {
  Locked locked(client);
  tk_handed_over result = tk_hand_over(&client, boolAt(call, 0));
  return number(call, result.error ? -result.error : result.unanswered);
}

Napi::Value Client::want(Call call) {
  int demand = intAt(call, 2);
  if (demand && client.input->channel && !openNotifier()) return number(call, -ENOMEM);
  keepAlive(demand & TK_DEMAND_KEEP_ALIVE);
  Locked locked(client);
  return number(call, tk_client_want(&client, timeAt(call, 0), timeAt(call, 1), demand));
}

Napi::Value Client::role(Call call) {
  // A hand-over asks every client, so a new plan for each would take quadratic time.
  if (Looking looking(client);
      client.kind != TK_KIND_STDIN && client.told_role == client.verdict.role)
    return number(call, client.told_role);
  Locked locked(client);
  client.may_be_reading |= client.kind == TK_KIND_STDIN && client.verdict.role == TK_ROLE_ACTIVE;
  return number(call, client.told_role = client.verdict.role);
}

Napi::Value Client::isAlone(Call call) {
  Looking looking(client);
  return Napi::Boolean::New(call.Env(), !client.input->clients->next);
}

Napi::Value Client::isOutranked(Call call) {
  Looking looking(client);
  return Napi::Boolean::New(call.Env(),
                            tk_is_outranked(client.input->clients, &client, timeAt(call, 0)));
}

Napi::Value Client::collectReplies(Call) {
  Locked locked(client);
  tk_collect_replies(client.input);
  return {};
}

Napi::Value Client::noteRest(Call call) {
  Locked locked(client);
  client.may_be_reading = false;
  if (boolAt(call, 0) && client.input->device) tk_device_note_user_settings(client.input->device);
  return {};
}

Napi::Value Client::write(Call call) {
  Text text = Text::bytes(call[0]);
  tk_device *device = client.input->device;
  bool written = device && client.started && tk_device_write(device, text.get(), text.length(), 0);
  return Napi::Boolean::New(call.Env(), written);
}

Napi::Value Client::sendQuery(Call call) {
  Text text = Text::bytes(call[0]);
  Locked locked(client);
  return number(call, tk_client_send_query(&client, text.get(), text.length(), intAt(call, 1)));
}

Napi::Value Client::expectReplies(Call call) {
  Locked locked(client);
  tk_client_expect_replies(&client, intAt(call, 0));
  return {};
}

Napi::Value Client::overrideSettings(Call call) {
  tk_device *device = client.input->device;
  if (!device || override) return number(call, -ENOTTY);
  override = static_cast<tk_override *>(calloc(1, sizeof *override));
  int error = override ? tk_override_begin(device, override) : ENOMEM;
  if (error) free(std::exchange(override, nullptr));
  tk_process_begin_watching();
  return number(call, -error);
}

Napi::Value Client::expectStrings(Call call) {
  tk_device *device = client.input->device;
  if (device) tk_replies_expect_strings(&device->replies, intAt(call, 0));
  return {};
}

Napi::Value Client::noteQueries(Call call) {
  int patience = intAt(call, 3);
  tk_time until = patience ? tk_after(tk_now(), patience) : 0;
  Locked locked(client);
  tk_client_note_queries(&client, {boolAt(call, 0), boolAt(call, 1), intAt(call, 2), until});
  return {};
}

Napi::Value Client::size(Call call) {
  tk_size size;
  if (!client.input->device || !tk_terminal_size(client.input->channel, &size)) return {};
  return sizeObject(call, size);
}

Napi::Value Client::eraseByte(Call call) {
  return number(call, client.input->device ? client.input->device->erase.load() : -1);
}

} // namespace termkey
