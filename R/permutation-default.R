# The default statistics. They are linear in the data, or a quadratic form of such, so the core
# computes them. The moments under rearrangement are those of Strasser and Weber (1999).

default_design <- function(units, layout) {
  data <- as.double(bare_numbers(units$data))
  design <- if (units$design == "signs") {
    signed_sum(scores(data, units$sources))
  } else {
    strata <- units$strata[layout$place]
    other <- units$other[layout$place]
    values <- scores(data, units$sources, layout$place, strata)
    if (units$design == "groups") {
      quadratic_form(values, as.integer(other), strata)
    } else {
      weights <- scores(
        if (is.factor(other)) as.integer(other) == 1L else other, NULL, TRUE, strata
      )
      weighted_sum(
        values, weights, strata, is.factor(other), if (isTRUE(units$by_means)) tabulate(other)
      )
    }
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
    values <- values - (sum_by(values, strata) / tabulate(strata))[strata]
  }
  # Adding up rounds too.
  list(values = values, unit = unit, error = error + sqrt(length(x)) / 4 * 2^-52 * abs(values))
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

signed_sum <- function(x) {
  scaled_sum(x["values"], sum(x$values), sum(x$error), x$unit / length(x$values), "T")
}

# With the two groups' `sizes`, it is the difference of their means. Otherwise it is standardised.
weighted_sum <- function(x, w, strata, two_groups, sizes) {
  variance <- sum(
    sum_by(x$values^2, strata) * sum_by(w$values^2, strata) / pmax(1, tabulate(strata) - 1)
  )
  factor <- if (!is.null(sizes)) x$unit * sum(1 / sizes) else if (variance > 0) variance^-0.5 else 0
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
