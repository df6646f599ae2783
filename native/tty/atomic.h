// C11's atomics under their own names in C++, so that the binding can include these headers.
#ifndef TK_TTY_ATOMIC_H
#define TK_TTY_ATOMIC_H

#ifdef __cplusplus
extern "C++" {
#include <atomic>
}
using std::atomic_bool;
using std::atomic_int;
#else
#include <stdatomic.h>
#endif

#endif
