// The loops of interface.c, on dqrng's default C++ generator.

#include <Rcpp/Lightest>
#include <dqrng_distribution.h>

RcppExport SEXP dqrng_integers(SEXP count, SEXP bound) {
  auto generator = dqrng::generator<>(1);
  dqrng::random_64bit_generator &rng = *generator;
  const uint64_t m = static_cast<uint64_t>(Rf_asReal(bound));
  uint64_t sum = 0;
  if (m <= UINT32_MAX) {
    for (int left = Rf_asInteger(count); left > 0; left--) sum += rng(static_cast<uint32_t>(m));
  } else {
    for (int left = Rf_asInteger(count); left > 0; left--) sum += rng(m);
  }
  return Rf_ScalarReal(static_cast<double>(sum));
}

RcppExport SEXP dqrng_normals(SEXP count) {
  auto generator = dqrng::generator<>(1);
  dqrng::random_64bit_generator &rng = *generator;
  dqrng::normal_distribution normal(0, 1);
  double sum = 0;
  for (int left = Rf_asInteger(count); left > 0; left--) sum += normal(rng);
  return Rf_ScalarReal(sum);
}

RcppExport SEXP dqrng_falling(SEXP count) {
  auto generator = dqrng::generator<>(1);
  dqrng::random_64bit_generator &rng = *generator;
  uint64_t sum = 0;
  for (uint32_t left = Rf_asInteger(count); left > 0; left--) sum += rng(left);
  return Rf_ScalarReal(static_cast<double>(sum));
}
