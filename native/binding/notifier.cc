// Lets the reader thread wake JavaScript, and keeps the process alive only while someone waits.
#include "session.h"
#include <cerrno>

namespace termkey {

bool Session::openNotifier() {
  if (notifier) return true;
  // The function may outlive the session by a turn of the loop, so it holds a link and not `this`.
  link = new Link{this};
  if (napi_create_threadsafe_function(Env(), nullptr, nullptr, Napi::String::New(Env(), "termkey"),
                                      0, 1, link, notifierGone, link, notifyJavaScript,
                                      &notifier) == napi_ok) {
    napi_unref_threadsafe_function(Env(), notifier);
    return true;
  }
  delete link;
  notifier = nullptr;
  return false;
}

void Session::closeNotifier() {
  if (!notifier) return;
  link->owner = nullptr;
  napi_release_threadsafe_function(notifier, napi_tsfn_abort);
  notifier = nullptr;
}

/// An environment that ends may take the function away first, while the thread still uses it.
void Session::notifierGone(napi_env, void *link, void *) {
  if (Session *owner = static_cast<Link *>(link)->owner) {
    tk_thread_stop(&owner->thread);
    owner->notifier = nullptr;
  }
  delete static_cast<Link *>(link);
}

void Session::notifyFromReader(void *self) {
  napi_call_threadsafe_function(static_cast<Session *>(self)->notifier, nullptr,
                                napi_tsfn_nonblocking);
}

void Session::notifyJavaScript(napi_env env, napi_value, void *link, void *) {
  Session *owner = env ? static_cast<Link *>(link)->owner : nullptr;
  napi_value self = nullptr, callback;
  if (owner && napi_get_reference_value(env, *owner, &self) == napi_ok && self &&
      napi_get_named_property(env, self, "onready", &callback) == napi_ok)
    napi_call_function(env, self, callback, 0, nullptr, nullptr);
}

void Session::keepAlive(bool wanted) {
  if (wanted == keepsAlive || !notifier) return;
  keepsAlive = wanted;
  (wanted ? napi_ref_threadsafe_function : napi_unref_threadsafe_function)(Env(), notifier);
  (wanted ? napi_reference_ref : napi_reference_unref)(Env(), *this, nullptr);
}

Napi::Value Session::request(Call call) {
  int error = openNotifier() ? tk_thread_start(&thread) : ENOMEM;
  if (error) return number(call, -error);
  keepAlive(boolAt(call, 0));
  return number(call, tk_thread_request(&thread));
}

Napi::Value Session::rest(Call) {
  keepAlive(false);
  return {};
}

Napi::Value Session::pause(Call) {
  tk_thread_stop(&thread);
  keepAlive(false);
  return {};
}

Napi::Value Session::rewind(Call) {
  Locked locked(core);
  tk_queue_rewind(&core);
  return {};
}

} // namespace termkey
