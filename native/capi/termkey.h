/* termkey's C interface: source- and binary-compatible with libtermkey 0.22.
 * An instance is not thread-safe. The library starts no thread and installs no signal handler. */
#ifndef GUARD_TERMKEY_H_
#define GUARD_TERMKEY_H_

#include <stdint.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of libtermkey whose interface this is. */
#define TERMKEY_VERSION_MAJOR 0
#define TERMKEY_VERSION_MINOR 22
#define TERMKEY_CHECK_VERSION termkey_check_version(TERMKEY_VERSION_MAJOR, TERMKEY_VERSION_MINOR)

typedef struct TermKey TermKey;

typedef enum {
  TERMKEY_SYM_UNKNOWN = -1,
  TERMKEY_SYM_NONE = 0,
  TERMKEY_SYM_BACKSPACE = 1,
  TERMKEY_SYM_TAB = 2,
  TERMKEY_SYM_ENTER = 3,
  TERMKEY_SYM_ESCAPE = 4,
  TERMKEY_SYM_SPACE = 5,
  TERMKEY_SYM_DEL = 6,
  TERMKEY_SYM_UP = 7,
  TERMKEY_SYM_DOWN = 8,
  TERMKEY_SYM_LEFT = 9,
  TERMKEY_SYM_RIGHT = 10,
  TERMKEY_SYM_BEGIN = 11,
  TERMKEY_SYM_FIND = 12,
  TERMKEY_SYM_INSERT = 13,
  TERMKEY_SYM_DELETE = 14,
  TERMKEY_SYM_SELECT = 15,
  TERMKEY_SYM_PAGEUP = 16,
  TERMKEY_SYM_PAGEDOWN = 17,
  TERMKEY_SYM_HOME = 18,
  TERMKEY_SYM_END = 19,
  TERMKEY_SYM_CANCEL = 20,
  TERMKEY_SYM_CLEAR = 21,
  TERMKEY_SYM_CLOSE = 22,
  TERMKEY_SYM_COMMAND = 23,
  TERMKEY_SYM_COPY = 24,
  TERMKEY_SYM_EXIT = 25,
  TERMKEY_SYM_HELP = 26,
  TERMKEY_SYM_MARK = 27,
  TERMKEY_SYM_MESSAGE = 28,
  TERMKEY_SYM_MOVE = 29,
  TERMKEY_SYM_OPEN = 30,
  TERMKEY_SYM_OPTIONS = 31,
  TERMKEY_SYM_PRINT = 32,
  TERMKEY_SYM_REDO = 33,
  TERMKEY_SYM_REFERENCE = 34,
  TERMKEY_SYM_REFRESH = 35,
  TERMKEY_SYM_REPLACE = 36,
  TERMKEY_SYM_RESTART = 37,
  TERMKEY_SYM_RESUME = 38,
  TERMKEY_SYM_SAVE = 39,
  TERMKEY_SYM_SUSPEND = 40,
  TERMKEY_SYM_UNDO = 41,
  TERMKEY_SYM_KP0 = 42,
  TERMKEY_SYM_KP1 = 43,
  TERMKEY_SYM_KP2 = 44,
  TERMKEY_SYM_KP3 = 45,
  TERMKEY_SYM_KP4 = 46,
  TERMKEY_SYM_KP5 = 47,
  TERMKEY_SYM_KP6 = 48,
  TERMKEY_SYM_KP7 = 49,
  TERMKEY_SYM_KP8 = 50,
  TERMKEY_SYM_KP9 = 51,
  TERMKEY_SYM_KPENTER = 52,
  TERMKEY_SYM_KPPLUS = 53,
  TERMKEY_SYM_KPMINUS = 54,
  TERMKEY_SYM_KPMULT = 55,
  TERMKEY_SYM_KPDIV = 56,
  TERMKEY_SYM_KPCOMMA = 57,
  TERMKEY_SYM_KPPERIOD = 58,
  TERMKEY_SYM_KPEQUALS = 59,
  TERMKEY_N_SYMS = 60
} TermKeySym;

typedef enum {
  TERMKEY_TYPE_UNKNOWN_CSI = -1,
  TERMKEY_TYPE_UNICODE = 0,
  TERMKEY_TYPE_FUNCTION = 1,
  TERMKEY_TYPE_KEYSYM = 2,
  TERMKEY_TYPE_MOUSE = 3,
  TERMKEY_TYPE_POSITION = 4,
  TERMKEY_TYPE_MODEREPORT = 5,
  TERMKEY_TYPE_DCS = 6,
  TERMKEY_TYPE_OSC = 7
} TermKeyType;

