# How permutation_test() rearranges its data. A design has the `observed` statistic, and `draw()`
# gives the statistic for that many random rearrangements.

# `statistic` is NULL for the default, and otherwise wrapped in a list.
permutation_design <- function(x, y, statistic, extra) {
  check_sample(x, "x", numeric = is.null(y) || is.null(statistic))
  if (!is.null(y)) {
    check_sample(y, "y", numeric = is.null(statistic))
    check_same_kind(x, y)
  }
  measure <- as_statistic(statistic, extra, two_samples = !is.null(y))
  design <- if (is.null(y)) sign_flips(x, measure) else regroupings(c(x, y), length(x), measure)
  c(design, size = length(x) + length(y), condition = conditioning(c(x, y)))
}

sign_flips <- function(x, measure) {
  list(
    title = "One-sample permutation test by sign flips",
    observed = measure(x),
    draw = function(times, rng) {
      signs <- matrix(2L * random_integers(length(x) * times, 0, 1, rng) - 1L, length(x))
      vapply(seq_len(times), function(i) measure(x * signs[, i]), 1)
    }
  )
}

regroupings <- function(pooled, n, measure) {
  first <- seq_len(n)
  list(
    title = "Two-sample permutation test",
    observed = measure(pooled[first], pooled[-first]),
    draw = function(times, rng) {
      orders <- sample_many(length(pooled), times = times, rng = rng)
      vapply(seq_len(times), function(i) {
        measure(pooled[orders[first, i]], pooled[orders[-first, i]])
      }, 1)
    }
  )
}

check_sample <- function(x, arg, numeric) {
  if (missing(x) || !is.atomic(x) || any(length(x) == 0L, NCOL(x) > 1L)) {
    reject(arg, x, "a vector of at least one value")
  }
  if (numeric && !any(is.numeric(x), is.logical(x))) {
    reject(arg, x, "numeric, for this test and statistic")
  }
}

check_same_kind <- function(x, y) {
  kinds <- c(record_kind(c(x)), record_kind(c(y)))
  if (kinds[1L] != kinds[2L] && !all(kinds %in% c("logical", "number"))) {
    abort("`x` holds ", kinds[1L], " values and `y` ", kinds[2L], " values. Convert one of them.")
  }
}

as_statistic <- function(statistic, extra, two_samples) {
  if (is.null(statistic)) {
    if (length(extra) > 0L) {
      abort("`...` holds (", toString(names(extra)), "), which is no option. Check the spelling.")
    }
    statistic <- list(if (two_samples) function(x, y) mean(x) - mean(y) else mean)
  }
  statistic <- statistic[[1L]]
  if (!is.function(statistic)) {
    reject("statistic", statistic, "a function")
  }
  with_extra <- function(...) {
    if (two_samples) function(x, y) statistic(x, y, ...) else function(x) statistic(x, ...)
  }
  measure <- do.call(with_extra, extra, quote = TRUE)
  function(...) {
    value <- measure(...)
    if (length(value) != 1L || !is.numeric(unclass(value)) && !is.logical(value) || is.na(value)) {
      abort(
        "`statistic` must give one number for every rearrangement, but gave ", describe(value),
        ". If the data hold NA, remove them."
      )
    }
    as.double(value)
  }
}

# How large the data are beside their spread. Rounding errors in a statistic grow with this.
conditioning <- function(data) {
  data <- if (is.numeric(unclass(data))) as.double(data)
  data <- data[is.finite(data)]
  if (length(unique(data)) < 2L) {
    return(1)
  }
  max(1, 1 / stats::sd(data / max(abs(data))))
}
