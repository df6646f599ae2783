// Gives JavaScript a long paste without copying it: the decoder's buffer becomes the string.
#include "glue.h"
#include <cstdlib>
#include <cstring>

extern "C" {
#include "../keys/utf16.h"
#include "../os/memory.h"
}

namespace termkey {

/// The collector is told of memory outside its heap, or it would see no reason to run.
static void account(napi_env env, intptr_t change) {
  using Adjust = napi_status (*)(napi_env, int64_t, int64_t *);
  auto adjust = reinterpret_cast<Adjust>(tk_runtime_function("napi_adjust_external_memory"));
  int64_t total;
  // There is no environment if it has gone before its strings.
  if (adjust && env) adjust(env, change, &total);
}

static void release(napi_env env, void *characters, void *size) {
  account(env, -reinterpret_cast<intptr_t>(size));
  free(characters);
}

/// Takes a block from malloc. `name` is looked up, as Node has it only from 20.4 on.
template <typename Character, typename Copy>
static Napi::Value adopt(napi_env env, Character *characters, size_t length, const char *name,
                         Copy copy) {
  using Create =
      napi_status (*)(napi_env, Character *, size_t, napi_finalize, void *, napi_value *, bool *);
  auto create = reinterpret_cast<Create>(tk_runtime_function(name));
  auto size = static_cast<intptr_t>(length * sizeof(Character));
  napi_value string = nullptr;
  bool copied;
  account(env, size);
  if (!create || create(env, characters, length, release, reinterpret_cast<void *>(size), &string,
                        &copied) != napi_ok) {
    copy(env, characters, length, &string);
    release(env, characters, reinterpret_cast<void *>(size));
  }
  return Napi::Value(env, string);
}

/// Empty if there is nothing to gain, or the text is malformed: JavaScript decodes those.
static Napi::Value textOf(Napi::Env env, tk_event &paste, const uint8_t *bytes) {
  const uint8_t *body = bytes + paste.body.offset;
  auto length = static_cast<size_t>(paste.body.length);
  if (paste.flags & (TK_EVENT_BYTES | TK_EVENT_FOREIGN | TK_EVENT_WRAPPED)) return {};
  if (paste.flags & TK_EVENT_ENCODED && memchr(body, '\033', length)) return {};
  if (tk_is_ascii(body, length)) {
    paste.flags |= TK_EVENT_BYTES; // its bytes are its text
    return {};
  }
  size_t count = tk_utf16_length(body, length), size = (count + TK_UTF16_SLACK) * sizeof(uint16_t);
  auto units = static_cast<uint16_t *>(malloc(size));
  if (units) tk_prefer_huge_pages(units, size);
  if (units && tk_utf16_convert(body, length, units))
    return adopt(env, reinterpret_cast<char16_t *>(units), count,
                 "node_api_create_external_string_utf16", napi_create_string_utf16);
  free(units);
  return {};
}

Napi::Value largeBatch(Napi::Env env, uint8_t *bytes, const tk_batch &batch, tk_event *events) {
  auto result = Napi::Object::New(env);
  const uint8_t *start = bytes;
  for (size_t index = 0; index < batch.count; start += events[index++].length) {
    tk_event &event = events[index];
    if (event.type != TK_TYPE_PASTE || event.length < TK_LARGE_BLOCK) continue;
    Napi::Value text = textOf(env, event, start);
    if (!text.IsEmpty()) result.Set(static_cast<uint32_t>(index), text);
  }
  Napi::Value source = adopt(env, reinterpret_cast<char *>(bytes), batch.length,
                             "node_api_create_external_string_latin1", napi_create_string_latin1);
  if (!source.IsEmpty()) result.Set("bytes", source);
  return result;
}

} // namespace termkey
