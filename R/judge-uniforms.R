#' Test that numbers are independent and uniform
#'
#' Six classical tests of a generator's output. The numbers can come from any software.
#'
#' | `method` | what it looks at | options |
#' | --- | --- | --- |
#' | `"ks"` | the Kolmogorov-Smirnov distance from the uniform | |
#' | `"chisq"` | counts of tuples in a grid, by Pearson's test | `bins`, `dimension = 1` |
#' | `"range"` | the largest of those counts less the smallest | `bins`, `dimension = 1` |
#' | `"gap"` | the waits between visits to an interval | `lower = 0`, `upper = 0.5` |
#' | `"order"` | how often each ordering of a tuple occurs | `dimension = 3` |
#' | `"serial"` | the correlation between numbers `lag` apart | `lag = 1` |
#'
#' Tuples are `dimension` successive numbers and do not overlap; any left over are ignored. `bins`
#' is the number of divisions on each axis. By default it is the most, up to 100, that leaves each
#' cell expecting 20 tuples. A grid may have up to 10^7 cells.
#'
#' The gap test also looks at the longest gap, the unfinished last one included. Its P-value is at
#' most 1,000 times the chance of one so long, which raises its size by at most a thousandth part.
#'
#' A test warns when the data are too few for its approximation, and refuses when they are far too
#' few. Passing does not show that a generator is good: each test sees only one kind of fault.
#'
#' @param u Numbers from 0 to 1, in the order in which they were drawn.
#' @param method The test.
#' @param ... The method's options, by name.
#' @return An object of class `htest`.
#' @references Knuth, D. E. (1997). *The Art of Computer Programming*, volume 2, section 3.3.2.
#' @family tests of samplers
#' @export
#' @examples
#' randu <- random_uniform(1e5, rng_classic("randu", 1))
#' test_uniforms(randu, "chisq")
#' test_uniforms(randu, "chisq", dimension = 3)
test_uniforms <- function(u, method = c("ks", "chisq", "range", "gap", "order", "serial"), ...) {
  name <- label(substitute(u))
  if (missing(u) || !is.numeric(u) || length(u) == 0L) {
    reject("u", u, "a vector of numbers from 0 to 1")
  }
  u <- integer64_as_double(u)
  outside <- match(TRUE, is.na(u) | u < 0 | u > 1)
  if (!is.na(outside)) {
    reject(paste0("u[", digits(outside), "]"), u[[outside]], "from 0 to 1")
  }
  tests <- list(
    ks = uniforms_ks, chisq = uniforms_chisq, range = uniforms_range, gap = uniforms_gap,
    order = uniforms_order, serial = uniforms_serial
  )
  method <- as_choice(method, "method", names(tests))
  run_test(tests[[method]], list(u = as.double(u)), list(...), name)
}

uniforms_ks <- function(u) {
  if (length(u) < 5L) {
    warn(digits(length(u)), " numbers are too few for the test to find much.")
  }
  # It warns of ties, but a long run of a 32-bit generator always has some.
  result <- suppressWarnings(stats::ks.test(u, "punif"))
  c(result[c("statistic", "p.value")], method = "Kolmogorov-Smirnov test of uniformity")
}

# One tuple a column.
tuples <- function(u, dimension) {
  matrix(u[seq_len(length(u) - length(u) %% dimension)], dimension)
}

grid_counts <- function(u, bins, dimension) {
  points <- tuples(u, as_whole(dimension, "dimension", 1, 20))
  if (is.null(bins)) {
    bins <- max(2, min(100, floor(min(max_cells, ncol(points) / 20)^(1 / dimension) + 1e-9)))
  }
  bins <- as_whole(bins, "bins", 2)
  check_cells(bins^dimension, "Lower `bins` or `dimension`.")
  places <- pmin(floor(points * bins), bins - 1)
  tabulate(1 + colSums(places * bins^(seq_len(dimension) - 1)), bins^dimension)
}

grid_title <- function(test, dimension) {
  paste(test, "test of uniformity in", digits(dimension), "dimension(s)")
}

uniforms_chisq <- function(u, bins = NULL, dimension = 1) {
  counts <- grid_counts(u, bins, dimension)
  pearson(counts, 1 / length(counts), "points", grid_title("Chi-squared", dimension))
}

uniforms_range <- function(u, bins = NULL, dimension = 1) {
  counts <- grid_counts(u, bins, dimension)
  count_range(counts, "points", grid_title("Range", dimension))
}

uniforms_gap <- function(u, lower = 0, upper = 0.5) {
  ends <- c(lower, upper)
  if (!is.numeric(ends) || length(ends) != 2L || !isTRUE(!is.unsorted(c(0, ends, 1)))) {
    abort("`lower` and `upper` must be single numbers, with 0 <= lower < upper <= 1.")
  }
  p <- as_rate(upper - lower, "upper - lower")
  visits <- which(u >= lower & u < upper)
  gaps <- diff(c(0, visits)) - 1
  # Gaps are geometric. Short ones are pooled in classes of `width`, and the long ones in one class.
  width <- ceiling(0.1 / p)
  longer <- (1 - p)^width
  last <- max(1, sum(length(gaps) * longer^(0:199) * min(longer, 1 - longer) >= 5))
  chances <- c(longer^(seq_len(last) - 1) * (1 - longer), longer^last)
  title <- paste0("Gap test for the interval [", digits(lower), ", ", digits(upper), ")")
  counts <- tabulate(pmin(gaps %/% width, last) + 1, last + 1)
  result <- pearson(counts, chances, "visits to the interval", title)
  # The classes see no more in an enormous gap than in a long one, and nothing of the last gap,
  # which has no end. A gap starts at the beginning or after a visit, which bounds its chance.
  longest <- max(gaps, length(u) - max(0, visits))
  extreme <- 1000 * (1 + length(u) * p) * exp(longest * log1p(-p))
  if (extreme < result$p.value) {
    result$p.value <- extreme
    result$method <- paste0(title, ", decided by a gap of ", digits(longest))
  }
  result
}

uniforms_order <- function(u, dimension = 3) {
  points <- tuples(u, as_whole(dimension, "dimension", 2, 10))
  # How many earlier numbers exceed each one gives the ordering a number in the factorial base.
  code <- 1
  for (i in 2:dimension) {
    above <- points[seq_len(i - 1L), , drop = FALSE] > rep(points[i, ], each = i - 1L)
    code <- code + colSums(above) * factorial(i - 1L)
  }
  title <- paste("Test of the orderings of", digits(dimension), "successive numbers")
  pearson(tabulate(code, factorial(dimension)), 1 / factorial(dimension), "tuples", title)
}

uniforms_serial <- function(u, lag = 1) {
  pairs <- max(0, length(u) - as_whole(lag, "lag", 1))
  check_normal(pairs, "pairs")
  r <- suppressWarnings(stats::cor(u[seq_len(pairs)], u[lag + seq_len(pairs)]))
  if (is.na(r)) {
    abort("`u` is constant, so it has no correlation, and is not random.")
  }
  normal_test((r + 1 / pairs) * sqrt(pairs), r, paste("Serial correlation at lag", digits(lag)))
}
