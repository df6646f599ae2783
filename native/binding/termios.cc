// The system calls behind termkey/termios. A failure is returned as a negative errno.
#include "glue.h"
#include "termios_words.h"

#ifdef _WIN32

Napi::Value termkey::termiosFunctions(Call) {
  return {};
}

#else

#include <cerrno>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

extern "C" {
#include "../os/posix/posix.h"
#include "../os/posix/speed.h"
}

namespace termkey {

template <typename SystemCall> static int retried(SystemCall systemCall) {
  int result;
  do result = systemCall();
  while (result < 0 && errno == EINTR);
  return result < 0 ? -errno : result;
}

static Napi::Value toWords(Call call, const termios &settings) {
  auto words = Napi::Array::New(call.Env());
  auto set = [&](uint32_t at, double word) { words.Set(at, word); };
  set(TK_TERMIOS_IFLAG, settings.c_iflag);
  set(TK_TERMIOS_OFLAG, settings.c_oflag);
  set(TK_TERMIOS_CFLAG, settings.c_cflag);
  set(TK_TERMIOS_LFLAG, settings.c_lflag);
  set(TK_TERMIOS_ISPEED, cfgetispeed(&settings));
  set(TK_TERMIOS_OSPEED, cfgetospeed(&settings));
  for (uint32_t i = 0; i < NCCS; i++) set(TK_TERMIOS_CC + i, settings.c_cc[i]);
  return words;
}

static bool fromWords(Napi::Value value, termios &settings) {
  bool isRead = true;
  auto word = [&](uint32_t at) {
    uint32_t read = 0;
    isRead &= napi_get_value_uint32(value.Env(), value.As<Napi::Array>().Get(at), &read) == napi_ok;
    return read;
  };
  settings.c_iflag = word(TK_TERMIOS_IFLAG);
  settings.c_oflag = word(TK_TERMIOS_OFLAG);
  settings.c_cflag = word(TK_TERMIOS_CFLAG);
  settings.c_lflag = word(TK_TERMIOS_LFLAG);
  for (uint32_t i = 0; i < NCCS; i++) settings.c_cc[i] = word(TK_TERMIOS_CC + i);
  // Where the two speeds are one, as on Linux, the output speed wins.
  speed_t input = word(TK_TERMIOS_ISPEED), output = word(TK_TERMIOS_OSPEED);
  return isRead && (cfgetispeed(&settings) == input || cfsetispeed(&settings, input) == 0) &&
         (cfgetospeed(&settings) == output || cfsetospeed(&settings, output) == 0);
}

static Napi::Value getAttributes(Call call) {
  termios settings = {};
  return tcgetattr(intAt(call, 0), &settings) ? number(call, -errno) : toWords(call, settings);
}

static Napi::Value setAttributes(Call call) {
  int fd = intAt(call, 0), when = intAt(call, 1);
  termios settings = {};
  if (tcgetattr(fd, &settings)) return number(call, -errno);
  if (!fromWords(call[2], settings)) return number(call, -EINVAL);
  return number(call, -tk_termios_set_when(fd, when, &settings));
}

static Napi::Value makeRaw(Call call) {
  termios settings = {};
  if (!fromWords(call[0], settings)) return number(call, -EINVAL);
  cfmakeraw(&settings);
  return toWords(call, settings);
}

template <int (*action)(int, int)> static Napi::Value withAction(Call call) {
  return number(call, retried([&] { return action(intAt(call, 0), intAt(call, 1)); }));
}

static Napi::Value unsentBytes(Call call) {
  int count = 0;
  return number(call, ioctl(intAt(call, 0), TIOCOUTQ, &count) ? -errno : count);
}

class Drain : public Napi::AsyncWorker {
public:
  Drain(int fd, Napi::Function done) : Napi::AsyncWorker(done, "termkey.tcdrain"), fd(fd) {}

private:
  void Execute() override {
    result = retried([this] { return tcdrain(fd); });
  }
  std::vector<napi_value> GetResult(Napi::Env env) override {
    return {Napi::Number::New(env, result)};
  }
  int fd, result = 0;
};

static Napi::Value drain(Call call) {
  (new Drain(intAt(call, 0), call[1].As<Napi::Function>()))->Queue();
  return {};
}

static Napi::Value getSize(Call call) {
  winsize size;
  if (ioctl(intAt(call, 0), TIOCGWINSZ, &size)) return number(call, -errno);
  return sizeObject(call, {size.ws_row, size.ws_col, size.ws_xpixel, size.ws_ypixel});
}

static Napi::Value setSize(Call call) {
  auto at = [&](size_t index) { return static_cast<unsigned short>(intAt(call, index)); };
  winsize size = {at(1), at(2), at(3), at(4)};
  return number(call, ioctl(intAt(call, 0), TIOCSWINSZ, &size) ? -errno : 0);
}

static Napi::Value getSpeed(Call call) {
  uint32_t rate;
  int error = tk_speed_get(intAt(call, 0), &rate);
  return error ? number(call, -error) : number(call, rate);
}

static Napi::Value setSpeed(Call call) {
  return number(call, -tk_speed_set(intAt(call, 0), static_cast<uint32_t>(intAt(call, 1))));
}

// TypeScript knows the lines by their places in this list.
static const int modemLines[] = {TIOCM_DTR, TIOCM_RTS, TIOCM_CTS, TIOCM_DSR, TIOCM_CAR, TIOCM_RNG};

static Napi::Value getLines(Call call) {
  int bits = 0, lines = 0, place = 0;
  if (ioctl(intAt(call, 0), TIOCMGET, &bits)) return number(call, -errno);
  for (int line : modemLines) lines |= ((bits & line) != 0) << place++;
  return number(call, lines);
}

static Napi::Value setLines(Call call) {
  int bits = 0, place = 0;
  for (int line : modemLines) bits |= (intAt(call, 1) >> place++ & 1) ? line : 0;
  return number(call,
                ioctl(intAt(call, 0), boolAt(call, 2) ? TIOCMBIS : TIOCMBIC, &bits) ? -errno : 0);
}

static Napi::Value setBreak(Call call) {
  return number(
      call, retried([&] { return ioctl(intAt(call, 0), boolAt(call, 1) ? TIOCSBRK : TIOCCBRK); }));
}

static Napi::Value foregroundGroup(Call call) {
  return number(call, retried([&] { return tcgetpgrp(intAt(call, 0)); }));
}

static Napi::Value isTerminal(Call call) {
  return Napi::Boolean::New(call.Env(), isatty(intAt(call, 0)));
}

static Napi::Value termiosConstants(Call call) {
  auto constants = Napi::Object::New(call.Env());
#define CONSTANT(name) constants.Set(#name, number(call, name));
#include "termios_constants.def"
  return constants;
}

Napi::Value termiosFunctions(Call call) {
  auto exports = Napi::Object::New(call.Env());
  define(exports, "tcgetattr", getAttributes);
  define(exports, "tcsetattr", setAttributes);
  define(exports, "cfmakeraw", makeRaw);
  define(exports, "tcflush", withAction<tcflush>);
  define(exports, "tcflow", withAction<tcflow>);
  define(exports, "unsentBytes", unsentBytes);
  define(exports, "tcdrain", drain);
  define(exports, "tcgetwinsize", getSize);
  define(exports, "tcsetwinsize", setSize);
  define(exports, "getSpeed", getSpeed);
  define(exports, "setSpeed", setSpeed);
  define(exports, "getLines", getLines);
  define(exports, "setLines", setLines);
  define(exports, "setBreak", setBreak);
  define(exports, "tcgetpgrp", foregroundGroup);
  define(exports, "isatty", isTerminal);
  define(exports, "constants", termiosConstants);
  return exports;
}

} // namespace termkey

#endif
