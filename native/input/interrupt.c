#include "interrupt.h"
#include "../keys/layouts.h"
#include "../terminal/process.h"
#include "client.h"
#include "queue.h"

enum { CTRL_C = 0x03, LONGEST_BURST = 4096 };

static bool lead_wants_signal(const tk_input *input) {
  const tk_reader *lead = input->lead;
  return lead && input->device && lead->rules.dialect != TK_DIALECT_CURSES &&
         !(lead->rules.flags & TK_FLAG_CTRLC);
}

bool tk_interrupt_may_be_hidden(const tk_input *input) {
  // Without our settings, the terminal is for the program to read as it sees fit.
  if (!lead_wants_signal(input) || !input->lead->setup->style) return false;
  int modes = input->device->modes;
  return (input->identity.controlling || input->identity.is_stdin) &&
         ((modes & TK_MODE_PASTE) || tk_modes_encode_interrupt(modes));
}

bool tk_interrupt_is_hidden(const tk_input *input) {
  return tk_interrupt_may_be_hidden(input) && (tk_modes_encode_interrupt(input->device->modes) ||
                                               !(input->device->style & TK_STYLE_INTERRUPT));
}

static tk_finder finder_of_interrupt(const tk_input *input) {
  const tk_reader *lead = input->lead;
  if (!(input->device->modes & TK_MODE_PASTE)) return TK_FINDER_DRIVER;
  if (input->intake == TK_INTAKE_ALL || input->intake == TK_INTAKE_IF_OURS) return TK_FINDER_READER;
  if (input->ended || input->error || tk_queue_is_full(input)) return TK_FINDER_DRIVER;
  // The rest of a paste is on its way, also between two calls that read it.
  if (lead->blocks || (lead->has_read && input->step == TK_STEP_IN_PASTE)) return TK_FINDER_READER;
  // A program that waits on its event loop may run a child meanwhile, which then reads first.
  return tk_reader_waits(lead) && lead->forks == input->device->forks ? TK_FINDER_READER_UNTIL_FORK
                                                                      : TK_FINDER_DRIVER;
}

bool tk_interrupt_guard(tk_input *input) {
  tk_device *device = input->device;
  if (!device) return false;
  bool applies = lead_wants_signal(input) && input->lead->setup->style;
  tk_finder finder = applies ? finder_of_interrupt(input) : TK_FINDER_DRIVER;
  // Under another program's settings the change has to wait, and is tried again here.
  bool is_overdue = applies && finder == TK_FINDER_DRIVER && device->ours &&
                    !(device->style & TK_STYLE_INTERRUPT);
  if ((int)finder == device->finder && !is_overdue) return false;
  tk_device_set_finder(device, finder);
  return true;
}

static bool is_ctrl_c(const tk_event *event) {
  if (event->type != TK_TYPE_UNICODE || (event->modifiers & ~TK_LOCKS) != TK_MOD_CTRL ||
      (event->flags & TK_EVENT_RELEASE))
    return false;
  int32_t code = event->key.code;
  return code == 'c' || (code >= TK_FIRST_NON_LATIN &&
                         (event->key.base ? event->key.base : tk_base_key(code)) == 'c');
}

static bool is_interrupt(const tk_input *input, const tk_event *event, uint8_t last_byte) {
  bool owns_settings = input->lead->setup->style;
  // By the byte, as the driver would: with stty it may be any, and ESC may come before it.
  if (!(event->flags & TK_EVENT_ENCODED))
    return owns_settings && last_byte == input->device->interrupt;
  tk_settings now;
  return is_ctrl_c(event) && (owns_settings || (tk_settings_get(input->channel, &now) == 0 &&
                                                tk_settings_driver(&now).interrupts));
}

void tk_interrupt_raise(tk_input *input, tk_event *events, size_t count, const uint8_t *bytes) {
  bool raises = lead_wants_signal(input);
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

bool tk_is_only_ctrl_c(const uint8_t *bytes, size_t length) {
  if (length == 0 || length > LONGEST_BURST || (bytes[0] != CTRL_C && bytes[0] != TK_ESC))
    return false;
  tk_decoder decoder;
  tk_decoder_init(&decoder, TK_DIALECT_DEFAULT);
  bool pressed = false, other = !tk_decoder_append(&decoder, bytes, length);
  for (tk_event event; !other && tk_decoder_next(&decoder, true, &event) == TK_STEP_EVENT;) {
    pressed |= is_ctrl_c(&event);
    other = !is_ctrl_c(&event) && !is_modifier_key(&event) && !(event.flags & TK_EVENT_RELEASE);
  }
  tk_decoder_free(&decoder);
  return pressed && !other;
}
