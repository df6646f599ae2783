// Large blocks. A paste's cost is mostly the page faults of the memory that it fills.
#ifndef TK_OS_MEMORY_H
#define TK_OS_MEMORY_H

#include <stddef.h>
#include <stdint.h>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

/// For a block from malloc that will be filled from its start: asks for one fault in place of 512.
static inline void tk_prefer_huge_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
  // From the page of malloc's header on, as a mapping that is split cannot grow in place.
  uintptr_t offset = (uintptr_t)block % (uintptr_t)sysconf(_SC_PAGESIZE);
  madvise((char *)block - offset, size + offset, MADV_HUGEPAGE);
#else
  (void)block;
  (void)size;
#endif
}

#endif
