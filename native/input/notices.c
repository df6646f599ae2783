#include "notices.h"
#include "../keys/layouts.h"
#include "../terminal/device.h"
#include "../terminal/process.h"

// NO_BYTE is not -1, which stands for an interrupt key that is turned off.
enum { NO_BYTE = -2, CTRL_C = 0x03, LONGEST_BURST = 4096 };

static bool has_control_code(int32_t code) {
  return (code >= '@' && code <= '_') || (code >= 'a' && code <= 'z');
}

/// Returns the one byte that the key would send with no keyboard protocol, or NO_BYTE.
static int plain_byte(const tk_event *event) {
  int32_t code = event->key.code, modifiers = event->modifiers & ~TK_LOCKS;
  if (event->flags & TK_EVENT_RELEASE) return NO_BYTE;
  if (event->type == TK_TYPE_KEYSYM && !modifiers)
    return code == TK_SYM_ESCAPE ? TK_ESC : code == TK_SYM_BACKSPACE ? TK_DEL : NO_BYTE;
  if (event->type != TK_TYPE_UNICODE || modifiers != TK_MOD_CTRL) return NO_BYTE;
  if (code >= TK_FIRST_NON_LATIN) code = event->key.base ? event->key.base : tk_base_key(code);
  // On a German layout, AltGr with 9 makes the `]` of Ctrl+].
  if (!has_control_code(code)) code = event->key.shifted;
  return has_control_code(code) ? code & 0x1f : NO_BYTE;
}

/// The interrupt key is the one in termios, as `stty intr` may have made it any key.
static bool is_interrupt(const tk_input *input, const tk_event *event, uint8_t last_byte) {
  bool owns_settings = input->plan.setter->style;
  // A plain key is judged by its last byte, as the driver would judge it.
  if (!(event->flags & TK_EVENT_ENCODED))
    return owns_settings && last_byte == input->device->interrupt;
  int byte = plain_byte(event);
  if (owns_settings) return byte == input->device->interrupt;
  tk_settings now;
  if (byte == NO_BYTE || tk_settings_get(input->channel, &now) != 0) return false;
  tk_driver driver = tk_settings_driver(&now);
  return driver.interrupts && byte == driver.interrupt;
}

static void raise_interrupts(tk_input *input, tk_event *events, size_t count,
                             const uint8_t *bytes) {
  bool raises = input->plan.raises_sigint;
  // Only the rare event that is encoded, or that ends in the interrupt key's byte, is looked into.
  int interrupt = input->device->interrupt;
  for (tk_event *event = events; event < events + count; event++) {
    size_t length = (size_t)event->length;
    bool typed = length > input->untyped;
    input->untyped -= typed ? input->untyped : length;
    bytes += length;
    if (((event->flags & TK_EVENT_ENCODED) || (length && bytes[-1] == interrupt)) && raises &&
        typed && tk_is_key(event) && is_interrupt(input, event, bytes[-1]) &&
        tk_process_interrupt(input->device))
      event->type = TK_TYPE_SWALLOWED;
  }
}

static bool is_modifier_key(const tk_event *event) {
  return event->type == TK_TYPE_KEYSYM && event->key.code >= TK_SYM_LEFTSHIFT &&
         event->key.code <= TK_SYM_RIGHTMETA;
}

bool tk_is_only_interrupt(const tk_input *input, const uint8_t *bytes, size_t length) {
  int interrupt = input->device ? input->device->interrupt : CTRL_C;
  if (length == 0 || length > LONGEST_BURST || bytes[0] >= ' ') return false;
  tk_decoder decoder;
  tk_decoder_init(&decoder, TK_DIALECT_DEFAULT);
  bool pressed = false, other = !tk_decoder_append(&decoder, bytes, length);
  for (tk_event event; !other && tk_decoder_next(&decoder, true, &event) == TK_STEP_EVENT;) {
    bool interrupts = plain_byte(&event) == interrupt || plain_byte(&event) == CTRL_C;
    pressed |= interrupts;
    other = !interrupts && !is_modifier_key(&event) && !(event.flags & TK_EVENT_RELEASE);
  }
  tk_decoder_free(&decoder);
  return pressed && !other;
}

