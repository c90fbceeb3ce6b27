/* Allocates results for rust/src/vectors.rs. */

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
};

static SEXP allocate(void *data) {
  struct request *request = data;
  return Rf_allocVector(request->type, request->length);
}

static SEXP refuse(SEXP condition, void *data) {
  return R_NilValue;
}

/* Says that all of this memory is about to be written. Fresh memory arrives one fault a page, which
   costs more than the draws that fill it. On Linux, ask for huge pages where they fit, and for the
   small pages at either end in one go. This is only advice, so a refusal does not matter. */
void fairdraw_expect_writes(void *data, size_t bytes) {
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
  const uintptr_t small = 1 << 12, huge = 1 << 21;
  uintptr_t start = ((uintptr_t) data + small - 1) & -small;
  uintptr_t end = ((uintptr_t) data + bytes) & -small;
  uintptr_t inner_start = (start + huge - 1) & -huge, inner_end = end & -huge;
  if (bytes < 8 * small) return;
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
  struct request request = {type, length};
  if (length < LARGE) return allocate(&request);
  return R_tryCatchError(allocate, &request, refuse, NULL);
}
