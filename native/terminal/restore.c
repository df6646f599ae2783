#include "restore.h"
#include "overrides.h"
#include "setup.h"
#include <string.h>

// A launcher that dies of a signal has done so by then, even on a busy machine.
enum { LAUNCHER_DEATH_MS = 200, LAUNCHER_CHECK_MS = 5 };
enum { READ_PATIENCE_MS = 50 };
enum { MODE_SET = 1, MODE_RESET = 2 };

#define ASK_KITTY_FLAGS "\033[?u"
#define POP_KITTY_FLAGS "\033[<u"
#define ASK_SCREEN "\033[?1049$p"
#define TO_ALT_SCREEN "\033[?1049h"
#define TO_MAIN_SCREEN "\033[?1049l"

static bool say(tk_device *device, const char *text) {
  return tk_output_write(&device->output, device->channel, text, strlen(text));
}

/// Returns the kitty flags that we pushed, if restoring has to check that they are gone.
static int flags_to_check(const tk_device *device) {
  int modes = device->output.sent.modes;
  bool is_own = device->identity.controlling || device->identity.is_stdin;
  // On our alternate screen they are not likely to stay, which is not worth a risky request.
  bool is_risky = (modes & TK_MODE_ALT_SCREEN) && (modes & TK_MODE_KEYS_IN_DOUBT);
  return is_own && !is_risky ? tk_pushed_kitty_flags(modes) : 0;
}

/// Call if the flags may be the same after popping as before. That is right if the shell had pushed
/// the same flags, and wrong if the terminal cannot pop. Pushing and popping 0 tells the two apart.
static void insist_on_flags(tk_device *device, int before, bool were_on, tk_sink sink) {
  if (!say(device, "\033[>0u" ASK_KITTY_FLAGS POP_KITTY_FLAGS ASK_KITTY_FLAGS TK_DA1_REQUEST))
    return;
  tk_answers answers = tk_replies_drain(&device->replies, device->channel, true, sink);
  bool is_stuck = answers.first_kitty_flags > 0;
  if (!is_stuck && !(were_on && answers.last_kitty_flags == 0)) return;
  char set[16] = "";
  tk_put_kitty_flags(set, '=', before & TK_MODE_KITTY);
  say(device, set);
  // Vim 9.0 ignores that too, but turns kitty's protocol off along with modifyOtherKeys.
  if (is_stuck && !before) say(device, "\033[>4;0m");
}

/// Each screen has a stack of its own, and the program may have switched screens by itself. If we
/// popped other flags than ours, ours are on the other screen. A terminal may leave out bits it
/// lacks.
static void pop_other_screen(tk_device *device, int pushed, int popped, tk_sink sink) {
  if (popped < 0 || (popped > 0 && !(popped & ~pushed))) return;
  if (!say(device, ASK_SCREEN TK_DA1_REQUEST)) return;
  int screen = tk_replies_drain(&device->replies, device->channel, true, sink).mode_value;
  if (screen != MODE_SET && screen != MODE_RESET) return;
  char push[8] = "";
  if (popped) tk_put_kitty_flags(push, '>', popped & TK_MODE_KITTY);
  say(device, push);
  say(device, screen == MODE_SET ? TO_MAIN_SCREEN POP_KITTY_FLAGS TO_ALT_SCREEN
                                 : TO_ALT_SCREEN POP_KITTY_FLAGS TO_MAIN_SCREEN);
}

/// Whether we will still be in the foreground when a reply comes.
static bool will_stay(const tk_device *device) {
  if (!device->identity.controlling) return true;
  tk_time deadline = tk_after(tk_now(), LAUNCHER_DEATH_MS);
  while (tk_job_launcher() == TK_LAUNCHER_MAY_LEAVE && tk_now() < deadline)
    tk_sleep(LAUNCHER_CHECK_MS);
  return tk_job_launcher() != TK_LAUNCHER_LEAVES && !tk_device_in_background(device);
}

static void turn_modes_off(tk_device *device) {
  static const tk_setup nothing;
  if (device->paged) device->output.sent.keypad = nothing.keypad;
  tk_output_switch(&device->output, device->channel, &nothing);
  device->modes = 0;
}

