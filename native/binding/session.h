// A tk_session as a JavaScript object. lib/core/addon.ts documents each method.
#ifndef TK_BINDING_SESSION_H
#define TK_BINDING_SESSION_H

#include "glue.h"

extern "C" {
#include "../keys/names.h"
}

namespace termkey {

class Session : public Napi::ObjectWrap<Session> {
public:
  static Napi::Function defineClass(Napi::Env env);
  explicit Session(Call call) : Napi::ObjectWrap<Session>(call) {}
  ~Session() override { abandon(); }

private:
  // session.cc
  Napi::Value open(Call call);
  Napi::Value loadTerminfo(Call call);
  Napi::Value configure(Call call);
  Napi::Value setCharset(Call call);
  Napi::Value close(Call call);
  template <Napi::Value (Session::*method)(Call)> Napi::Value whileOpen(Call call);
  static void abandonAtTeardown(void *self);
  void abandon();
  void release();

  // terminal.cc
  Napi::Value identify(Call call);
  Napi::Value start(Call call);
  Napi::Value stop(Call call);
  Napi::Value lend(Call call);
  Napi::Value takeTurn(Call call);
  Napi::Value write(Call call);
  Napi::Value expectReplies(Call call);
  Napi::Value expectAnswers(Call call);
  Napi::Value size(Call call);
  Napi::Value eraseByte(Call call);
  Napi::Value dropInput(Call call);

  // input.cc
  Napi::Value advance(Call call);
  Napi::Value takePending(Call call);
  Napi::Value append(Call call);
  Napi::Value remaining(Call call);
  Napi::Value take(Call call);
  Napi::Value peek(Call call);
  Napi::Value read(Call call);
  Napi::Value wait(Call call);
  Napi::Value discard(Call call);

  // notifier.cc
  struct Link {
    Session *owner; // null once the session has let go
  };
  Napi::Value request(Call call);
  Napi::Value rest(Call call);
  Napi::Value pause(Call call);
  Napi::Value rewind(Call call);
  bool openNotifier();
  void closeNotifier();
  void keepAlive(bool wanted);
  static void notifyFromReader(void *self);
  static void notifyJavaScript(napi_env env, napi_value, void *link, void *);
  static void notifierGone(napi_env, void *link, void *);

  // naming.cc
  Napi::Value format(Call call);
  Napi::Value parse(Call call);
  Napi::Value canonicalise(Call call);
  Napi::Value compare(Call call);
  Napi::Value nameOf(Call call);
  Napi::Value matchName(Call call);
  Napi::Value registerName(Call call);

  tk_session core{};
  tk_thread thread{};
  tk_names names{};
  int ownedFd = -1;
  bool isOpen = false, keepsAlive = false;
  napi_threadsafe_function notifier = nullptr;
  Link *link = nullptr;
};

/// Holds a session's lock for one scope.
class Locked {
public:
  explicit Locked(tk_session &session) : session(session) { tk_session_lock(&session); }
  ~Locked() { tk_session_unlock(&session); }
  Locked(const Locked &) = delete;

private:
  tk_session &session;
};

} // namespace termkey

#endif
