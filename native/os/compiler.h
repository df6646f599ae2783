// What compilers spell differently.
#ifndef TK_OS_COMPILER_H
#define TK_OS_COMPILER_H

#include <stdint.h>
#include <string.h>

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

#if defined(_MSC_VER) && defined(__cplusplus)
extern "C++" {
#include <intrin.h>
}
#elif defined(_MSC_VER)
#include <intrin.h>
#endif

/// `word` must not be 0.
static inline unsigned tk_trailing_zeros(uint64_t word) {
#ifdef _MSC_VER
  unsigned long index;
  _BitScanForward64(&index, word);
  return index;
#else
  return (unsigned)__builtin_ctzll(word);
#endif
}

#define TK_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/// Eight bytes, the first of them lowest.
static inline uint64_t tk_load_word(const uint8_t *bytes) {
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  return __builtin_bswap64(word);
#else
  return word;
#endif
}

#endif
