/* Loops over fairdraw.h and over R's own C interface, for races-interface.R. Each loop of single
   draws gives their sum, so that none can be left out. */

#include <R_ext/Random.h>
#include <fairdraw.h>

static fairdraw_stream *stream;

SEXP open_stream(void) {
  if (fairdraw_init() || fairdraw_try_open("aes", "1", 0, &stream)) Rf_error("No stream.");
  return R_NilValue;
}

SEXP our_integers(SEXP count, SEXP bound) {
  fairdraw_stream *s = stream;
  uint64_t m = (uint64_t) Rf_asReal(bound), sum = 0;
  for (int left = Rf_asInteger(count); left > 0; left--) sum += fairdraw_below(s, m);
  return Rf_ScalarReal((double) sum);
}

SEXP r_integers(SEXP count, SEXP bound) {
  double m = Rf_asReal(bound), sum = 0;
  GetRNGstate();
  for (int left = Rf_asInteger(count); left > 0; left--) sum += R_unif_index(m);
  PutRNGstate();
  return Rf_ScalarReal(sum);
}

SEXP our_normals(SEXP count) {
  fairdraw_stream *s = stream;
  double sum = 0;
  for (int left = Rf_asInteger(count); left > 0; left--) sum += fairdraw_normal(s);
  return Rf_ScalarReal(sum);
}

SEXP bulk_sample(SEXP n, SEXP size, SEXP replace) {
  SEXP out = PROTECT(Rf_allocVector(INTSXP, Rf_asInteger(size)));
  if (fairdraw_sample(stream, Rf_asInteger(n), Rf_asLogical(replace), INTEGER(out), XLENGTH(out))) {
    Rf_error("No sample.");
  }
  UNPROTECT(1);
  return out;
}

SEXP bulk_normals(SEXP count) {
  SEXP out = PROTECT(Rf_allocVector(REALSXP, Rf_asInteger(count)));
  if (fairdraw_fill_normal(stream, 0, 1, REAL(out), XLENGTH(out))) Rf_error("No normals.");
  UNPROTECT(1);
  return out;
}

/* No two draws in a row are of one kind, so none can be made ahead. */
SEXP our_falling(SEXP count) {
  fairdraw_stream *s = stream;
  uint64_t sum = 0;
  for (int left = Rf_asInteger(count); left > 0; left--) sum += fairdraw_below(s, left);
  return Rf_ScalarReal((double) sum);
}

SEXP r_falling(SEXP count) {
  double sum = 0;
  GetRNGstate();
  for (int left = Rf_asInteger(count); left > 0; left--) sum += R_unif_index(left);
  PutRNGstate();
  return Rf_ScalarReal(sum);
}
