/* Catches R's jumps for rust/src/r/boundary.rs. Rust cannot call setjmp() itself. */

#include <setjmp.h>
#include <Rinternals.h>
#include "boundary.h"

/* Where the last caught jump was going. */
static SEXP pending;

void fairdraw_boundary_init(void) {
  pending = R_MakeUnwindCont();
  R_PreserveObject(pending);
}

struct call {
  void (*body)(void *);
  void *data;
};

static SEXP run(void *data) {
  struct call *call = data;
  call->body(call->data);
  return R_NilValue;
}

static void leave(void *landing, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf *) landing, 1);
}

void fairdraw_guard(void (*body)(void *), void *data) {
  struct call call = {body, data};
  jmp_buf landing;
  if (setjmp(landing) == 0) R_UnwindProtect(run, &call, leave, &landing, pending);
}

static SEXP ignore(SEXP condition, void *data) {
  return R_NilValue;
}

static void run_quietly(void *call) {
  R_tryCatchError(run, call, ignore, NULL);
}

/* Ends any jump here. An error is not printed, and the caller's handlers do not see it. */
void fairdraw_attempt(void (*body)(void *), void *data) {
  struct call call = {body, data};
  R_ToplevelExec(run_quietly, &call);
}

void fairdraw_resume(void) {
  R_ContinueUnwind(pending);
}

/* Raises a fairdraw_error with base R alone, since the namespace may have been unloaded. */
void fairdraw_stop(const char *message) {
  SEXP stop = PROTECT(R_ParseEvalString(
    "function(message) stop(errorCondition(message, class = 'fairdraw_error'))", R_BaseEnv));
  SEXP text = PROTECT(Rf_mkString(message));
  Rf_eval(PROTECT(Rf_lang2(stop, text)), R_BaseEnv);
  UNPROTECT(3);
}
