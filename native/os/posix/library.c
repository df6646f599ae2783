#include "../os.h"
#include <dlfcn.h>

void tk_library_pin(void) {
  // Elsewhere the linker's `-z nodelete` does this.
#ifdef __APPLE__
  Dl_info self;
  if (dladdr((void *)tk_library_pin, &self)) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NODELETE);
#endif
}

tk_function *tk_runtime_function(const char *name) {
  return (tk_function *)dlsym(RTLD_DEFAULT, name);
}
