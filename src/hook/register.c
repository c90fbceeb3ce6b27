/* A second library, whose only job is to give the hook's routines the names that R looks for.

   R takes those names from the most recently loaded library that has them. Keeping them here means
   that loading fairdraw offers R nothing, and that loading this library again puts them first. */

#include <stddef.h>
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#define ROUTINE(name, arguments) {name, R_GetCCallable("fairdraw", name), arguments, NULL}

attribute_visible void R_init_fairdrawhook(DllInfo *dll) {
  R_CMethodDef routines[] = {
    ROUTINE("user_unif_init", 1),
    ROUTINE("user_unif_rand", 0),
    ROUTINE("user_unif_nseed", 0),
    ROUTINE("user_unif_seedloc", 0),
    {NULL, NULL, 0, NULL}
  };
  /* See Role::Silent in rust/src/hook/routines.rs. */
  if (((int (*)(void)) R_GetCCallable("fairdraw", "hook_is_silent"))()) routines[1].name = NULL;
  R_registerRoutines(dll, routines, NULL, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
}
