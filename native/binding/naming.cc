// Names, notation and comparison. Keys come and go as the first records.
#include "client.h"

extern "C" {
#include "../keys/compare.h"
#include "../keys/notation.h"
}

namespace termkey {

Napi::Value Client::format(Call call) {
  const tk_event *event = Records::of(call.Env()).events;
  int format = intAt(call, 0);
  std::string text(tk_format(&names, event, format, nullptr, 0), '\0');
  tk_format(&names, event, format, text.data(), text.size() + 1);
  return Napi::String::New(call.Env(), text);
}

static Napi::Value consumed(Call call, const Text &text, const char *rest) {
  return number(call, rest ? rest - text.get() : 0);
}

Napi::Value Client::parse(Call call) {
  Text text = Text::utf8(call[0]);
  tk_event *event = Records::of(call.Env()).events;
  const char *rest = text.get() ? tk_parse(&names, text.get(), intAt(call, 1), event) : nullptr;
  if (rest) canonicalise(call);
  return consumed(call, text, rest);
}

Napi::Value Client::canonicalise(Call call) {
  tk_canonicalise(client.rules.canon, Records::of(call.Env()).events);
  return {};
}

Napi::Value Client::compare(Call call) {
  const tk_event *events = Records::of(call.Env()).events;
  return number(call, tk_compare(client.rules.canon, events[0], events[1]));
}

Napi::Value Client::nameOf(Call call) {
  const char *name = tk_names_get(&names, intAt(call, 0));
  return name ? Napi::String::New(call.Env(), name) : call.Env().Undefined();
}

Napi::Value Client::matchName(Call call) {
  Text text = Text::utf8(call[0]);
  int32_t *sym = &Records::of(call.Env()).events->key.code;
  return consumed(call, text,
                  text.get() ? tk_names_match(&names, text.get(), false, sym) : nullptr);
}

Napi::Value Client::registerName(Call call) {
  return number(call, tk_names_register(&names, intAt(call, 0), Text::utf8(call[1]).get()));
}

} // namespace termkey
