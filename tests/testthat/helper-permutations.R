p_by_listing <- function(...) permutation_test(..., exact = TRUE)$p.value

expect_told <- function(code, pattern) {
  testthat::expect_warning({{ code }}, pattern, class = "fairdraw_warning")
}

mean_gap <- function(x, y) mean(x) - mean(y)

median_gap <- function(x, y) median(x) - median(y)

# Every way to put as many units of each stratum first as `first` does, with that one at the start.
all_groupings <- function(first, strata = rep(1, length(first))) {
  all <- as.matrix(expand.grid(rep(list(c(FALSE, TRUE)), length(first))))
  fits <- apply(all, 1, function(row) all(rowsum(row - first, strata) == 0) && any(row != first))
  unname(rbind(first, all[fits, ]))
}

# The share of `values` as extreme as the first.
share_extreme <- function(values, side = "absolute") {
  tails <- c(less = mean(values <= values[1] + 1e-9), greater = mean(values >= values[1] - 1e-9))
  switch(side,
    absolute = mean(abs(values) >= abs(values[1]) - 1e-9),
    double = min(1, 2 * tails),
    tails[[side]]
  )
}

# The difference of two groups' means within strata, by least squares.
fitted_gap <- function(y, first, strata) {
  stats::lm.fit(cbind(first, outer(strata, unique(strata), "==")) + 0, y)$coefficients[[1]]
}
