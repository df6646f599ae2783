// Bun for musl needs a libstdc++, and Debian's is for glibc. This is what musl lacks to load that.
// None of it has anything to do with the addon.
#include <stdlib.h>

char __libc_single_threaded;
unsigned __cpu_model[4];

int __cpu_indicator_init(void) {
  return 0;
}
int __cxa_thread_atexit_impl(void) {
  return 0;
}
int _dl_find_object(void) {
  return -1;
}
void __strftime_l(void) {
  abort();
}
unsigned arc4random(void) {
  abort();
}
