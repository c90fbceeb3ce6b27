/* A second library, whose only job is to give the hook's routines the names that R looks for.

   R takes those names from the most recently loaded library that has them. Keeping them here means
   that loading fairdraw offers R nothing, and that loading this library again puts them first. */

#include <stddef.h>
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

attribute_visible void R_init_fairdrawhook(DllInfo *dll) {
  /* See fairdraw_hook_routine() in rust/src/r/hook/routines.rs. */
  DL_FUNC (*routine)(int) = (DL_FUNC (*)(int)) R_GetCCallable("fairdraw", "hook_routine");
  R_CMethodDef routines[] = {
    {"user_unif_rand", routine(0), 0, NULL},
    {"user_unif_nseed", routine(1), 0, NULL},
    {"user_unif_seedloc", routine(2), 0, NULL},
    {"user_unif_init", routine(3), 1, NULL},
    {NULL, NULL, 0, NULL}
  };
  R_registerRoutines(dll, routines, NULL, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
}
