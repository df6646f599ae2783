#include "session.h"

namespace termkey {

static Napi::Object initialise(Napi::Env env, Napi::Object exports) {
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
