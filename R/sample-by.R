#' Draw a sample by a named algorithm
#'
#' Draws `size` of `n` items without replacement, by any of the algorithms that Ottoboni and Stark
#' discuss. It is for study and for replaying other software. For your own draws, use
#' [sample_unbiased()].
#'
#' With `k` for `size`:
#'
#' | `method` | time | draws used | random order | exact |
#' | --- | --- | --- | --- | --- |
#' | `"indices"` | k | k integers | yes | yes |
#' | `"fisher-yates"` | k | k integers | yes | yes |
#' | `"floyd"` | k | k integers | no | yes |
#' | `"reservoir-r"` | n | n - k integers | no | yes |
#' | `"reservoir-z"` | k (1 + log(n/k)) | about 3 k log(n/k), two thirds uniforms | no | no |
#' | `"sequential"` | n | up to n integers | no: sorted | yes |
#' | `"pikk"` | n log k at most | n uniforms | yes | no |
#'
#' "Exact" means that every subset is equally likely, given fair bits and `integers = "mask"`.
#' `"reservoir-z"` and `"pikk"` are not, because they use floating point. All need memory in
#' proportion to k. The three that visit every item are limited to 10^10 items.
#'
#' `"indices"` is the method of `sample_unbiased()`. `"floyd"` is Cormen's recursion, run as a loop.
#' The reservoirs are Waterman's Algorithm R and Vitter's Algorithm Z. `"sequential"` is due to Fan,
#' Muller and Rezucha. `"pikk"` permutes the indices by sorting uniforms, and keeps k.
#'
#' @inheritParams sample_unbiased
#' @param size How many items to draw.
#' @param method The algorithm.
#' @param times `NULL` for one sample, or how many to draw.
#' @param integers `"mask"` for mask-and-reject. `"floor"` makes each integer below `m` as
#'   `floor(m * u)` from one of the generator's uniforms, which is biased. The bias is small on the
#'   52 bits of the cryptographic generators; use [rng_classic()] to see it on 32.
#' @param rng As in [sample_unbiased()]. A generator from [rng_classic()] is accepted too.
#' @return A vector of `size` items from 1 to `n`. With `times`, a matrix with one sample a column.
#' @export
#' @examples
#' sample_by(30, 7, "floyd", rng = "methods")
#' sample_by(1e12, 3, "reservoir-z", times = 2, rng = "methods")
sample_by <- function(n, size, method, times = NULL, integers = c("mask", "floor"), rng = NULL) {
  n <- as_count(n, "n")
  shape <- if (is.null(times)) c(as_count(size, "size"), 1) else matrix_shape(size, times)
  method <- as_choice(method, "method", names(visits_every_item))
  floored <- as_choice(integers, "integers", c("mask", "floor")) == "floor"
  if (shape[1L] > n) {
    check_oversample(n, shape[1L], FALSE, remedy = "")
  }
  if (visits_every_item[[method]] && n > 1e10) {
    abort(
      "The method \"", method, "\" visits every item, so `n` is limited to 10^10, not ", digits(n),
      ". Use \"indices\", \"floyd\" or \"reservoir-z\"."
    )
  }
  samples <- checked(rs_sample_by(n, shape[1L], shape[2L], method, floored, as_rng(rng)))
  if (!is.null(times)) {
    dim(samples) <- shape
  }
  samples
}

visits_every_item <- c(
  "indices" = FALSE, "fisher-yates" = FALSE, "floyd" = FALSE, "reservoir-r" = TRUE,
  "reservoir-z" = FALSE, "sequential" = TRUE, "pikk" = TRUE
)
