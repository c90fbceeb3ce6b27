# When two values of a statistic count as equal. ?permutation_test states the rule.

# The least power of ten that makes all of `x` whole, but for rounding, or NULL if there is none.
decimal_scale <- function(x) {
  x <- x[is.finite(x)]
  largest <- max(0, abs(x))
  on_grid <- function(scaled) abs(scaled - round(scaled)) <= 1e-9 + 2^-51 * abs(scaled)
  scales <- 10^(0:22)
  # Tiny numbers are not roundings of zero, and a grid finer than the doubles shows nothing.
  scales <- scales[(largest == 0 | largest * scales > 0.5) & largest * scales <= 2^46]
  for (scale in scales[which(on_grid(x[1L] * scales))]) {
    if (all(on_grid(x * scale))) {
      return(scale)
    }
  }
  if (largest <= 2^53 && all(x == trunc(x))) 1
}

# How far rounding may have moved each of `x`, which may have been computed from some `sources`.
uncertainty <- function(x, sources, scale = decimal_scale(x)) {
  if (!is.null(scale)) {
    return(2^-52 * abs(x) + abs(x - round(x * scale) / scale))
  }
  sizes <- lapply(Filter(Negate(is.null), sources), function(source) abs(as.double(unlist(source))))
  2^-52 * Reduce(`+`, sizes[lengths(sizes) == length(x)], abs(x))
}

# Applies `f` to each vector of numbers in some nested lists or data frames.
map_numbers <- function(data, f) {
  if (is.list(data)) {
    data[] <- lapply(data, map_numbers, f)
  } else if (is.numeric(unclass(data)) && !is.factor(data)) {
    data <- `attributes<-`(f(as.double(data)), attributes(data))
  }
  data
}

# A function that gives the tolerance for these values. It measures how `statistic(data)` responds
# only once one of them is close enough to `observed` for that to matter.
lazy_tolerance <- function(observed, data, sources, statistic) {
  errors <- NULL
  coarseness <- 2^-52 * NROW(data[[1L]])
  map_numbers(data, function(x) {
    error <- uncertainty(x, sources)
    error[!is.finite(error)] <- 0
    errors <<- c(errors, error)
    coarseness <<- max(
      coarseness, max(error) / min(diff(sort(unique(x))), max(abs(x), na.rm = TRUE)), na.rm = TRUE
    )
    x
  })
  least <- if (is.finite(observed)) 2^-48 * abs(observed) else 0
  measured <- NULL
  function(values) {
    sizes <- abs(values[is.finite(values)])
    distances <- abs(c(sizes - abs(observed), values[is.finite(values)] - observed))
    if (is.null(measured) &&
      any(distances > least & distances <= 64 * coarseness * max(sizes, least * 2^48))) {
      measured <<- 4 * response(data, errors, statistic)
      if (measured == 0) {
        measured <<- 2^-48 * NROW(data[[1L]]) * stats::quantile(
          sizes, 0.75, names = FALSE, type = 1L
        )
      }
    }
    max(least, measured)
  }
}

# The sum of what the `errors` do to the statistic. Beyond 32 numbers, they are moved in 32 blocks,
# with signs that follow no pattern in the data.
response <- function(data, errors, statistic) {
  magnify <- 2^10
  moved_by <- function(steps) {
    used <- 0L
    moved <- map_numbers(data, function(x) {
      used <<- used + length(x)
      x + steps[used - length(x) + seq_along(x)]
    })
    tryCatch(suppressMessages(statistic(moved)), error = function(e) NA, warning = function(w) NA)
  }
  signs <- 2L * random_integers(length(errors), 0, 1, rng = "ties") - 1L
  block <- seq_along(errors) %% 32L
  changes <- vapply(unique(block), function(b) {
    steps <- magnify * signs * errors * (block == b)
    # Both points lie on one side of any jump at the data themselves.
    abs(moved_by(2 * steps) - moved_by(steps)) * sqrt(sum(block == b))
  }, 1)
  sum(changes[is.finite(changes)]) / magnify
}
