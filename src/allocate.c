/* Allocates results for rust/src/r/vectors.rs. */

#ifdef __linux__
#define _DEFAULT_SOURCE
#include <stdint.h>
#include <sys/mman.h>
#endif

#include <Rinternals.h>

/* Catching an error costs microseconds, so it is kept for requests that might fail. */
#define LARGE (1 << 20)

struct request {
  SEXPTYPE type;
  R_xlen_t length;
  SEXP holder;
};

/* The vector does not go back through R's tryCatch(). That would leave it marked as shared, and the
   first change to it would copy it. */
static SEXP allocate(void *data) {
  struct request *request = data;
  SET_VECTOR_ELT(request->holder, 0, Rf_allocVector(request->type, request->length));
  return R_NilValue;
}

static SEXP refuse(SEXP condition, void *data) {
  return R_NilValue;
}

/* Says that all of this memory is about to be written. Fresh memory arrives one fault a page, which
   costs more than the draws that fill it. On Linux, ask for huge pages where they fit, and for the
   small pages at either end in one go. This is only advice, so a refusal does not matter.
   The C interface calls it on any thread, so it must not call R. */
void fairdraw_expect_writes(void *data, size_t bytes) {
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
  const uintptr_t small = 1 << 12, huge = 1 << 21;
  uintptr_t start = ((uintptr_t) data + small - 1) & -small;
  uintptr_t end = ((uintptr_t) data + bytes) & -small;
  uintptr_t inner_start = (start + huge - 1) & -huge, inner_end = end & -huge;
  if (bytes < 32 * small) return;
  /* On memory that is being reused, the advice only costs time. A heap grows at its end. */
  unsigned char resident;
  if (mincore((void *) (end - small), small, &resident) == 0 && (resident & 1)) return;
  if (inner_start < inner_end) {
    madvise((void *) inner_start, inner_end - inner_start, MADV_HUGEPAGE);
    madvise((void *) start, inner_start - start, MADV_POPULATE_WRITE);
    start = inner_end;
  }
  madvise((void *) start, end - start, MADV_POPULATE_WRITE);
#endif
}

/* An uninitialised vector, or NULL if R has no room for it. */
SEXP fairdraw_allocate(SEXPTYPE type, R_xlen_t length) {
  if (length < LARGE) return Rf_allocVector(type, length);
  struct request request = {type, length, PROTECT(Rf_allocVector(VECSXP, 1))};
  R_tryCatchError(allocate, &request, refuse, NULL);
  SEXP vector = VECTOR_ELT(request.holder, 0);
  SET_VECTOR_ELT(request.holder, 0, R_NilValue);
  UNPROTECT(1);
  return vector;
}

/* Whether changing this object in place could show anywhere else. R offers only a macro. */
int fairdraw_is_shared(SEXP object) {
  return MAYBE_SHARED(object);
}
