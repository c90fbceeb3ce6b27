#' @description
#' Random sampling that is exactly unbiased, given fair bits, and that anyone can redo from the
#' seed. Start with [sample_unbiased()], or with `vignette("fairdraw")`, which says which function
#' does which job. `vignette("checking")` specifies every draw.
#'
#' @section Promises:
#' A seed gives the same draws on every platform and in every later release. Saved generators,
#' reservoirs and states of the hook open in every later release.
#'
#' Bad input raises an error of class `fairdraw_error`. Neither an error nor an interrupt moves the
#' generator. Warnings have the class `fairdraw_warning`.
#'
#' @section Settings:
#' * The option `fairdraw.progress` is the number of seconds after which [sample_lines()] and
#'   [permutation_test()] show their progress. The default is 1 in interactive use and `Inf`
#'   otherwise.
#' * The environment variable `FAIRDRAW_KERNEL`, if set before the first draw, picks the
#'   instructions for bulk draws: `avx512`, `avx2` or `portable`. The default is the fastest that
#'   the processor has. The draws are the same with all.
#'
#' @references
#' Ottoboni, K. and Stark, P. B. (2018). Random problems with R. \doi{10.48550/arXiv.1809.06520}
#'
#' Stark, P. B. and Ottoboni, K. (2018). Random sampling: practice makes imperfect.
#' \doi{10.48550/arXiv.1810.10985}
#' @examples
#' sample_unbiased(100, 5, rng = "my seed")
"_PACKAGE"
