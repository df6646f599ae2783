// What compilers spell differently.
#ifndef TK_OS_COMPILER_H
#define TK_OS_COMPILER_H

#include <stdint.h>

// C11's atomics under their own names in C++, so that the binding can include our headers.
#ifdef __cplusplus
extern "C++" {
#include <atomic>
}
using std::atomic_bool;
using std::atomic_int;
using std::atomic_llong;
#else
#include <stdatomic.h>
#endif

#endif