typedef enum {
  TERMKEY_RES_NONE = 0,  /* nothing is waiting */
  TERMKEY_RES_KEY = 1,   /* an event was stored */
  TERMKEY_RES_EOF = 2,   /* input has ended */
  TERMKEY_RES_AGAIN = 3, /* part of an event is waiting */
  TERMKEY_RES_ERROR = 4  /* see errno */
} TermKeyResult;

typedef enum {
  TERMKEY_MOUSE_UNKNOWN = 0,
  TERMKEY_MOUSE_PRESS = 1,
  TERMKEY_MOUSE_DRAG = 2,
  TERMKEY_MOUSE_RELEASE = 3
} TermKeyMouseEvent;

enum { TERMKEY_KEYMOD_SHIFT = 0x1, TERMKEY_KEYMOD_ALT = 0x2, TERMKEY_KEYMOD_CTRL = 0x4 };

enum {
  TERMKEY_FLAG_NOINTERPRET = 0x001, /* C0 bytes are Ctrl with a letter */
  TERMKEY_FLAG_CONVERTKP = 0x002,   /* keypad keys are the characters that they type */
  TERMKEY_FLAG_RAW = 0x004,         /* each byte is one character */
  TERMKEY_FLAG_UTF8 = 0x008,        /* input is UTF-8; overrides RAW */
  TERMKEY_FLAG_NOTERMIOS = 0x010,   /* leave termios alone */
  TERMKEY_FLAG_SPACESYMBOL = 0x020, /* mirrors TERMKEY_CANON_SPACESYMBOL */
  TERMKEY_FLAG_CTRLC = 0x040,       /* Ctrl+C is a key, and raises no SIGINT */
  TERMKEY_FLAG_EINTR = 0x080,       /* a signal ends a wait with EINTR */
  TERMKEY_FLAG_NOSTART = 0x100      /* the constructor does not start the instance */
};

enum {
  TERMKEY_CANON_SPACESYMBOL = 0x1, /* space is TERMKEY_SYM_SPACE, not U+0020 */
  TERMKEY_CANON_DELBS = 0x2        /* TERMKEY_SYM_DEL becomes TERMKEY_SYM_BACKSPACE */
};

typedef enum {
  TERMKEY_FORMAT_LONGMOD = 0x001,     /* Ctrl-x */
  TERMKEY_FORMAT_CARETCTRL = 0x002,   /* ^X */
  TERMKEY_FORMAT_ALTISMETA = 0x004,   /* M-x */
  TERMKEY_FORMAT_WRAPBRACKET = 0x008, /* <Up> */
  TERMKEY_FORMAT_SPACEMOD = 0x010,    /* C x */
  TERMKEY_FORMAT_LOWERMOD = 0x020,    /* c-x */
  TERMKEY_FORMAT_LOWERSPACE = 0x040,  /* page up */
  TERMKEY_FORMAT_MOUSE_POS = 0x100    /* MousePress(1) @ (col,line) */
} TermKeyFormat;

#define TERMKEY_FORMAT_VIM ((TermKeyFormat)(TERMKEY_FORMAT_ALTISMETA | TERMKEY_FORMAT_WRAPBRACKET))
#define TERMKEY_FORMAT_URWID                                                                       \
  ((TermKeyFormat)(TERMKEY_FORMAT_LONGMOD | TERMKEY_FORMAT_ALTISMETA | TERMKEY_FORMAT_SPACEMOD |   \
                   TERMKEY_FORMAT_LOWERMOD | TERMKEY_FORMAT_LOWERSPACE))

typedef struct {
  TermKeyType type;
  union {
    long codepoint; /* of TERMKEY_TYPE_UNICODE */
    int number;     /* of TERMKEY_TYPE_FUNCTION */
    TermKeySym sym; /* of TERMKEY_TYPE_KEYSYM */
    char mouse[4];  /* private to the termkey_interpret_ functions */
  } code;
  int modifiers;
  char utf8[7]; /* of TERMKEY_TYPE_UNICODE, NUL-terminated */
} TermKeyKey;

/* Life cycle */

/* Exits with a message if this library is older than the version given. */
void termkey_check_version(int major, int minor);
/* For `fd`, or -1 for none, and $TERM. Both constructors return NULL with errno on failure. */
TermKey *termkey_new(int fd, int flags);
TermKey *termkey_new_abstract(const char *term, int flags);
/* Stops the instance and frees it. */
void termkey_destroy(TermKey *tk);
/* Frees the instance, and leaves the terminal as it is. */
void termkey_free(TermKey *tk);
/* Set the terminal up, and put it back. Both return 1, or 0 with errno. */
int termkey_start(TermKey *tk);
int termkey_stop(TermKey *tk);
int termkey_is_started(TermKey *tk);

