// A tk_reader as a JavaScript object. lib/core/native.ts documents each method.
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
  Napi::Value openLoan(Call call);
  Napi::Value reportOpen(Call call) { return Napi::Boolean::New(call.Env(), isOpen); }
  Napi::Value loadTerminfo(Call call);
  Napi::Value configure(Call call);
  Napi::Value setCharset(Call call);
  Napi::Value close(Call call);
  template <Napi::Value (Session::*method)(Call)> Napi::Value whileOpen(Call call);
  static void abandonAtTeardown(void *self);
  void abandon();
  void release(bool restores);

  // terminal.cc
  Napi::Value identify(Call call);
  Napi::Value start(Call call);
  Napi::Value stop(Call call);
  Napi::Value settle(Call call);
  Napi::Value takeTurn(Call call);
  Napi::Value role(Call call);
  Napi::Value isAlone(Call call);
  Napi::Value isOutranked(Call call);
  Napi::Value collectReplies(Call call);
  Napi::Value noteRest(Call call);
  Napi::Value write(Call call);
  Napi::Value ask(Call call);
  Napi::Value forgetReplies(Call call);
  Napi::Value expectAnswers(Call call);
  Napi::Value size(Call call);
  Napi::Value eraseByte(Call call);

  // input.cc
  Napi::Value advance(Call call);
  Napi::Value append(Call call);
  Napi::Value unread(Call call);
  Napi::Value remaining(Call call);
  Napi::Value isEmpty(Call call);
  Napi::Value take(Call call);
  Napi::Value confirmClaim(Call call);
  Napi::Value takeBytes(Call call);
  Napi::Value peek(Call call);
  Napi::Value look(Call call);
  Napi::Value pass(Call call);
  Napi::Value read(Call call);
  Napi::Value wait(Call call);
  Napi::Value discard(Call call);

  // notifier.cc
  struct Link {
    Session *owner; // null once the session has let go
  };
  Napi::Value request(Call call);
  bool openNotifier();
  void closeNotifier();
  void stopNotifying();
  void keepAlive(bool wanted);
  static void notifyFromReader(void *self, bool hasNewRole);
  static void notifyJavaScript(napi_env env, napi_value, void *link, void *hasNewRole);
  static void notifierGone(napi_env, void *link, void *);

  // naming.cc
  Napi::Value format(Call call);
  Napi::Value parse(Call call);
  Napi::Value canonicalise(Call call);
  Napi::Value compare(Call call);
  Napi::Value nameOf(Call call);
  Napi::Value matchName(Call call);
  Napi::Value registerName(Call call);

  tk_reader reader{};
  Napi::Reference<Napi::Int32Array> claims;
  tk_names names{};
  int ownedFd = -1;
  bool isOpen = false, keepsAlive = false;
  napi_threadsafe_function notifier = nullptr;
  Link *link = nullptr;
};

/// Holds the lock of a reader's input for one scope.
class Locked {
public:
  explicit Locked(tk_reader &reader) : lock(&reader.input->lock) { tk_mutex_lock(lock); }
  ~Locked() { tk_mutex_unlock(lock); }
  Locked(const Locked &) = delete;

private:
  tk_mutex *lock;
};

} // namespace termkey

#endif
