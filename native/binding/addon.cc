#include "client.h"

namespace termkey {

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
  exports.Set("Session", Session::defineClass(env));
  exportFunctions(exports);
  return exports;
}

NODE_API_MODULE(termkey, initialise)

} // namespace termkey
