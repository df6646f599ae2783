// Opening, configuring and closing.
#include "client.h"
#include <cerrno>
#include <cstring>
#include <utility>

extern "C" {
#include "../decode/terminfo_keys.h"
#include "../input/client.h"
#include "../input/handover.h"
#include "../input/joining.h"
#include "../terminal/loans.h"
#include "../terminfo/search.h"
}

namespace termkey {

constexpr size_t LONGEST_CAPABILITY = 63;

Napi::Value Client::open(Call call) {
  if (isOpen) return number(call, EBUSY);
  int fd = intAt(call, 0);
  auto dialect = static_cast<tk_dialect>(intAt(call, 2));
  client.kind = static_cast<tk_kind>(intAt(call, 4));
  client.thread = static_cast<napi_env>(call.Env());
  client.in_worker = fd >= 0 && !tk_thread_is_main();
  client.restore_on_exit = boolAt(call, 3);
  client.context = this;
  int error = tk_client_open(&client, fd, dialect);
  if (boolAt(call, 1)) ownedFd = fd;
  if (error && ownedFd >= 0) tk_terminal_close(std::exchange(ownedFd, -1));
  if (error) return number(call, error);
  isOpen = true;
  names.compat = dialect == TK_DIALECT_COMPAT;
  if (fd >= 0) napi_add_env_cleanup_hook(call.Env(), abandonAtTeardown, this);
  if (client.kind == TK_KIND_STDIN) openNotifier();
  return number(call, 0);
}

Napi::Value Client::openLoan(Call call) {
  Client *lender = Unwrap(call[0].As<Napi::Object>());
  if (isOpen || !lender || !lender->isOpen) return {};
  client.kind = TK_KIND_LOAN;
  client.thread = lender->client.thread;
  client.restore_on_exit = true;
  tk_client_join(&client, lender->client.input);
  isOpen = true;
  napi_add_env_cleanup_hook(call.Env(), abandonAtTeardown, this);
  tk_loans_begin();
  return {};
}

Napi::Value Client::loadTerminfo(Call call) {
  Text term = Text::utf8(call[0]), terminfo = Text::utf8(call[1]), home = Text::utf8(call[2]),
       folders = Text::utf8(call[3]);
  auto given = call[4].As<Napi::Array>(), wanted = call[5].As<Napi::Array>();
  tk_search_path path = {terminfo.get(), home.get(), folders.get()};
  tk_terminfo entry = {};
  tk_terminfo_load(&entry, term.get(), &path);

  std::vector<Text> overrides;
  for (uint32_t i = 0; i < given.Length(); i++) overrides.push_back(Text::bytes(given.Get(i)));
  for (size_t i = 0; i + 1 < overrides.size(); i += 2)
    if (overrides[i].get())
      tk_terminfo_override(&entry, overrides[i].get(), overrides[i + 1].get());
  tk_load_terminfo_keys(&client.rules, &entry, nullptr, nullptr);

  auto values = Napi::Array::New(call.Env());
  for (uint32_t i = 0; i < wanted.Length(); i++) {
    char value[LONGEST_CAPABILITY + 1] = "";
    Text name = Text::bytes(wanted.Get(i));
    if (name.get()) tk_terminfo_copy(&entry, name.get(), value, sizeof value);
    values.Set(i, byteString(call.Env(), value, strlen(value)));
  }
  auto codes = Napi::Object::New(call.Env());
  for (size_t i = 0; client.rules.dialect == TK_DIALECT_CURSES && i < entry.count; i++) {
    const tk_capability &key = entry.capabilities[i];
    codes.Set(static_cast<uint32_t>(key.curses_code),
              byteString(call.Env(), key.long_name, strlen(key.long_name)));
  }
  tk_terminfo_free(&entry);
  auto result = Napi::Object::New(call.Env());
  result.Set("values", values);
  result.Set("keyNames", codes);
  return result;
}

Napi::Value Client::configure(Call call) {
  Locked locked(client);
  client.rules.flags = intAt(call, 0);
  client.rules.canon = intAt(call, 1);
  client.buffer_size = intAt(call, 2);
  client.rules.max_payload = intAt(call, 3);
  client.limits[TK_STEP_IN_KEY] = intAt(call, 4);
  client.limits[TK_STEP_IN_SEQUENCE] = intAt(call, 5);
  client.limits[TK_STEP_IN_PASTE] = intAt(call, 6);
  tk_client_reconfigure(&client);
  return {};
}

Napi::Value Client::setCharset(Call call) {
  Text leads = Text::bytes(call[0]);
  Locked locked(client);
  client.rules.has_charset = leads.length() == sizeof client.rules.leads;
  if (client.rules.has_charset) memcpy(client.rules.leads, leads.data(), leads.length());
  return {};
}

Napi::Value Client::close(Call) {
  release(true);
  return {};
}

void Client::release(bool restores) {
  if (client.input->channel) napi_remove_env_cleanup_hook(Env(), abandonAtTeardown, this);
  closeNotifier();
  {
    Locked locked(client);
    bool counted = client.started || client.turn;
    tk_client_stop(&client);
    if (counted && restores) tk_hand_over(&client, false);
  }
  if (override) tk_override_end(client.input->device, override);
  free(std::exchange(override, nullptr));
  tk_client_close(&client);
  if (client.kind == TK_KIND_LOAN) tk_loans_end();
  tk_names_free(&names);
  if (ownedFd >= 0) tk_terminal_close(std::exchange(ownedFd, -1));
  isOpen = false;
}

/// The program never closed the client, which is now garbage or in an environment that is ending.
void Client::abandon() {
  if (isOpen) release(client.restore_on_exit);
}

void Client::abandonAtTeardown(void *self) {
  static_cast<Client *>(self)->abandon();
}

} // namespace termkey
