#' Judge a linear congruential generator by its constants
#'
#' `has_full_period()` applies the Hull-Dobell theorem: `x <- (a * x + c) %% m` visits all `m`
#' states just when `c` and `m` share no factor, every prime factor of `m` divides `a - 1`, and 4
#' divides `a - 1` if it divides `m`. So it is `FALSE` whenever `c` is 0. Contrary to the papers, a
#' power of two can give a full period, when `c` is odd.
#'
#' `spectral_test()` finds the most widely spaced family of parallel planes that holds all tuples of
#' successive uniforms. The search is exact. When `c` is 0 and `m` is a power of two, the generator
#' visits at most a quarter of the states, and tables such as Knuth's give the result for `m / 4`.
#'
#' @inheritParams rng_classic
#' @param dimension The lengths of the tuples, from 2 to 6.
#' @return `has_full_period()` gives `TRUE` or `FALSE` for each set of constants, which are
#'   recycled. `spectral_test()` gives a data frame with a row for each dimension:
#' * `squared_length`: that of the shortest vector normal to such planes. Larger is better. It is
#'   rounded if it is above 2^53.
#' * `spacing`: the distance between the planes, `1 / sqrt(squared_length)`.
#' * `merit`: Knuth's figure of merit. Below 0.1 is a failure.
#' * `vector`: that shortest vector.
#' @references Hull, T. E. and Dobell, A. R. (1962). Random number generators. *SIAM Review* 4,
#'   230-254.
#'
#'   Knuth, D. E. (1997). *The Art of Computer Programming*, volume 2, section 3.3.4.
#' @export
#' @examples
#' has_full_period(69069, 0:1, 2^32)
#' spectral_test(65539, 2^31, 2:4) # RANDU
spectral_test <- function(a, m, dimension) {
  m <- as_natural(m, "m")
  constants <- paste(as_natural(a, "a"), 0L, m, sep = ",")
  dimension <- as_wholes(dimension, "dimension", 2, 6)
  vectors <- lapply(dimension, function(d) checked(rs_shortest_vector(constants, d)))
  squared <- vapply(vectors, function(v) sum(v^2), 1)
  data.frame(
    dimension = dimension,
    squared_length = squared,
    spacing = 1 / sqrt(squared),
    merit = (pi * squared)^(dimension / 2) / gamma(dimension / 2 + 1) / as.double(m),
    vector = vapply(vectors, function(v) toString(digits(v)), "")
  )
}

#' @rdname spectral_test
#' @export
has_full_period <- function(a, c, m) {
  constants <- recycle(a = as_naturals(a, "a"), c = as_naturals(c, "c"), m = as_naturals(m, "m"))
  constants <- paste(constants$a, constants$c, constants$m, sep = ",")
  vapply(constants, function(x) checked(rs_has_full_period(x)), NA, USE.NAMES = FALSE)
}
