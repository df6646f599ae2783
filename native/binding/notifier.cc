// Lets the input's thread wake JavaScript, and keeps the process alive only while someone waits.
#include "client.h"

namespace termkey {

bool Client::openNotifier() {
  if (notifier) return true;
  // The function may outlive the client by a turn of the loop, so it holds a link and not `this`.
  link = new Link{this};
  if (napi_create_threadsafe_function(Env(), nullptr, nullptr, Napi::String::New(Env(), "termkey"),
                                      0, 1, link, notifierGone, link, notifyJavaScript,
                                      &notifier) == napi_ok) {
    napi_unref_threadsafe_function(Env(), notifier);
    Locked locked(client);
    client.notify = notifyFromThread;
    return true;
  }
  delete link;
  notifier = nullptr;
  return false;
}

void Client::stopNotifying() {
  {
    Locked locked(client);
    client.notify = nullptr;
  }
  tk_thread_await_telling(client.input);
}

void Client::closeNotifier() {
  if (!notifier) return;
  stopNotifying();
  link->owner = nullptr;
  napi_release_threadsafe_function(notifier, napi_tsfn_abort);
  notifier = nullptr;
}

/// An environment that ends may take the function away first, while the thread still uses it.
void Client::notifierGone(napi_env, void *link, void *) {
  if (Client *owner = static_cast<Link *>(link)->owner) {
    owner->stopNotifying();
    owner->notifier = nullptr;
  }
  delete static_cast<Link *>(link);
}

void Client::notifyFromThread(void *self, bool hasNewRole) {
  napi_call_threadsafe_function(static_cast<Client *>(self)->notifier, hasNewRole ? self : nullptr,
                                napi_tsfn_nonblocking);
}

void Client::notifyJavaScript(napi_env env, napi_value, void *link, void *hasNewRole) {
  Client *owner = env ? static_cast<Link *>(link)->owner : nullptr;
  napi_value self = nullptr, callback;
  if (owner && napi_get_reference_value(env, *owner, &self) == napi_ok && self &&
      napi_get_named_property(env, self, hasNewRole ? "onrole" : "onready", &callback) == napi_ok)
    napi_call_function(env, self, callback, 0, nullptr, nullptr);
}

void Client::keepAlive(bool wanted) {
  if (wanted == keepsAlive || !notifier) return;
  keepsAlive = wanted;
  (wanted ? napi_ref_threadsafe_function : napi_unref_threadsafe_function)(Env(), notifier);
  (wanted ? napi_reference_ref : napi_reference_unref)(Env(), *this, nullptr);
}

} // namespace termkey
