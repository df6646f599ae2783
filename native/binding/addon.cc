// Defines what the addon exports.
#include "client.h"

namespace termkey {

/// A program's getters and listeners can close a client in the middle of another call.
template <Napi::Value (Client::*method)(Call)> Napi::Value Client::whileOpen(Call call) {
  if (isOpen) return (this->*method)(call);
  Napi::Error::New(call.Env(), "termkey: this instance is closed").ThrowAsJavaScriptException();
  return {};
}

Napi::Function Client::defineClass(Napi::Env env) {
#define METHOD(name) InstanceMethod(#name, &Client::whileOpen<&Client::name>)
  return DefineClass(env, "Client",
                     {InstanceMethod("open", &Client::open),
                      InstanceMethod("isOpen", &Client::reportOpen),
                      InstanceMethod("openLoan", &Client::openLoan),
                      METHOD(loadTerminfo),
                      METHOD(configure),
                      METHOD(setCharset),
                      METHOD(close),
                      METHOD(identify),
                      METHOD(start),
                      METHOD(stop),
                      METHOD(handOver),
                      METHOD(want),
                      METHOD(role),
                      METHOD(isAlone),
                      METHOD(isOutranked),
                      METHOD(collectReplies),
                      METHOD(noteRest),
                      METHOD(write),
                      METHOD(sendQuery),
                      METHOD(expectReplies),
                      METHOD(expectStrings),
                      METHOD(overrideSettings),
                      METHOD(noteQueries),
                      METHOD(size),
                      METHOD(eraseByte),
                      METHOD(advance),
                      METHOD(append),
                      METHOD(giveBack),
                      METHOD(remaining),
                      METHOD(isEmpty),
                      METHOD(hasInput),
                      METHOD(take),
                      METHOD(confirmClaim),
                      METHOD(takeBytes),
                      METHOD(peek),
                      METHOD(examine),
                      METHOD(removeReplies),
                      METHOD(read),
                      METHOD(block),
                      METHOD(discard),
                      METHOD(format),
                      METHOD(parse),
                      METHOD(canonicalise),
                      METHOD(compare),
                      METHOD(nameOf),
                      METHOD(matchName),
                      METHOD(registerName)});
#undef METHOD
}

static Napi::Object initialise(Napi::Env env, Napi::Object exports) {
#ifdef __GLIBC__
  // musl loads this build too, and would fail only at the first call of a function that it lacks.
  if (!tk_runtime_function("gnu_get_libc_version")) {
    napi_throw_error(env, "ERR_TERMKEY_LIBC", "This build of the addon needs glibc.");
    return exports;
  }
#endif
  tk_library_pin();
  auto array = Napi::Int32Array::New(env, TK_HEADER_LENGTH + TK_LIMIT_BATCH * TK_WORD_COUNT);
  if (array.IsEmpty()) return exports; // a Worker that is being terminated
  auto events = reinterpret_cast<tk_event *>(array.Data() + TK_HEADER_LENGTH);
  env.SetInstanceData(new Records{Napi::Persistent(array), array.Data(), events});
  exports.Set("records", array);
  exports.Set("Client", Client::defineClass(env));
  exportFunctions(exports);
  return exports;
}

NODE_API_MODULE(termkey, initialise)

} // namespace termkey
