// Making, starting, stopping and configuring an instance.
#include "../decode/encoding.h"
#include "../decode/terminfo_keys.h"
#include "../os/posix/posix.h"
#include "../terminal/style.h"
#include "../terminfo/search.h"
#include "instance.h"
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { WRITE_LIMIT_MS = 2000 };

void termkey_check_version(int major, int minor) {
  if (major == TERMKEY_VERSION_MAJOR && minor <= TERMKEY_VERSION_MINOR) return;
  fprintf(stderr, "libtermkey version mismatch: the program wants %d.%d, and this is %d.%d\n",
          major, minor, TERMKEY_VERSION_MAJOR, TERMKEY_VERSION_MINOR);
  exit(1);
}

static TermKey *create(int fd, const char *term, int flags) {
  TermKey *tk = calloc(1, sizeof *tk);
  if (!tk) return NULL;
  tk_decoder_init(&tk->decoder, TK_DIALECT_COMPAT);
  tk_decoder_set_flags(&tk->decoder, flags);
  tk->names.compat = true;
  tk->fd = fd;
  tk->waittime = TK_DEFAULT_WAITTIME;

  int saved_errno = errno;
  tk_search_path path = {getenv("TERMINFO"), getenv("HOME"), getenv("TERMINFO_DIRS")};
  tk_terminfo_load(&tk->terminfo, term, &path);
  errno = saved_errno;
  if ((flags & TK_FLAG_NOSTART) || termkey_start(tk)) return tk;
  saved_errno = errno;
  termkey_free(tk);
  errno = saved_errno;
  return NULL;
}

TermKey *termkey_new(int fd, int flags) {
  if (!(flags & (TK_FLAG_RAW | TK_FLAG_UTF8))) {
    tk_locale locale = {getenv("LC_ALL"), NULL, getenv("LC_MESSAGES"), getenv("LANG")};
    flags |= tk_locale_encoding(TK_DIALECT_COMPAT, &locale);
  }
  return create(fd, getenv("TERM"), flags);
}

TermKey *termkey_new_abstract(const char *term, int flags) {
  return create(-1, term, flags);
}

void termkey_free(TermKey *tk) {
  if (!tk) return;
  tk_decoder_free(&tk->decoder);
  tk_names_free(&tk->names);
  tk_terminfo_free(&tk->terminfo);
  free(tk->csi.text);
  free(tk->string.text);
  free(tk);
}

void termkey_destroy(TermKey *tk) {
  if (tk) termkey_stop(tk);
  termkey_free(tk);
}

void termkey_hook_terminfo_getstr(TermKey *tk, TermKey_Terminfo_Getstr_Hook *hookfn, void *data) {
  tk->hook = hookfn;
  tk->hook_data = data;
}

static void load_keys(TermKey *tk) {
  tk_load_terminfo_keys(&tk->decoder.rules, &tk->terminfo, tk->hook, tk->hook_data);
  tk_terminfo_copy(&tk->terminfo, "smkx", tk->keypad_on, sizeof tk->keypad_on);
  tk_terminfo_copy(&tk->terminfo, "rmkx", tk->keypad_off, sizeof tk->keypad_off);
  tk_terminfo_free(&tk->terminfo);
  tk->keys_loaded = true;
}

static void send_to_terminal(const TermKey *tk, const char *text) {
  if (isatty(tk->fd)) tk_write_all(tk->fd, text, strlen(text), tk_after(tk_now(), WRITE_LIMIT_MS));
}

int termkey_start(TermKey *tk) {
  if (tk->started) return 1;
  if (tk->fd != -1 && fcntl(tk->fd, F_GETFD) < 0) return 0;
  int saved_errno = errno, style = tk_style_for_flags(tk->decoder.rules.flags);
  if (!tk->keys_loaded) load_keys(tk);
  tk->has_saved_settings = style && tcgetattr(tk->fd, &tk->saved_settings) == 0;
  if (tk->has_saved_settings) {
    struct termios settings = tk->saved_settings;
    tk_termios_style(&settings, style);
    tk_termios_set(tk->fd, &settings);
  }
  send_to_terminal(tk, tk->keypad_on);
  tk->started = true;
  errno = saved_errno;
  return 1;
}

int termkey_stop(TermKey *tk) {
  if (!tk->started) return 1;
  int saved_errno = errno;
  send_to_terminal(tk, tk->keypad_off);
  if (tk->has_saved_settings) tk_termios_set(tk->fd, &tk->saved_settings);
  tk->started = false;
  errno = saved_errno;
  return 1;
}

int termkey_is_started(TermKey *tk) {
  return tk->started;
}
int termkey_get_fd(TermKey *tk) {
  return tk->fd;
}
int termkey_get_flags(TermKey *tk) {
  return tk->decoder.rules.flags;
}
void termkey_set_flags(TermKey *tk, int newflags) {
  tk_decoder_set_flags(&tk->decoder, newflags);
}
int termkey_get_canonflags(TermKey *tk) {
  return tk->decoder.rules.canon;
}
void termkey_set_canonflags(TermKey *tk, int flags) {
  tk_decoder_set_canon(&tk->decoder, flags);
}
int termkey_get_waittime(TermKey *tk) {
  return tk->waittime;
}
void termkey_set_waittime(TermKey *tk, int msec) {
  tk->waittime = msec;
}
size_t termkey_get_buffer_size(TermKey *tk) {
  return tk->decoder.buffer_size;
}

int termkey_set_buffer_size(TermKey *tk, size_t size) {
  if (size == 0 || size > INT32_MAX / 2) {
    errno = size ? ENOMEM : EINVAL;
    return 0;
  }
  tk->decoder.buffer_size = size;
  return 1;
}
