// Opening, configuring and closing.
#include "client.h"
#include <cerrno>
#include <cstring>
#include <utility>

extern "C" {
#include "../decode/terminfo_keys.h"
#include "../input/handover.h"
#include "../terminal/loans.h"
#include "../terminfo/search.h"
}

namespace termkey {

constexpr size_t LONGEST_CAPABILITY = 63;

/// A program's getters and listeners can close a session in the middle of another call.
template <Napi::Value (Session::*method)(Call)> Napi::Value Session::whileOpen(Call call) {
  if (isOpen) return (this->*method)(call);
  Napi::Error::New(call.Env(), "termkey: this instance is closed").ThrowAsJavaScriptException();
  return {};
}

Napi::Function Session::defineClass(Napi::Env env) {
#define METHOD(name) InstanceMethod(#name, &Session::whileOpen<&Session::name>)
  return DefineClass(env, "Session",
                     {InstanceMethod("open", &Session::open),
                      InstanceMethod("isOpen", &Session::reportOpen),
                      InstanceMethod("openLoan", &Session::openLoan),
                      METHOD(loadTerminfo),
                      METHOD(configure),
                      METHOD(setCharset),
                      METHOD(close),
                      METHOD(identify),
                      METHOD(start),
                      METHOD(stop),
                      METHOD(settle),
                      METHOD(takeTurn),
                      METHOD(role),
                      METHOD(isAlone),
                      METHOD(isOutranked),
                      METHOD(collectReplies),
                      METHOD(noteRest),
                      METHOD(write),
                      METHOD(ask),
                      METHOD(forgetReplies),
                      METHOD(expectAnswers),
                      METHOD(size),
                      METHOD(eraseByte),
                      METHOD(advance),
                      METHOD(append),
                      METHOD(unread),
                      METHOD(remaining),
                      METHOD(isEmpty),
                      METHOD(take),
                      METHOD(confirmClaim),
                      METHOD(takeBytes),
                      METHOD(peek),
                      METHOD(look),
                      METHOD(pass),
                      METHOD(read),
                      METHOD(wait),
                      METHOD(discard),
                      METHOD(request),
                      METHOD(format),
                      METHOD(parse),
                      METHOD(canonicalise),
                      METHOD(compare),
                      METHOD(nameOf),
                      METHOD(matchName),
                      METHOD(registerName)});
#undef METHOD
}

Napi::Value Session::open(Call call) {
  if (isOpen) return number(call, EBUSY);
  int fd = intAt(call, 0);
  auto dialect = static_cast<tk_dialect>(intAt(call, 2));
  reader.kind = static_cast<tk_kind>(intAt(call, 4));
  reader.thread = static_cast<napi_env>(call.Env());
  reader.in_worker = fd >= 0 && !tk_thread_is_main();
  reader.restore_on_exit = boolAt(call, 3);
  reader.context = this;
  int error = tk_reader_open(&reader, fd, dialect);
  if (boolAt(call, 1)) ownedFd = fd;
  if (error && ownedFd >= 0) tk_terminal_close(std::exchange(ownedFd, -1));
  if (error) return number(call, error);
  isOpen = true;
  names.compat = dialect == TK_DIALECT_COMPAT;
  if (fd >= 0) napi_add_env_cleanup_hook(call.Env(), abandonAtTeardown, this);
  if (reader.kind == TK_KIND_STDIN) openNotifier();
  return number(call, 0);
}

Napi::Value Session::openLoan(Call call) {
  Session *lender = Unwrap(call[0].As<Napi::Object>());
  if (isOpen || !lender || !lender->isOpen) return {};
  reader.kind = TK_KIND_LOAN;
  reader.thread = lender->reader.thread;
  reader.restore_on_exit = true;
  tk_input_add(lender->reader.input, &reader);
  isOpen = true;
  napi_add_env_cleanup_hook(call.Env(), abandonAtTeardown, this);
  tk_loans_begin();
  return {};
}

Napi::Value Session::loadTerminfo(Call call) {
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
  tk_load_terminfo_keys(&reader.rules, &entry, nullptr, nullptr);

  auto values = Napi::Array::New(call.Env());
  for (uint32_t i = 0; i < wanted.Length(); i++) {
    char value[LONGEST_CAPABILITY + 1] = "";
    Text name = Text::bytes(wanted.Get(i));
    if (name.get()) tk_terminfo_copy(&entry, name.get(), value, sizeof value);
    values.Set(i, byteString(call.Env(), value, strlen(value)));
  }
  auto codes = Napi::Object::New(call.Env());
  for (size_t i = 0; reader.rules.dialect == TK_DIALECT_CURSES && i < entry.count; i++) {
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

Napi::Value Session::configure(Call call) {
  Locked locked(reader);
  reader.rules.flags = intAt(call, 0);
  reader.rules.canon = intAt(call, 1);
  reader.buffer_size = intAt(call, 2);
  reader.rules.max_payload = intAt(call, 3);
  reader.limits[TK_STEP_IN_KEY] = intAt(call, 4);
  reader.limits[TK_STEP_IN_SEQUENCE] = intAt(call, 5);
  reader.limits[TK_STEP_IN_PASTE] = intAt(call, 6);
  tk_reader_reconfigure(&reader);
  return {};
}

Napi::Value Session::setCharset(Call call) {
  Text leads = Text::bytes(call[0]);
  Locked locked(reader);
  reader.rules.has_charset = leads.length() == sizeof reader.rules.leads;
  if (reader.rules.has_charset) memcpy(reader.rules.leads, leads.data(), leads.length());
  return {};
}

Napi::Value Session::close(Call) {
  release(true);
  return {};
}

void Session::release(bool restores) {
  if (reader.input->channel) napi_remove_env_cleanup_hook(Env(), abandonAtTeardown, this);
  closeNotifier();
  {
    Locked locked(reader);
    bool counted = reader.started || reader.turn;
    tk_reader_stop(&reader);
    if (counted && restores) tk_settling_apply(&reader, false);
  }
  tk_reader_close(&reader);
  if (reader.kind == TK_KIND_LOAN) tk_loans_end();
  tk_names_free(&names);
  if (ownedFd >= 0) tk_terminal_close(std::exchange(ownedFd, -1));
  isOpen = false;
}

/// The program never closed the session, which is now garbage or in an environment that is ending.
void Session::abandon() {
  if (isOpen) release(reader.restore_on_exit);
}

void Session::abandonAtTeardown(void *self) {
  static_cast<Session *>(self)->abandon();
}

} // namespace termkey
