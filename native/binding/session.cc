// Opening, configuring and closing.
#include "session.h"
#include <cerrno>
#include <cstring>
#include <utility>

extern "C" {
#include "../decode/terminfo_keys.h"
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
                      METHOD(loadTerminfo),
                      METHOD(configure),
                      METHOD(setCharset),
                      METHOD(start),
                      METHOD(stop),
                      METHOD(lend),
                      METHOD(close),
                      METHOD(write),
                      METHOD(identify),
                      METHOD(takeTurn),
                      METHOD(expectReplies),
                      METHOD(expectAnswers),
                      METHOD(size),
                      METHOD(eraseByte),
                      METHOD(dropInput),
                      METHOD(advance),
                      METHOD(takePending),
                      METHOD(rewind),
                      METHOD(append),
                      METHOD(remaining),
                      METHOD(take),
                      METHOD(peek),
                      METHOD(read),
                      METHOD(wait),
                      METHOD(discard),
                      METHOD(request),
                      METHOD(rest),
                      METHOD(pause),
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
  int error = tk_session_open(&core, fd, dialect, boolAt(call, 3));
  if (boolAt(call, 1)) ownedFd = fd;
  if (error && ownedFd >= 0) tk_terminal_close(std::exchange(ownedFd, -1));
  if (error) return number(call, error);
  isOpen = true;
  names.compat = dialect == TK_DIALECT_COMPAT;
  thread.session = &core;
  thread.notify = notifyFromReader;
  thread.context = this;
  if (fd >= 0) napi_add_env_cleanup_hook(call.Env(), abandonAtTeardown, this);
  return number(call, 0);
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
  tk_load_terminfo_keys(&core.decoder.rules, &entry, nullptr, nullptr);

  auto values = Napi::Array::New(call.Env());
  for (uint32_t i = 0; i < wanted.Length(); i++) {
    char value[LONGEST_CAPABILITY + 1] = "";
    Text name = Text::bytes(wanted.Get(i));
    if (name.get()) tk_terminfo_copy(&entry, name.get(), value, sizeof value);
    values.Set(i, byteString(call.Env(), value, strlen(value)));
  }
  auto codes = Napi::Object::New(call.Env());
  for (size_t i = 0; core.decoder.rules.dialect == TK_DIALECT_CURSES && i < entry.count; i++) {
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
  Locked locked(core);
  tk_decoder_set_flags(&core.decoder, intAt(call, 0));
  tk_decoder_set_canon(&core.decoder, intAt(call, 1));
  core.decoder.buffer_size = intAt(call, 2);
  core.decoder.rules.max_payload = intAt(call, 3);
  core.timeouts.limits[TK_STEP_IN_KEY] = intAt(call, 4);
  core.timeouts.limits[TK_STEP_IN_SEQUENCE] = intAt(call, 5);
  core.timeouts.limits[TK_STEP_IN_PASTE] = intAt(call, 6);
  if (thread.running) tk_channel_wake(core.channel);
  return {};
}

Napi::Value Session::setCharset(Call call) {
  Text leads = Text::bytes(call[0]);
  Locked locked(core);
  bool isWhole = leads.length() == sizeof core.decoder.rules.leads;
  tk_decoder_set_charset(&core.decoder, isWhole ? leads.data() : nullptr);
  return {};
}

Napi::Value Session::close(Call call) {
  stop(call);
  release();
  return {};
}

void Session::release() {
  if (core.channel) napi_remove_env_cleanup_hook(Env(), abandonAtTeardown, this);
  closeNotifier();
  tk_session_close(&core);
  tk_names_free(&names);
  if (ownedFd >= 0) tk_terminal_close(std::exchange(ownedFd, -1));
  isOpen = false;
}

/// The program never closed the session, which is now garbage or in an environment that is ending.
void Session::abandon() {
  if (!isOpen) return;
  tk_thread_stop(&thread);
  if (core.lease && core.lease->restore_on_exit) tk_session_stop(&core);
  release();
}

void Session::abandonAtTeardown(void *self) {
  static_cast<Session *>(self)->abandon();
}

} // namespace termkey