static bool turn_modes_off_and_ask(tk_device *device, tk_sink sink) {
  int pushed = flags_to_check(device), before = device->output.sent.kitty_flags_before;
  bool owns_screen = device->output.sent.modes & TK_MODE_ALT_SCREEN;
  bool in_doubt = device->output.sent.modes & TK_MODE_KEYS_IN_DOUBT;
  if (pushed)
    say(device, in_doubt ? TK_SAVE_CURSOR ASK_KITTY_FLAGS TK_RESTORE_CURSOR : ASK_KITTY_FLAGS);
  turn_modes_off(device);
  if (!say(device, pushed && !in_doubt ? ASK_KITTY_FLAGS TK_DA1_REQUEST : TK_DA1_REQUEST))
    return false;
  tk_answers answers = tk_replies_drain(&device->replies, device->channel, true, sink);
  int popped = pushed && answers.complete ? answers.first_kitty_flags : -1;
  // If the flags were asked for only once, the first answer is also the last.
  if (popped > 0 && answers.last_kitty_flags == popped)
    insist_on_flags(device, before, !in_doubt, sink);
  if (!owns_screen) pop_other_screen(device, pushed, popped, sink);
  return device->replies.due > 0;
}

/// From the background, and from a pager, take back only settings that are still ours.
static void put_settings_back(tk_device *device) {
  if (device->style && tk_overrides_take_over(device)) return;
  bool anothers = device->paged || tk_device_in_background(device);
  if (device->style && (!anothers || tk_device_settings_are_ours(device)))
    tk_settings_set(device->channel, &device->saved);
}

/// The driver may have found the 0x03 in a paste, whose rest the shell would then run.
static bool expect_rest_of_paste(tk_device *device) {
  if (!(device->modes & TK_MODE_PASTE) || !(device->style & TK_STYLE_INTERRUPT) ||
      !tk_job_was_signalled() || !tk_device_settings_are_ours(device))
    return false;
  device->reporting = true;
  // At each further 0x03 the driver would throw away what is on its way, our own bytes included.
  tk_settings_style(&device->applied, device->style & ~TK_STYLE_INTERRUPT);
  tk_settings_set(device->channel, &device->applied);
  return true;
}

bool tk_device_restore(tk_device *device, tk_sink sink) {
  device->ours = device->needs_refresh = false;
  for (int tries = 0; device->in_read && tries < READ_PATIENCE_MS; tries++) tk_sleep(1);
  if (!device->held) {
    tk_output_flush(&device->output, device->channel);
    return false;
  }
  bool readable = tk_device_gives_bytes(device) && !tk_device_in_background(device);
  if (readable && device->identity.output_piped && device->style &&
      !tk_device_settings_are_ours(device))
    device->paged = true;
  readable &= !device->paged;
  bool may_be_pasting = readable && expect_rest_of_paste(device);

  bool worth_asking = readable && !(device->modes & TK_MODE_UNASKED) &&
                      (device->reporting || flags_to_check(device));
  bool leaving = worth_asking && !will_stay(device), unanswered = false;
  if (worth_asking && !leaving && !device->replies.silent) {
    unanswered = turn_modes_off_and_ask(device, sink);
  } else {
    turn_modes_off(device);
    if (readable && tk_replies_are_owed(&device->replies))
      tk_replies_drain(&device->replies, device->channel, false, sink);
    else if (readable && device->reporting && !leaving)
      tk_replies_linger(&device->replies, device->channel, sink);
  }
  if (readable) tk_replies_await_repeat(&device->replies, device->channel, sink);
  if (may_be_pasting && leaving) tk_replies_drop_flood(&device->replies, device->channel);
  put_settings_back(device);
  // The settings came first, as a shell keeps those that it finds when a launcher exits.
  if (leaving && device->reporting && !tk_device_in_background(device)) {
    tk_sleep(tk_replies_grace_ms(&device->replies));
    if (!tk_device_in_background(device)) tk_terminal_drop_input(device->channel);
  }
  device->style = 0;
  device->held = device->disturbed = device->reporting = device->paged = false;
  return unanswered;
}

void tk_device_insist(tk_device *device) {
  if (tk_device_in_background(device)) return;
  tk_terminal_restart_output(device->channel);
  device->output.stalled = false;
}
