// Answers each line of its input with what libtermkey, whichever it runs on, makes of it.
// libtermkey-probe.mjs does the same through the TypeScript class.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termkey.h>

static size_t unhex(const char *hex, char *bytes) {
  size_t length = 0;
  for (unsigned byte; sscanf(hex + 2 * length, "%2x", &byte) == 1;) bytes[length++] = (char)byte;
  bytes[length] = '\0';
  return length;
}

static void print_hex(const char *text) {
  for (; *text; text++) printf("%02x", (unsigned char)*text);
}

static void print_content(TermKey *tk, const TermKeyKey *key) {
  TermKeyMouseEvent event;
  int first, second, third;
  long args[16];
  size_t count = 16;
  unsigned long command;
  const char *text;
  if (termkey_interpret_mouse(tk, key, &event, &first, &second, &third) == TERMKEY_RES_KEY) {
    printf("%d,%d,%d,%d", event, first, second, third);
  } else if (termkey_interpret_position(tk, key, &first, &second) == TERMKEY_RES_KEY) {
    printf("%d,%d", first, second);
  } else if (termkey_interpret_modereport(tk, key, &first, &second, &third) == TERMKEY_RES_KEY) {
    printf("%d,%d,%d", first, second, third);
  } else if (termkey_interpret_string(tk, key, &text) == TERMKEY_RES_KEY) {
    print_hex(text);
  } else if (key->type == TERMKEY_TYPE_UNKNOWN_CSI) {
    termkey_interpret_csi(tk, key, args, &count, &command);
    printf("%lx", command);
    for (size_t i = 0; i < count; i++) printf(",%ld", args[i]);
  } else {
    printf("%ld", key->type == TERMKEY_TYPE_UNICODE ? key->code.codepoint : key->code.number);
  }
}

static void print_key(TermKey *tk, const TermKeyKey *key) {
  printf("[%d %d ", key->type, key->modifiers);
  print_content(tk, key);
  printf("]");
}

static void decode(TermKey *tk, const char *bytes, size_t length) {
  TermKeyKey key = {0};
  TermKeyResult result;
  termkey_push_bytes(tk, bytes, length);
  while ((result = termkey_getkey(tk, &key)) != TERMKEY_RES_NONE) {
    if (result == TERMKEY_RES_AGAIN) printf("forced");
    if (result == TERMKEY_RES_AGAIN && termkey_getkey_force(tk, &key) != TERMKEY_RES_KEY) break;
    print_key(tk, &key);
    // In braces, what only C can tell.
    printf("{%zu ", termkey_get_buffer_remaining(tk));
    if (key.type == TERMKEY_TYPE_UNICODE) print_hex(key.utf8);
    printf("}");
    key.modifiers = 0; // 0.22 leaves those of the key before in a report
  }
}

static TermKeyKey make_key(const int *fields) {
  TermKeyKey key = {.type = fields[0], .modifiers = fields[2]};
  if (key.type == TERMKEY_TYPE_UNICODE)
    key.code.codepoint = fields[1];
  else
    key.code.number = fields[1];
  return key;
}

static void answer(TermKey *tk, const char *verb, const char *bytes, size_t length, int *numbers) {
  char text[128];
  TermKeyKey key = make_key(numbers), other = make_key(numbers + 3);
  TermKeySym sym;
  const char *rest;
  if (!strcmp(verb, "decode")) {
    decode(tk, bytes, length);
  } else if (!strcmp(verb, "format")) {
    size_t needed = termkey_strfkey(tk, text, sizeof text, &key, numbers[3]);
    printf("%s{%zu}", text, needed);
  } else if (!strcmp(verb, "show")) {
    termkey_push_bytes(tk, bytes, length);
    termkey_getkey_force(tk, &key);
    termkey_strfkey(tk, text, sizeof text, &key, numbers[0]);
    printf("%s", text);
  } else if (!strcmp(verb, "parse") && (rest = termkey_strpkey(tk, bytes, &key, numbers[0]))) {
    print_key(tk, &key);
    printf("%s", rest);
  } else if (!strcmp(verb, "compare")) {
    int order = termkey_keycmp(tk, &key, &other);
    printf("%d", (order > 0) - (order < 0));
  } else if (!strcmp(verb, "name")) {
    printf("%s", termkey_get_keyname(tk, numbers[0]));
  } else if (!strcmp(verb, "lookup")) {
    printf("%d", termkey_keyname2sym(tk, bytes));
    if ((rest = termkey_lookup_keyname(tk, bytes, &sym))) printf(" %d %s", sym, rest);
  }
}

// verb term flags canonflags xHEX numbers...
int main(void) {
  char line[1024], verb[16], term[64], hex[600], bytes[300], made[128] = "", wanted[128];
  TermKey *tk = NULL;
  while (fgets(line, sizeof line, stdin)) {
    int flags, canon, n[6] = {0};
    if (sscanf(line, "%15s %63s %d %d %599s %d %d %d %d %d %d", verb, term, &flags, &canon, hex,
               &n[0], &n[1], &n[2], &n[3], &n[4], &n[5]) < 5)
      return 2;
    snprintf(wanted, sizeof wanted, "%s %d %d", term, flags, canon);
    if (strcmp(made, wanted) != 0) {
      if (tk) termkey_destroy(tk);
      tk = termkey_new_abstract(term, flags);
      termkey_set_canonflags(tk, termkey_get_canonflags(tk) | canon);
      strcpy(made, wanted);
    }
    answer(tk, verb, bytes, unhex(hex + 1, bytes), n);
    printf("\n");
  }
}