/* At the first start, the hook gets each key capability by its long name, with its value or NULL,
 * and returns the value to use. It needs TERMKEY_FLAG_NOSTART to be set in time. */
typedef const char *TermKey_Terminfo_Getstr_Hook(const char *name, const char *value, void *data);
void termkey_hook_terminfo_getstr(TermKey *tk, TermKey_Terminfo_Getstr_Hook *hookfn, void *data);

/* Settings */

int termkey_get_fd(TermKey *tk);
int termkey_get_flags(TermKey *tk);
void termkey_set_flags(TermKey *tk, int newflags);
int termkey_get_canonflags(TermKey *tk);
void termkey_set_canonflags(TermKey *tk, int flags);
int termkey_get_waittime(TermKey *tk);
void termkey_set_waittime(TermKey *tk, int msec);
size_t termkey_get_buffer_size(TermKey *tk);
int termkey_set_buffer_size(TermKey *tk, size_t size);
size_t termkey_get_buffer_remaining(TermKey *tk);

/* Reading */

/* Blocks until there is an event, and waits `waittime` for the rest of a partial one. */
TermKeyResult termkey_waitkey(TermKey *tk, TermKeyKey *key);
/* One read that never blocks: TERMKEY_RES_AGAIN if bytes came, else TERMKEY_RES_NONE. */
TermKeyResult termkey_advisereadable(TermKey *tk);
/* Returns how many bytes fitted, or (size_t)-1 with ENOMEM if the buffer was full. */
size_t termkey_push_bytes(TermKey *tk, const char *bytes, size_t len);
/* No I/O. With TERMKEY_RES_AGAIN, `key` is what forcing would give. */
TermKeyResult termkey_getkey(TermKey *tk, TermKeyKey *key);
TermKeyResult termkey_getkey_force(TermKey *tk, TermKeyKey *key);

/* Interpreting. Each returns TERMKEY_RES_KEY, or TERMKEY_RES_NONE for another type of event.
 * Mouse, position and mode events are whole in the struct, and their outputs may be NULL. */

TermKeyResult termkey_interpret_mouse(TermKey *tk, const TermKeyKey *key, TermKeyMouseEvent *event,
                                      int *button, int *line, int *col);
TermKeyResult termkey_interpret_position(TermKey *tk, const TermKeyKey *key, int *line, int *col);
TermKeyResult termkey_interpret_modereport(TermKey *tk, const TermKeyKey *key, int *initial,
                                           int *mode, int *value);
/* Of the latest unknown CSI. `*nargs` gives the room in `args`, and gets the count. A left-out
 * argument is -1. `*cmd` is intermediate << 16 | initial << 8 | final. */
TermKeyResult termkey_interpret_csi(TermKey *tk, const TermKeyKey *key, long args[], size_t *nargs,
                                    unsigned long *cmd);
/* Of the latest DCS or OSC. The string is valid until the next one arrives. */
TermKeyResult termkey_interpret_string(TermKey *tk, const TermKeyKey *key, const char **strp);

/* Names and notation */

/* Names `sym`, or a new symbol if it is 0, and returns the symbol. */
TermKeySym termkey_register_keyname(TermKey *tk, TermKeySym sym, const char *name);
const char *termkey_get_keyname(TermKey *tk, TermKeySym sym);
/* Reads a name from the start of `str`, and returns what follows it, or NULL. */
const char *termkey_lookup_keyname(TermKey *tk, const char *str, TermKeySym *sym);
TermKeySym termkey_keyname2sym(TermKey *tk, const char *keyname);
/* Like snprintf: never writes past `len`, and returns the length of the whole text. */
size_t termkey_strfkey(TermKey *tk, char *buffer, size_t len, TermKeyKey *key,
                       TermKeyFormat format);
/* The old name of termkey_strfkey. */
size_t termkey_snprint_key(TermKey *tk, char *buffer, size_t len, TermKeyKey *key,
                           TermKeyFormat format);
/* Reads a key from the start of `str`, and returns what follows it, or NULL. */
const char *termkey_strpkey(TermKey *tk, const char *str, TermKeyKey *key, TermKeyFormat format);
void termkey_canonicalise(TermKey *tk, TermKeyKey *key);
int termkey_keycmp(TermKey *tk, const TermKeyKey *key1, const TermKeyKey *key2);

#ifdef __cplusplus
}
#endif

#endif
