// A tk_client as a JavaScript object. lib/addon/native.ts documents each method.
#ifndef TK_BINDING_CLIENT_H
#define TK_BINDING_CLIENT_H

#include "glue.h"
#include <cstdlib>

extern "C" {
#include "../input/thread.h"
#include "../keys/names.h"
#include "../terminal/overrides.h"
}

namespace termkey {

class Client : public Napi::ObjectWrap<Client> {
public:
  static Napi::Function defineClass(Napi::Env env);
  explicit Client(Call call) : Napi::ObjectWrap<Client>(call) {}
  ~Client() override { abandon(); }

private:
  // addon.cc
  template <Napi::Value (Client::*method)(Call)> Napi::Value whileOpen(Call call);

  // opening.cc
  Napi::Value open(Call call);
  Napi::Value openLoan(Call call);
  Napi::Value reportOpen(Call call) { return Napi::Boolean::New(call.Env(), isOpen); }
  Napi::Value loadTerminfo(Call call);
  Napi::Value configure(Call call);
  Napi::Value setCharset(Call call);
  Napi::Value close(Call call);
  static void abandonAtTeardown(void *self);
  void abandon();
  void release(bool restores);

  // terminal.cc
  Napi::Value identify(Call call);
  Napi::Value start(Call call);
  Napi::Value stop(Call call);
  Napi::Value handOver(Call call);
  Napi::Value want(Call call);
  Napi::Value role(Call call);
  Napi::Value isAlone(Call call);
  Napi::Value isOutranked(Call call);
  Napi::Value collectReplies(Call call);
  Napi::Value noteRest(Call call);
  Napi::Value write(Call call);
  Napi::Value sendQuery(Call call);
  Napi::Value expectReplies(Call call);
  Napi::Value expectStrings(Call call);
  Napi::Value overrideSettings(Call call);
  Napi::Value noteQueries(Call call);
  Napi::Value size(Call call);
  Napi::Value eraseByte(Call call);

  // input.cc
  Napi::Value advance(Call call);
  Napi::Value append(Call call);
  Napi::Value giveBack(Call call);
  Napi::Value remaining(Call call);
  Napi::Value isEmpty(Call call);
  Napi::Value hasInput(Call call);
  Napi::Value take(Call call);
  Napi::Value confirmClaim(Call call);
  Napi::Value takeBytes(Call call);
  Napi::Value peek(Call call);
  Napi::Value examine(Call call);
  Napi::Value removeReplies(Call call);
  Napi::Value read(Call call);
  Napi::Value block(Call call);
  Napi::Value discard(Call call);

  // notifier.cc
  struct Link {
    Client *owner; // null once the client has let go
  };
  bool openNotifier();
  void closeNotifier();
  void stopNotifying();
  void keepAlive(bool wanted);
  static void notifyFromThread(void *self, bool hasNewRole);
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

  tk_client client{};
  Napi::Reference<Napi::Int32Array> claims;
  tk_names names{};
  int ownedFd = -1;
  tk_override *override = nullptr;
  bool isOpen = false, keepsAlive = false;
  napi_threadsafe_function notifier = nullptr;
  Link *link = nullptr;
};

/// Holds the input's lock for one call of a client. The call's changes take effect at its end.
class Locked {
public:
  explicit Locked(const tk_client &client) : client(client) { tk_client_lock(&client); }
  ~Locked() { tk_client_unlock(&client); }
  Locked(const Locked &) = delete;

private:
  const tk_client &client;
};

/// Holds the input's lock for a call that changes nothing, and so needs no new plan.
class Looking {
public:
  explicit Looking(const tk_client &client) : client(client) { tk_client_lock(&client); }
  ~Looking() { tk_mutex_unlock(&client.input->lock); }
  Looking(const Looking &) = delete;

private:
  const tk_client &client;
};

} // namespace termkey

#endif
