// The parts of the core that belong to no session.
#include "glue.h"

extern "C" {
#include "../decode/csi_token.h"
#include "../decode/encoding.h"
#include "../tty/modes.h"
#include "../tty/settings.h"
#include "../tty/signals.h"
}

namespace termkey {

static Napi::Value csiFields(Call call) {
  Text body = Text::bytes(call[0]);
  tk_csi_fields fields = {};
  fields.bytes = reinterpret_cast<const uint8_t *>(body.get());
  fields.length = body.length();
  auto groups = Napi::Array::New(call.Env()), group = groups;
  for (uint32_t count = 0, size = 0; tk_csi_next_field(&fields);) {
    if (!fields.is_subarg) {
      groups.Set(count++, group = Napi::Array::New(call.Env()));
      size = 0;
    }
    group.Set(size++, number(call, fields.value));
  }
  return groups;
}

static Napi::Value modeTransition(Call call) {
  char bytes[TK_MAX_TRANSITION];
  return byteString(call.Env(), bytes, tk_modes_transition(intAt(call, 0), intAt(call, 1), bytes));
}

static Napi::Value localeEncoding(Call call) {
  Text all = Text::utf8(call[1]), ctype = Text::utf8(call[2]), messages = Text::utf8(call[3]),
       lang = Text::utf8(call[4]);
  tk_locale locale = {all.get(), ctype.get(), messages.get(), lang.get()};
  return number(call, tk_locale_encoding(static_cast<tk_dialect>(intAt(call, 0)), &locale));
}

static Napi::Value styleForFlags(Call call) {
  return number(call, tk_style_for_flags(intAt(call, 0)));
}

template <void (*action)()> static Napi::Value run(Call) {
  action();
  return {};
}

template <void (*action)(int)> static Napi::Value runWithSignal(Call call) {
  action(intAt(call, 0));
  return {};
}

void exportFunctions(Napi::Object exports) {
  define(exports, "csiFields", csiFields);
  define(exports, "modeTransition", modeTransition);
  define(exports, "localeEncoding", localeEncoding);
  define(exports, "styleForFlags", styleForFlags);
  define(exports, "updateSignals", run<tk_signals_update>);
  define(exports, "claimSignal", runWithSignal<tk_signals_claim>);
  define(exports, "yieldSignal", runWithSignal<tk_signals_yield>);
  define(exports, "suspend", run<tk_signals_suspend>);
  define(exports, "restoreForExit", run<tk_leases_restore_for_exit>);
}

} // namespace termkey