/// Setting the focus or resize mode again makes some terminals repeat their last report.
static void strike_repeat(tk_client *setter, tk_event *report) {
  bool is_repeat = false;
  if (report->type == TK_TYPE_FOCUS && (setter->modes & TK_MODE_FOCUS)) {
    is_repeat = setter->lacks_focus == !report->value;
    setter->lacks_focus = !report->value;
  } else if (report->type == TK_TYPE_RESIZE && (setter->modes & TK_MODE_RESIZE_REPORTS)) {
    is_repeat = memcmp(&setter->size, &report->size, sizeof setter->size) == 0;
    memcpy(&setter->size, &report->size, sizeof setter->size);
    setter->size_comes_in_band = true;
  }
  if (is_repeat && setter->expects_repeats) report->type = TK_TYPE_SWALLOWED;
}

void tk_notices_filter(tk_input *input, tk_event *events, size_t count, const uint8_t *bytes) {
  raise_interrupts(input, events, count, bytes);
  tk_client *setter = input->plan.setter;
  if (!setter || !(setter->modes & (TK_MODE_RESIZE_REPORTS | TK_MODE_FOCUS))) return;
  for (size_t i = 0; i < count; i++)
    if (!tk_is_key(events + i)) strike_repeat(setter, events + i);
}

void tk_notices_begin(tk_client *client) {
  const tk_device *device = client->input->device;
  if (!device) return;
  client->resumptions = device->resumptions;
  client->resizes = device->resizes - 1;
  client->expects_repeats = false;
}

void tk_notices_begin_resizes(tk_client *client) {
  tk_terminal_size(client->input->channel, &client->size);
  client->size_comes_in_band = client->expects_repeats = false;
}

static bool hears_signals(const tk_client *client) {
  const tk_device *device = client->input->device;
  return device && device->ours && client->kind == TK_KIND_INSTANCE &&
         client->verdict.role == TK_ROLE_ACTIVE;
}

void tk_notices_catch_up(tk_client *client) {
  const tk_input *input = client->input;
  if (!hears_signals(client)) return;
  int resumptions = input->device->resumptions, resizes = input->device->resizes;
  if (client->resumptions != resumptions) client->notices |= TK_NOTICE_RESUMED;
  if (client->resizes != resizes && !client->resized && (client->modes & TK_MODE_RESIZE_SIGNAL)) {
    client->resized = true;
    client->resized_at = input->queue.dropped + tk_queue_length(input);
  }
  client->resumptions = resumptions;
  client->resizes = resizes;
}

/// The modes are sent again on the program's own thread, so that they cannot land in the middle of
/// something that the program is writing.
static void refresh(tk_client *client) {
  tk_device *device = client->input->device;
  if (!device->needs_refresh || !tk_device_refresh(device)) return;
  client->notices |= TK_NOTICE_REFRESHED;
  // Beside a prompt, an instance may have its modes on while no instance is the setter.
  if (client->input->plan.setter) client->input->plan.setter->expects_repeats = true;
}

bool tk_notices_take_resize(tk_client *client, tk_event *event) {
  const tk_input *input = client->input;
  if (!hears_signals(client)) return false;
  tk_notices_catch_up(client);
  refresh(client);
  if (!client->resized || (client->verdict.takes && input->queue.dropped < client->resized_at))
    return false;
  client->resized = false;
  tk_size size;
  if (!(client->modes & TK_MODE_RESIZE_SIGNAL) || client->size_comes_in_band ||
      !tk_terminal_size(input->channel, &size) || memcmp(&size, &client->size, sizeof size) == 0)
    return false;
  client->size = size;
  tk_event_set(event, TK_TYPE_RESIZE, 0, 0);
  memcpy(&event->size, &size, sizeof size);
  return true;
}
