// Binds Node-API to the running executable, whatever its name: an import library would ask for
// node.exe, and so fail in Electron. Code that imports a function calls through __imp_<name>.
#include <windows.h>

#define IMPORT(name) FARPROC __imp_##name;
#include "node_api_symbols.def"
#undef IMPORT

__attribute__((constructor)) static void bind_node_api(void) {
  HMODULE executable = GetModuleHandleW(NULL);
#define IMPORT(name) __imp_##name = GetProcAddress(executable, #name);
#include "node_api_symbols.def"
}
