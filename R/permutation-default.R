# The default statistics. They are linear in the data, or a quadratic form of such, so the core
# computes them. The moments under rearrangement are those of Strasser and Weber (1999).

default_design <- function(units, layout) {
  data <- as.double(bare_numbers(units$data))
  design <- if (units$design == "signs") {
    signed_sum(totals(scores(data, units$sources), units$cluster), length(data))
  } else {
    moving_sums(data, units, layout$place)
  }
  reported <- if (units$design == "signs") {
    c(T = mean(data))
  } else if (isTRUE(units$by_means)) {
    first <- units$other == levels(units$other)[1L]
    c(T = mean(data[first]) - mean(data[!first]))
  } else {
    design$observed
  }
  list(
    scheme = c(layout$scheme, design$scheme), labels = layout$labels, measure = design$measure,
    observed = unname(design$observed), reported = reported, centred = TRUE,
    tolerance = function(values) design$tolerance
  )
}

moving_sums <- function(data, units, place) {
  moving <- movers(units)
  strata <- moving$strata[place]
  other <- moving$other[place]
  values <- if (is.null(units$cluster)) {
    scores(data, units$sources, place, strata)
  } else {
    totals(scores(data, units$sources, TRUE, units$strata), units$cluster, place)
  }
  if (units$design == "groups") {
    return(quadratic_form(values, as.integer(other), strata))
  }
  two <- units$design == "two"
  if (two) {
    other <- as.integer(other) == 1L
  }
  if (two && !is.null(units$cluster)) {
    cluster_contrast(values, tabulate(units$cluster)[place], other, strata)
  } else {
    weighted_sum(values, scores(other, NULL, TRUE, strata), strata, two, isTRUE(units$by_means))
  }
}

# The effect that goes with a default statistic: the mean, or the least-squares slope within strata.
# For two groups that is the first one's mean less the second's.
mean_effect <- function(units) {
  x <- as.double(bare_numbers(units$x))
  if (units$design == "signs") {
    return(mean(if (is.null(units$y)) x else x - as.double(units$y)))
  }
  other <- if (is.factor(units$other)) 2 - as.integer(units$other) else units$other
  weights <- centred(other, units$strata)
  sum(weights * centred(x, units$strata)) / sum(weights^2)
}

centred <- function(x, strata) {
  if (max(strata) == 1L) {
    return(x - sum(x) / length(x))
  }
  x - (sum_by(x, strata) / tabulate(strata))[strata]
}

# The `values` to sum: `x[place]` in steps of `unit`, and centred within any strata. Each has an
# `error`. Decimals become whole numbers first, so that an offset costs them nothing.
scores <- function(x, sources, place = TRUE, strata = NULL) {
  x <- as.double(x)
  scale <- decimal_scale(x)
  unit <- if (is.null(scale)) 2^floor(log2(max(abs(x)))) else 1 / scale
  values <- if (is.null(scale)) x[place] / unit else round(x[place] * scale)
  error <- if (is.null(scale)) uncertainty(x, sources, scale)[place] / unit else 0
  # The second pass takes out what the first left by rounding.
  for (pass in seq_len(if (is.null(strata)) 0L else 2L)) {
    values <- centred(values, strata)
  }
  # Adding up rounds too.
  list(values = values, unit = unit, error = error + sqrt(length(x)) / 4 * 2^-52 * abs(values))
}

# Scores as the totals of any clusters, in the order of `place`.
totals <- function(x, cluster, place = TRUE) {
  if (!is.null(cluster)) {
    x$values <- sum_by(x$values, cluster)[place]
    x$error <- sum_by(x$error, cluster)[place]
  }
  x
}

sum_by <- function(x, strata) {
  if (max(strata) == 1L) sum(x) else as.vector(rowsum(x, strata))
}

scaled_sum <- function(scheme, sum, error, factor, name) {
  list(
    scheme = scheme, measure = function(sums) sums * factor, tolerance = 4 * error * factor,
    observed = stats::setNames(sum * factor, name)
  )
}

signed_sum <- function(x, rows) {
  scaled_sum(x["values"], sum(x$values), sum(x$error), x$unit / rows, "T")
}

# The difference of the groups' means over rows. How many rows each has depends on its clusters.
cluster_contrast <- function(x, sizes, first, strata) {
  rows <- as.double(sum_by(sizes, strata))
  first_rows <- sum_by(sizes * first, strata)
  weights <- first_rows * (rows - first_rows) / rows
  # No rearrangement gives a stratum of both groups less weight than half its smallest cluster.
  least <- max(1, sum(weights > 0)) * min(sizes) / 2
  scaled_sum(
    list(values = x$values, sizes = sizes, firsts = tabulate(strata[first], max(strata))),
    if (any(weights > 0)) sum(x$values[first]) / sum(weights) else 0, sum(x$error) / least, x$unit,
    "T"
  )
}

# `by_means`, it is the difference of two groups' means. Otherwise it is standardised.
weighted_sum <- function(x, w, strata, two_groups, by_means) {
  variance <- sum(
    sum_by(x$values^2, strata) * sum_by(w$values^2, strata) / pmax(1, tabulate(strata) - 1)
  )
  factor <- if (by_means) x$unit * per_weight(w$values, strata) else variance^-0.5
  if (!by_means && variance == 0) {
    factor <- 0
  }
  error <- sum(x$error * abs(w$values) + w$error * abs(x$values))
  weights <- w$values
  if (two_groups && max(strata) == 1L) {
    # The values sum to zero, so those of the first group are enough.
    weights <- rep(1, sum(weights > 0))
    error <- sum(x$error)
  }
  sum <- sum(x$values[seq_along(weights)] * weights)
  scaled_sum(list(values = x$values, weights = weights), sum, error, factor, "Z")
}

per_weight <- function(weights, strata) {
  if (max(strata) > 1L) 1 / sum(weights^2) else sum(1 / c(sum(weights > 0), sum(weights < 0)))
}

quadratic_form <- function(x, groups, strata) {
  if (max(groups) > 1000L || as.double(max(groups)) * max(strata) > 1e8) {
    abort("The default statistic takes up to 1,000 groups, and 10^8 groups times strata.")
  }
  counts <- matrix(
    tabulate(strata + max(strata) * (groups - 1L), max(strata) * max(groups)), max(strata)
  )
  spread <- sum_by(x$values^2, strata) / pmax(1, rowSums(counts) - 1)
  covariance <- diag(colSums(counts * spread)) - crossprod(counts * sqrt(spread / rowSums(counts)))
  axes <- eigen(covariance, symmetric = TRUE)
  kept <- axes$values > 1e-12 * max(colSums(counts * spread))
  root <- t(axes$vectors[, kept, drop = FALSE]) / sqrt(axes$values[kept])
  measure <- function(sums) colSums((root %*% matrix(sums, max(groups)))^2)
  sums <- sum_by(x$values, groups)
  # What the errors can do to each axis, and so to its square.
  moved <- abs(root) %*% sum_by(x$error + 4 * 2^-52 * abs(x$values), groups)
  list(
    scheme = list(values = x$values, groups = groups), measure = measure,
    observed = c("chi-squared" = measure(sums)),
    tolerance = 4 * sum(moved * (2 * abs(root %*% sums) + 4 * moved))
  )
}
