#' Sample in proportion to size
#'
#' `sample_pps()` draws exactly `size` different units, and includes unit `i` with probability
#' `size * weights[i] / sum(weights)`. Units whose share reaches 1 are taken with certainty, and the
#' others' shares are rescaled, as often as needed. `inclusion_probabilities()` gives the result.
#'
#' The probabilities are exact for the doubles given, from the smallest to the largest, given fair
#' bits: the draw uses only whole numbers. Time and memory are linear in the number of units.
#'
#' * `"pivotal"` is Deville and Tillé's method, in random order. If two or more places are left
#'   after the certain units, any two units of positive weight can be drawn together.
#' * `"systematic"` takes equally spaced points from a random start, in the order given. That is the
#'   auditor's monetary-unit sample. Many pairs can never be drawn together, so no estimate of the
#'   variance is unbiased.
#'
#' @inheritParams sample_unbiased
#' @param weights Each unit's size: finite, at least zero, and on any scale.
#' @param size How many units to draw. There must be as many positive weights.
#' @param method See the details.
#' @param times `NULL` for one sample, or how many to draw.
#' @return `sample_pps()` gives the units' numbers: the certain ones in order, then the others as
#'   they were chosen. With `times`, it gives a matrix with one sample a column.
#'   `inclusion_probabilities()` gives the double nearest to each unit's probability.
#' @references Deville, J.-C. and Tillé, Y. (1998). Unequal probability sampling without replacement
#'   through a splitting method. *Biometrika* 85, 89-101. \doi{10.1093/biomet/85.1.89}
#' @seealso [sample_frame()] for rows of a table.
#' @export
#' @examples
#' amounts <- c(120, 40, 2500, 310, 75, 660)
#' inclusion_probabilities(amounts, 3)
#' sample_pps(amounts, 3, rng = "invoices")
#'
#' samples <- sample_pps(amounts, 3, times = 10000, rng = "many")
#' tabulate(samples) / 10000
sample_pps <- function(weights, size, method = c("pivotal", "systematic"), times = NULL,
                       rng = NULL) {
  weights <- as_measures(weights)
  shape <- matrix_shape(as_whole(size, "size"), times %||% 1)
  systematic <- as_choice(method, "method", c("pivotal", "systematic")) == "systematic"
  rng <- as_rng(rng)
  atomically(rng, {
    samples <- checked(rs_sample_pps(weights, shape[1L], shape[2L], systematic, rng))
    dim(samples) <- if (!is.null(times)) shape
    samples
  })
}

#' @rdname sample_pps
#' @export
inclusion_probabilities <- function(weights, size) {
  shares <- checked(rs_inclusion_probabilities(as_measures(weights), as_whole(size, "size")))
  stats::setNames(shares, names(weights))
}

as_measures <- function(weights) {
  if (missing(weights) || !is_numbers(weights)) {
    reject("weights", weights, "a vector of numbers")
  }
  if (length(weights) > .Machine$integer.max) {
    abort("`weights` has ", digits(length(weights)), " values, but the limit is 2^31 - 1.")
  }
  check_measures(as_double(weights), "`weights`", "position", credits = TRUE)
}
