/* R cannot be made to forget a user-supplied generator, and would crash on calling an unloaded one.
   Nor can a client of fairdraw.h. So once either has our routines, this library stays in memory. */

static const char anchor = 0;

#ifdef _WIN32

#include <windows.h>

void fairdraw_pin_library(void) {
  HMODULE self;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     &anchor, &self);
}

#else

#define _GNU_SOURCE
#include <dlfcn.h>

void fairdraw_pin_library(void) {
  static void *handle;
  Dl_info self;
  if (!handle && dladdr(&anchor, &self)) handle = dlopen(self.dli_fname, RTLD_LAZY);
}

#endif
