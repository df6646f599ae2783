// The functions of the core that belong to no client.
#include "glue.h"

extern "C" {
#include "../decode/csi_token.h"
#include "../decode/encoding.h"
#include "../keys/layouts.h"
#include "../terminal/device.h"
#include "../terminal/process.h"
#include "../terminal/style.h"
}

namespace termkey {

static Napi::Value csiFields(Call call) {
  Text body = Text::bytes(call[0]);
  tk_csi_fields fields = {};
  fields.bytes = body.data();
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

static Napi::Value unwrap(Call call) {
  Text wrapped = Text::bytes(call[0]);
  std::vector<uint8_t> bytes(wrapped.length());
  size_t length = tk_unwrap(wrapped.data(), wrapped.length(), boolAt(call, 1), bytes.data());
  return byteString(call.Env(), bytes.data(), length);
}

bool readSetup(Napi::Value value, tk_setup &setup) {
  bool isRead = true;
  auto get = [&](const char *name) -> napi_value {
    Napi::Value property = value.As<Napi::Object>().Get(name);
    isRead &= !property.IsEmpty();
    return property;
  };
  auto copy = [&](const char *name, char *text) {
    napi_get_value_string_latin1(value.Env(), get(name), text, TK_MAX_SWITCH, nullptr);
  };
  setup = {};
  napi_get_value_int32(value.Env(), get("style"), &setup.style);
  napi_get_value_int32(value.Env(), get("modes"), &setup.modes);
  napi_get_value_int32(value.Env(), get("kittyFlagsBefore"), &setup.kitty_flags_before);
  copy("keypadOn", setup.keypad.on);
  copy("keypadOff", setup.keypad.off);
  copy("customOn", setup.custom.on);
  copy("customOff", setup.custom.off);
  return isRead;
}

static Napi::Value transition(Call call) {
  char bytes[TK_MAX_TRANSITION];
  tk_setup from, to;
  bool isRead = readSetup(call[0], from) && readSetup(call[1], to);
  return byteString(call.Env(), bytes, isRead ? tk_setup_transition(&from, &to, bytes) : 0);
}

static Napi::Value localeEncoding(Call call) {
  Text all = Text::utf8(call[1]), ctype = Text::utf8(call[2]), messages = Text::utf8(call[3]),
       lang = Text::utf8(call[4]);
  tk_locale locale = {all.get(), ctype.get(), messages.get(), lang.get()};
  return number(call, tk_locale_encoding(static_cast<tk_dialect>(intAt(call, 0)), &locale));
}

static Napi::Value openTerminal(Call call) {
  return number(call, tk_terminal_open(Text::utf8(call[0]).get()));
}

template <auto function> static Napi::Value result(Call call) {
  return number(call, static_cast<double>(function()));
}

template <auto function> static Napi::Value resultForInt(Call call) {
  return number(call, function(intAt(call, 0)));
}

template <void (*action)()> static Napi::Value run(Call) {
  action();
  return {};
}

template <void (*action)(int)> static Napi::Value runWithInt(Call call) {
  action(intAt(call, 0));
  return {};
}

void exportFunctions(Napi::Object exports) {
  define(exports, "csiFields", csiFields);
  define(exports, "unwrap", unwrap);
  define(exports, "transition", transition);
  define(exports, "localeEncoding", localeEncoding);
  define(exports, "styleForFlags", resultForInt<tk_style_for_flags>);
  define(exports, "baseKey", resultForInt<tk_base_key>);
  define(exports, "now", result<tk_now>);
  define(exports, "openTerminal", openTerminal);
  define(exports, "stdinMayBeOpen", result<tk_stdin_may_be_open>);
  define(exports, "flushOutput", result<tk_devices_flush>);
  define(exports, "updateSignals", run<tk_process_watch>);
  define(exports, "leaveSignals", run<tk_process_leave_signals>);
  define(exports, "claimSignal", runWithInt<tk_process_claim_signal>);
  define(exports, "yieldSignal", runWithInt<tk_process_yield_signal>);
  define(exports, "suspend", result<tk_process_suspend>);
  define(exports, "restoreForExit", run<tk_process_ending>);
  define(exports, "termios", termiosFunctions);
}

} // namespace termkey
