/* Forwards R's initialisation to Rust. The call also keeps the static library in the link. */

#include <R_ext/Rdynload.h>
#include "boundary.h"

void R_init_fairdraw_extendr(DllInfo *dll);
void register_extendr_panic_hook(void);

DL_FUNC fairdraw_hook_routine(int index);
const void *fairdraw_interface(int version);

void R_init_fairdraw(DllInfo *dll) {
  register_extendr_panic_hook();
  fairdraw_boundary_init();
  R_init_fairdraw_extendr(dll);

  /* For hook/register.c. */
  R_RegisterCCallable("fairdraw", "hook_routine", (DL_FUNC) fairdraw_hook_routine);
  /* For inst/include/fairdraw.h. */
  R_RegisterCCallable("fairdraw", "interface", (DL_FUNC) fairdraw_interface);
}
