#include "restore.h"
#include <string.h>

// A launcher that dies of a signal has done so by then.
enum { LAUNCHER_DEATH_MS = 30 };
enum { MODE_SET = 1, MODE_RESET = 2 };

#define ASK_KITTY_FLAGS "\033[?u"
#define POP_KITTY_FLAGS "\033[<u"
#define ASK_SCREEN "\033[?1049$p"
#define TO_ALT_SCREEN "\033[?1049h"
#define TO_MAIN_SCREEN "\033[?1049l"

static bool say(tk_device *device, tk_channel *channel, const char *text) {
  return tk_output_write(&device->output, channel, text, strlen(text));
}

/// The kitty flags that we pushed, if the program may have switched screens by hand since.
static int flags_at_risk(const tk_device *device) {
  int modes = device->output.sent.modes;
  bool program_draws = device->identity.controlling || device->identity.is_stdin;
  return program_draws && !(modes & TK_MODE_ALT_SCREEN) ? modes & TK_MODE_KITTY : 0;
}

/// Each screen has a stack of its own. If ours were not the flags that we popped, they are on the
/// other one. A terminal may leave out bits that it lacks.
static void pop_other_screen(tk_device *device, tk_channel *channel, int pushed, int popped,
                             tk_sink sink) {
  if (popped < 0 || (popped > 0 && !(popped & ~pushed))) return;
  if (!say(device, channel, ASK_SCREEN TK_DA1_REQUEST)) return;
  int screen = tk_replies_drain(&device->replies, channel, true, sink).mode_value;
  if (screen != MODE_SET && screen != MODE_RESET) return;
  char push[8] = "";
  if (popped) tk_push_kitty_flags(push, popped & TK_MODE_KITTY);
  say(device, channel, push);
  say(device, channel,
      screen == MODE_SET ? TO_MAIN_SCREEN POP_KITTY_FLAGS TO_ALT_SCREEN
                         : TO_ALT_SCREEN POP_KITTY_FLAGS TO_MAIN_SCREEN);
}

/// Whether we will still be in the foreground when a reply comes.
static bool will_stay(const tk_device *device, const tk_channel *channel) {
  if (!device->identity.controlling) return true;
  if (tk_job_launcher() == TK_LAUNCHER_MAY_LEAVE) tk_sleep(LAUNCHER_DEATH_MS);
  return tk_job_launcher() != TK_LAUNCHER_LEAVES && !tk_device_in_background(device, channel);
}

static void turn_modes_off(tk_device *device, tk_channel *channel) {
  static const tk_setup nothing;
  if (device->paged) device->output.sent.keypad = nothing.keypad;
  tk_output_switch(&device->output, channel, &nothing);
  device->modes = 0;
}

static bool turn_modes_off_and_ask(tk_device *device, tk_channel *channel, tk_sink sink) {
  int pushed = flags_at_risk(device);
  if (pushed) say(device, channel, ASK_KITTY_FLAGS);
  turn_modes_off(device, channel);
  if (!say(device, channel, TK_DA1_REQUEST)) return false;
  tk_answers answers = tk_replies_drain(&device->replies, channel, true, sink);
  if (pushed && answers.complete)
    pop_other_screen(device, channel, pushed, answers.kitty_flags, sink);
  return device->replies.due > 0;
}

/// From the background, and from a pager, take back only settings that are still ours.
static void put_settings_back(tk_device *device, tk_channel *channel) {
  tk_settings now = device->applied;
  tk_settings_get(channel, &now);
  bool anothers = device->paged || tk_device_in_background(device, channel);
  if (device->style && (!anothers || tk_settings_same(&now, &device->applied)))
    tk_settings_set(channel, &device->saved);
}

bool tk_device_restore(tk_device *device, tk_channel *channel, tk_sink sink) {
  device->ours = false;
  if (!device->held) {
    tk_output_catch_up(&device->output, channel);
    return false;
  }
  tk_settings now = device->applied;
  // A line at a time, a reply would be echoed and could not be read.
  bool readable = tk_settings_get(channel, &now) == 0 && !tk_settings_driver(&now).edits_lines &&
                  !tk_device_in_background(device, channel);
  if (readable && device->identity.output_piped && device->style &&
      !tk_settings_same(&now, &device->applied))
    device->paged = true;
  readable &= !device->paged;

  bool worth_asking = readable && (device->reporting || flags_at_risk(device));
  bool leaving = worth_asking && !will_stay(device, channel), unanswered = false;
  if (worth_asking && !leaving && !device->replies.silent) {
    unanswered = turn_modes_off_and_ask(device, channel, sink);
  } else {
    turn_modes_off(device, channel);
    if (readable && device->replies.due)
      tk_replies_drain(&device->replies, channel, false, sink);
    else if (readable && device->reporting && !leaving)
      tk_replies_linger(&device->replies, channel, sink);
  }
  put_settings_back(device, channel);
  // The settings came first, as a shell keeps those that it finds when a launcher exits.
  if (leaving && device->reporting && !tk_device_in_background(device, channel)) {
    tk_sleep(tk_replies_grace_ms(&device->replies));
    if (!tk_device_in_background(device, channel)) tk_terminal_drop_input(channel);
  }
  device->held = device->disturbed = device->reporting = device->paged = false;
  return unanswered;
}

void tk_device_insist(tk_device *device, tk_channel *channel) {
  if (tk_device_in_background(device, channel)) return;
  tk_terminal_restart_output(channel);
  device->output.stalled = false;
}
