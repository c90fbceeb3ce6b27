#' Random bytes, uniforms and integers
#'
#' `random_bytes()` gives the generator's stream as it is. `random_uniform()` turns each 8 bytes
#' into one of 2^52 evenly spaced numbers, never 0 or 1. `random_integers()` draws by
#' mask-and-reject, so every integer in the range is exactly as likely as any other, given fair
#' bits.
#'
#' @inheritSection sample_unbiased With no `rng`
#' @inheritParams sample_unbiased
#' @param n How many values to draw.
#' @param min,max The smallest and largest value, both included. They are whole numbers from -2^53
#'   to 2^53, and the range may hold up to 2^53 values.
#' @return A raw, double or integer vector of length `n`. `random_integers()` gives doubles if a
#'   bound is too large for an R integer.
#' @export
#' @examples
#' rng <- rng_new("dice")
#' random_bytes(4, rng)
#' random_uniform(3, rng)
#' random_integers(10, 1, 6, rng)
#' random_integers(2, -1e15, 1e15, rng)
random_bytes <- function(n, rng = NULL) {
  checked(rs_bytes(as_count(n, "n"), as_rng(rng)))
}

#' @rdname random_bytes
#' @export
random_uniform <- function(n, rng = NULL) {
  drawn <- if (!missing(n)) .Call(quick_uniform, n, rng)
  if (!is.null(drawn)) {
    return(drawn)
  }
  checked(rs_uniform(as_count(n, "n"), as_rng(rng)))
}

#' @rdname random_bytes
#' @export
random_integers <- function(n, min, max, rng = NULL) {
  n <- as_count(n, "n")
  min <- as_whole(min, "min", -2^53)
  max <- as_whole(max, "max", -2^53)
  if (min > max) {
    reject("max", max, paste0("at least `min` (", digits(min), ")"))
  }
  if (max - min >= 2^53) {
    abort(
      "The range from `min` = ", digits(min), " to `max` = ", digits(max),
      " holds more than 2^53 values. Narrow it."
    )
  }
  checked(rs_integers(n, min, max, as_rng(rng)))
}
