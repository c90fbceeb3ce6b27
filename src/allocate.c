/* Allocates results for rust/src/vectors.rs. */

#include <Rinternals.h>

/* Catching an error costs microseconds, so it is kept for requests that might fail. */
#define LARGE (1 << 20)

struct request {
  SEXPTYPE type;
  R_xlen_t length;
};

static SEXP allocate(void *data) {
  struct request *request = data;
  return Rf_allocVector(request->type, request->length);
}

static SEXP refuse(SEXP condition, void *data) {
  return R_NilValue;
}

/* An uninitialised vector, or NULL if R has no room for it. */
SEXP fairdraw_allocate(SEXPTYPE type, R_xlen_t length) {
  struct request request = {type, length};
  if (length < LARGE) return allocate(&request);
  return R_tryCatchError(allocate, &request, refuse, NULL);
}
