// What the files of the binding share. lib/ checks every argument, so none is checked again here.
// But `Get` gives an empty value in a Worker that is being terminated, and calling a method of that
// aborts the process. So its results go only to the C functions of Node-API, which return a status.
#ifndef TK_BINDING_GLUE_H
#define TK_BINDING_GLUE_H

#include <napi.h>

extern "C" {
#include "../input/queue.h"
}

/// The words before the first record, which describe the batch.
enum { // typescript: Header
  TK_HEADER_COUNT = 0,
  TK_HEADER_STEP = 1,
  TK_HEADER_FINISHED = 2,
  TK_HEADER_ERRNO = 3,
  /// A double, in this word and the next: when the batch arrived, on the scale of `now`.
  TK_HEADER_TIME = 4,
  /// The events stay in the queue until the program claims them.
  TK_HEADER_OFFERED = 6,
  /// `Notice` bits, for what has happened to the terminal since the batch before.
  TK_HEADER_NOTICES = 7,
  TK_HEADER_LENGTH = 8,
};

/// What `advance` returns, besides how long what is pending may yet wait.
enum { // typescript: Advance
  TK_ADVANCE_NO_TIMEOUT = -1,
  TK_ADVANCE_QUEUE_IS_FULL = -2,
};

namespace termkey {

using Call = const Napi::CallbackInfo &;

/// The one typed array of an environment through which events pass, in both directions.
struct Records {
  Napi::Reference<Napi::Int32Array> array;
  int32_t *header;
  tk_event *events;

  static Records &of(Napi::Env env) { return *env.GetInstanceData<Records>(); }
};

inline int intAt(Call call, size_t index) {
  return call[index].As<Napi::Number>().Int32Value();
}

inline bool boolAt(Call call, size_t index) {
  return call[index].As<Napi::Boolean>().Value();
}

inline Napi::Value number(Call call, double value) {
  return Napi::Number::New(call.Env(), value);
}

/// A C string made from a JavaScript one; null for any other value.
class Text {
public:
  static Text utf8(Napi::Value value) { return Text(value, napi_get_value_string_utf8); }
  static Text bytes(Napi::Value value) { return Text(value, napi_get_value_string_latin1); }
  const char *get() const { return present ? text.c_str() : nullptr; }
  const uint8_t *data() const { return reinterpret_cast<const uint8_t *>(get()); }
  size_t length() const { return text.size(); }

private:
  template <typename Read> Text(Napi::Value value, Read read) {
    size_t length = 0;
    present = read(value.Env(), value, nullptr, 0, &length) == napi_ok;
    text.resize(length);
    if (length) read(value.Env(), value, text.data(), length + 1, nullptr);
  }
  std::string text;
  bool present;
};

/// A string with one character for each byte: the cheapest copy, and one that slices for free.
inline Napi::Value byteString(Napi::Env env, const void *bytes, size_t length) {
  napi_value string = nullptr;
  napi_create_string_latin1(env, length ? static_cast<const char *>(bytes) : "", length, &string);
  return Napi::Value(env, string);
}

inline Napi::Value sizeObject(Call call, const tk_size &size) {
  auto result = Napi::Object::New(call.Env());
  result.Set("rows", number(call, size.rows));
  result.Set("cols", number(call, size.cols));
  result.Set("width", number(call, size.width));
  result.Set("height", number(call, size.height));
  return result;
}

inline void define(Napi::Object exports, const char *name, Napi::Value (*function)(Call)) {
  exports.Set(name, Napi::Function::New(exports.Env(), function, name));
}

/// Takes `bytes`, from malloc. Returns them as `bytes`, and some pastes' texts by their index.
Napi::Value largeBatch(Napi::Env env, uint8_t *bytes, const tk_batch &batch, tk_event *events);
/// Returns false in a Worker that is being terminated, where no property can be read.
bool readSetup(Napi::Value value, tk_setup &setup);
void exportFunctions(Napi::Object exports);
Napi::Value termiosFunctions(Call call);

} // namespace termkey

#endif
