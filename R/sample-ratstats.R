#' Replay a health-care audit's sample
#'
#' Gives the draws of the single-stage sampler in RAT-STATS 2010, the audit software of the US
#' health department's Inspector General, so that either side of an audit can redo a sample. It has
#' been checked against two worked examples in that version's manuals, and not against the program
#' itself, its other samplers or its other versions.
#'
#' Do not use it for a new sample. RAT-STATS reduces its seed to 16 bits, so there are at most
#' 65,536 samples of any size, and in a large population many units are in none of them. See
#' `vignette("pigeonholes")`. Seeds that agree in their first six digits often give the same sample.
#'
#' For spares, add their number to `size`: they are the last drawn. Both examples number their units
#' from 1. For units from `a` to `b`, try `a - 1 + sample_ratstats(b - a + 1, size, seed)`.
#'
#' @param n The number of units, up to 2^31 - 1.
#' @param size How many to draw, without replacement.
#' @param seed The seed number that RAT-STATS reports, as a number or as text.
#' @param ... Must be empty. There is no `rng` here: give `seed`.
#' @return The units as integers, in the order of selection. RAT-STATS also lists them sorted.
#' @seealso [sample_rivest()] for election audits.
#' @export
#' @examples
#' sample_ratstats(1000, 14, 48863.78)
sample_ratstats <- function(n, size, seed, ...) {
  check_no_rng(list(...))
  n <- as_whole(n, "n", 0, .Machine$integer.max)
  size <- as_whole(size, "size", 0, .Machine$integer.max)
  if (size > n) {
    abort("`size` is ", digits(size), ", but `n` is ", digits(n), " and no unit is drawn twice.")
  }
  number <- if (!missing(seed)) if (is_string(seed)) parse_number(seed) else seed
  number <- integer64_as_double(number)
  if (!is.numeric(number) || !isTRUE(is.finite(number))) {
    reject("seed", seed, "a single number, such as 48863.78")
  }
  checked(rs_sample_ratstats(n, size, as.double(number)))
}
