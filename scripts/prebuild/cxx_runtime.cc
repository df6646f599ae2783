// All of the C++ runtime that the binding uses. With it, a prebuild links no C++ library, which zig
// would else have to compile for each target.
#include <cstdlib>
#include <new>
#include <string>

template class std::basic_string<char>;

void *operator new(std::size_t size) {
  void *memory = std::malloc(size ? size : 1);
  if (!memory) std::abort();
  return memory;
}

void operator delete(void *memory) noexcept {
  std::free(memory);
}

void operator delete(void *memory, std::size_t) noexcept {
  std::free(memory);
}

void *operator new[](std::size_t size) {
  return operator new(size);
}

void operator delete[](void *memory) noexcept {
  std::free(memory);
}

extern "C" void __cxa_pure_virtual() {
  std::abort();
}

#ifdef _LIBCPP_VERSION
void std::__libcpp_verbose_abort(const char *, ...) {
  std::abort();
}
#endif
