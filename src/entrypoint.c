/* Forwards R's initialisation to Rust. The call also keeps the static library in the link. */

#include <R_ext/Rdynload.h>
#include "boundary.h"

void R_init_fairdraw_extendr(DllInfo *dll);
void register_extendr_panic_hook(void);

double *fairdraw_unif_rand(void);
void fairdraw_unif_init(unsigned int seed);
int *fairdraw_unif_nseed(void);
int *fairdraw_unif_seedloc(void);
int fairdraw_hook_is_silent(void);

void R_init_fairdraw(DllInfo *dll) {
  register_extendr_panic_hook();
  fairdraw_boundary_init();
  R_init_fairdraw_extendr(dll);

  /* For hook/register.c. R's own search for these names does not see them. */
  R_RegisterCCallable("fairdraw", "user_unif_rand", (DL_FUNC) fairdraw_unif_rand);
  R_RegisterCCallable("fairdraw", "user_unif_init", (DL_FUNC) fairdraw_unif_init);
  R_RegisterCCallable("fairdraw", "user_unif_nseed", (DL_FUNC) fairdraw_unif_nseed);
  R_RegisterCCallable("fairdraw", "user_unif_seedloc", (DL_FUNC) fairdraw_unif_seedloc);
  R_RegisterCCallable("fairdraw", "hook_is_silent", (DL_FUNC) fairdraw_hook_is_silent);
}
