// Where the letters of other scripts lie on a keyboard, for a terminal that does not say.
#ifndef TK_KEYS_LAYOUTS_H
#define TK_KEYS_LAYOUTS_H

#include <stdint.h>

/// What a US keyboard has on the key that types `code` in its script's standard layout, or 0.
int32_t tk_base_key(int32_t code);

#endif
