#include "backend.h"

void tk_library_pin(void) {
  static const wchar_t inside;
  HMODULE self;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     &inside, &self);
}

tk_function *tk_runtime_function(const char *name) {
  return (tk_function *)GetProcAddress(GetModuleHandleW(NULL), name);
}
