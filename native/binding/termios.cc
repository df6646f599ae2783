// The system calls behind termkey/termios. A failure is returned as a negative errno.
#include "glue.h"
#include <cerrno>
#include <sys/ioctl.h>
#include <unistd.h>

namespace termkey {

template <typename SystemCall> static int retried(SystemCall systemCall) {
  int result;
  do result = systemCall();
  while (result < 0 && errno == EINTR);
  return result < 0 ? -errno : result;
}

/// Attributes cross as these words, and then the control characters.
enum { IFLAG, OFLAG, CFLAG, LFLAG, ISPEED, OSPEED, FIRST_CC };

static Napi::Value toWords(Call call, const termios &settings) {
  auto words = Napi::Array::New(call.Env());
  uint32_t at = 0;
  for (double word : std::initializer_list<unsigned long>{
           settings.c_iflag, settings.c_oflag, settings.c_cflag, settings.c_lflag,
           cfgetispeed(&settings), cfgetospeed(&settings)})
    words.Set(at++, word);
  for (double character : settings.c_cc) words.Set(at++, character);
  return words;
}

static bool fromWords(Napi::Value value, termios &settings) {
  auto word = [&](uint32_t at) {
    return value.As<Napi::Array>().Get(at).As<Napi::Number>().Uint32Value();
  };
  settings.c_iflag = word(IFLAG);
  settings.c_oflag = word(OFLAG);
  settings.c_cflag = word(CFLAG);
  settings.c_lflag = word(LFLAG);
  for (uint32_t i = 0; i < NCCS; i++) settings.c_cc[i] = word(FIRST_CC + i);
  // Where the two speeds are one, whichever was changed has to win.
  bool newInput = cfgetispeed(&settings) != word(ISPEED);
  bool newOutput = cfgetospeed(&settings) != word(OSPEED);
  return (!newInput || cfsetispeed(&settings, word(ISPEED)) == 0) &&
         (!newOutput || cfsetospeed(&settings, word(OSPEED)) == 0);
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
  return number(call, retried([&] { return tcsetattr(fd, when, &settings); }));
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
  auto result = Napi::Object::New(call.Env());
  result.Set("rows", number(call, size.ws_row));
  result.Set("cols", number(call, size.ws_col));
  result.Set("width", number(call, size.ws_xpixel));
  result.Set("height", number(call, size.ws_ypixel));
  return result;
}

static Napi::Value setSize(Call call) {
  auto at = [&](size_t index) { return static_cast<unsigned short>(intAt(call, index)); };
  winsize size = {at(1), at(2), at(3), at(4)};
  return number(call, ioctl(intAt(call, 0), TIOCSWINSZ, &size) ? -errno : 0);
}

static Napi::Value isTerminal(Call call) {
  return Napi::Boolean::New(call.Env(), isatty(intAt(call, 0)));
}

static Napi::Value openTerminal(Call call) {
  Text path = Text::utf8(call[0]);
  if (!path.get()) return number(call, -EINVAL);
  return number(call, retried([&] { return tk_open_terminal(path.get(), false); }));
}

static Napi::Value termiosConstants(Call call) {
  auto constants = Napi::Object::New(call.Env());
#define CONSTANT(name) constants.Set(#name, number(call, name));
#include "termios_constants.def"
  return constants;
}

void exportTermios(Napi::Object exports) {
  define(exports, "tcgetattr", getAttributes);
  define(exports, "tcsetattr", setAttributes);
  define(exports, "cfmakeraw", makeRaw);
  define(exports, "tcflush", withAction<tcflush>);
  define(exports, "tcflow", withAction<tcflow>);
  define(exports, "unsentBytes", unsentBytes);
  define(exports, "tcdrain", drain);
  define(exports, "tcgetwinsize", getSize);
  define(exports, "tcsetwinsize", setSize);
  define(exports, "isatty", isTerminal);
  define(exports, "openTerminal", openTerminal);
  define(exports, "termiosConstants", termiosConstants);
}

} // namespace termkey
