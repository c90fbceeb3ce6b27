#' Call fairdraw from C and C++
#'
#' The header `fairdraw.h` gives another package's compiled code the same draws as the R functions,
#' on any thread. Put fairdraw in both `LinkingTo` and `Imports`, and include the header. There is
#' nothing to link, and the licence is MIT. The header documents each function: see
#' `system.file("include", "fairdraw.h", package = "fairdraw")`.
#'
#' @section One stream for each task:
#' Call `fairdraw_init()` once on the main thread. Then open a stream for each task, not for each
#' thread, and the results do not depend on the number of threads. A stream belongs to one thread at
#' a time.
#'
#' ```c
#' #include <fairdraw.h>
#'
#' SEXP roll_dice(SEXP seed) {
#'   const char *text = Rf_translateCharUTF8(Rf_asChar(seed));
#'   int status = fairdraw_init();
#'   if (status) Rf_error("%s", fairdraw_message(status));
#'   SEXP totals = PROTECT(Rf_allocVector(INTSXP, 100));
#'   int *total = INTEGER(totals);
#'   #pragma omp parallel for reduction(max: status)
#'   for (int task = 1; task <= 100; task++) {
#'     fairdraw_stream *stream;
#'     int problem = fairdraw_try_open("aes", text, task, &stream);
#'     if (problem) {
#'       status = problem;
#'       continue;
#'     }
#'     total[task - 1] = 0;
#'     for (int i = 0; i < 1000; i++) total[task - 1] += 1 + fairdraw_below(stream, 6);
#'     fairdraw_close(stream);
#'   }
#'   UNPROTECT(1);
#'   if (status) Rf_error("%s", fairdraw_message(status));
#'   return totals;
#' }
#' ```
#'
#' The example at the foot of this page gives the same totals in R. In C a seed is only text, so
#' pass your user's through [rng_seed()] first. That refuses `NA`, and writes `1e5` as `"100000"`.
#'
#' @section Functions:
#' Each name begins with `fairdraw_`, and `s` is a stream.
#'
#' | C | the same in R |
#' | --- | --- |
#' | `open(kind, seed, task)`, `try_open()` | `rng_stream(rng_new(seed, kind), task)` |
#' | `below(s, m)`, `fill_below()` | `random_integers(count, 0, m - 1)` |
#' | `uniform(s)`, `fill_uniform()` | [random_uniform()] |
#' | `normal(s)`, `fill_normal()` | [random_normal()] |
#' | `exponential(s)`, `fill_exponential()` | [random_exponential()] |
#' | `fill_bytes()` | [random_bytes()] |
#' | `sample()`, `sample_large()`, `sample_weighted()` | [sample_int_unbiased()] |
#'
#' Integers below `m` start from 0, but samples number their items from 1, as in R. Opening a stream
#' hashes its seed, so give each task more than a few draws. Single draws are quickest in long runs
#' of one function and one bound. With a bound that keeps changing they take several times as long,
#' so shuffle with `sample()` or `shuffle()` and not with a loop of your own.
#'
#' @section Taking an `rng` argument:
#' `fairdraw_borrow(rng, &s)` opens a stream that carries on from a generator, a seed or `NULL`,
#' just as the `rng` of the R functions does. `fairdraw_give_back(s, rng)` closes it, and moves the
#' generator past what was drawn. Call both on the main thread. If your code fails, call
#' `fairdraw_close()` instead, and the generator stays where it was. The exception is `NULL` with
#' the hook off: R's generator moves as you borrow, since it only supplies a key.
#'
#' Do not draw from a generator in any other way while it is borrowed, as by `unif_rand()` under the
#' hook. That would use the same bytes twice, so giving it back then fails with `FAIRDRAW_MOVED`.
#'
#' @section C++:
#' A `fairdraw::stream` owns a stream, and has the functions above as methods. It never throws.
#' Instead `status()` keeps the first failure.
#'
#' ```cpp
#' #include <Rcpp.h>
#' #include <fairdraw.h>
#'
#' // [[Rcpp::export(rng = false)]]
#' std::vector<double> shuffled(std::vector<double> x, SEXP rng) {
#'   fairdraw_init();
#'   fairdraw::stream stream = fairdraw::stream::borrow(rng);
#'   stream.shuffle(x.begin(), x.end());
#'   if (stream.give_back(rng)) Rcpp::stop(fairdraw_message(stream.status()));
#'   return x;
#' }
#' ```
#'
#' The class is a `UniformRandomBitGenerator`, so the standard library accepts it. But the standard
#' does not fix the algorithms of `std::shuffle` or of its distributions, so **their results differ
#' between compilers**. To get the same everywhere, use these:
#'
#' | in place of | use |
#' | --- | --- |
#' | `std::shuffle` | `shuffle()`, which gives `x[sample_int_unbiased(length(x))]` |
#' | `std::sample` | `sample()` |
#' | `std::uniform_int_distribution` | `below()` |
#' | `std::uniform_real_distribution` | `uniform()` |
#' | `std::normal_distribution` | `normal()`, `fill_normal()` |
#' | `std::exponential_distribution` | `exponential()`, `fill_exponential()` |
#' | `std::discrete_distribution` | `sample_weighted()` |
#'
#' @section Errors:
#' No call jumps or throws, and none checks for an interrupt. A call that fails leaves the stream
#' where it was. `fairdraw_open()` then gives `NULL`, `fairdraw_below()` gives
#' `FAIRDRAW_NO_INTEGER`, and the other single draws give `NaN`. The rest give a status, which is 0
#' for success. `fairdraw_message()` puts one into words.
#'
#' @section Versions:
#' `FAIRDRAW_INTERFACE_VERSION` is 1, and rises when something is added. A package that was built
#' against the header keeps working on every later fairdraw, with the same draws, and need not be
#' built again. On a fairdraw older than its header, `fairdraw_init()` gives `FAIRDRAW_UNAVAILABLE`.
#'
#' The header needs GCC or Clang, and C99 or C++11. It includes `Rinternals.h`. In C++, if that has
#' not been included yet, it first defines `R_NO_REMAP` and `STRICT_R_HEADERS`.
#'
#' @name fairdraw_interface
#' @aliases fairdraw.h
#' @seealso [rng_stream()], `vignette("parallel", package = "fairdraw")`
#' @examples
#' # What roll_dice("a seed") gives.
#' sapply(1:100, function(task) sum(random_integers(1000, 1, 6, rng_stream("a seed", task))))
NULL
