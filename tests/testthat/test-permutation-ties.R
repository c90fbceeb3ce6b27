# Whole numbers, so that the reference is exact. Each is shown as a decimal with an offset.
random_case <- function(rng) {
  sizes <- random_integers(2, 3, 5, rng)
  whole <- random_integers(sum(sizes), 0, sample_items(c(4, 12, 300), 1, rng = rng), rng)
  outliers <- sample_int_unbiased(sum(sizes), random_integers(1, 0, 2, rng), rng = rng)
  whole[outliers] <- sample_items(c(-1e9, 1e6, 1e9), length(outliers), TRUE, rng = rng)
  offset <- sample_items(c(0, 0, 1e3, 2e7, 1e9), 1, rng = rng)
  shown <- offset + whole / 10^random_integers(1, 0, 3, rng)
  list(whole = as.double(whole), first = seq_len(sizes[1]), shown = shown, offset = offset)
}

hits_among <- function(all, side) {
  switch(
    side, less = sum(all <= all[1]), greater = sum(all >= all[1]), sum(abs(all) >= abs(all[1]))
  )
}

regrouped <- function(case, statistic) {
  splits <- combn(length(case$whole), length(case$first), simplify = FALSE)
  do.call(c, lapply(splits, function(i) statistic(case$whole[i], case$whole[-i])))
}

test_that("two samples tie just as their whole numbers do", {
  gap <- function(x, y) length(y) * sum(x) - length(x) * sum(y)
  rank_sum <- function(x, y) sum(rank(c(x, y))[seq_along(x)])
  statistics <- list(
    list(whole = gap), list(whole = gap, shown = function(x, y) mean(x) - mean(y)),
    list(whole = function(x, y) median(x) - median(y)),
    list(whole = function(x, y) sum(x), shown = function(x, y) mean(x)),
    list(whole = rank_sum, shown = function(x, y) rank_sum(x, y) / 7)
  )
  statistics[[3]]$shown <- statistics[[3]]$whole
  rng <- rng_new("ties")
  for (i in 1:60) {
    case <- random_case(rng)
    for (j in seq_along(statistics)) {
      side <- sample_items(c("less", "greater", if (j <= 3) "two.sided"), 1, rng = rng)
      call <- c(list(case$shown[case$first], case$shown[-case$first]), statistics[[j]]$shown)
      result <- suppressWarnings(
        do.call(permutation_test, c(call, exact = TRUE, alternative = side))
      )
      expected <- hits_among(regrouped(case, statistics[[j]]$whole), side)
      expect_equal(result$hits, expected, label = paste("case", i, "statistic", j))
    }
  }
})

test_that("so does a heavy-tailed ratio of variances", {
  skip_if_not_installed("gmp")
  spread <- function(x) length(x) * sum(gmp::as.bigq(x)^2) - sum(gmp::as.bigq(x))^2
  rng <- rng_new("ratios")
  for (i in 1:25) {
    whole <- c(sample_int_unbiased(12, 7, rng = rng), sample_items(c(40, 1e4, 1e6), 1, rng = rng))
    case <- list(whole = sample_items(whole, rng = rng), first = 1:4)
    shown <- case$whole / 10 + sample_items(c(0, 1e3, 1e7), 1, rng = rng)
    result <- permutation_test(
      shown[1:4], shown[5:8], function(x, y) var(x) / var(y), alternative = "less", exact = TRUE
    )
    expect_equal(
      result$hits, hits_among(regrouped(case, function(x, y) spread(x) / spread(y)), "less")
    )
  }
})

test_that("pairs tie just as their whole differences do", {
  signed_ranks <- function(d) sum(sign(d) * rank(abs(d)))
  signs <- as.matrix(expand.grid(rep(list(c(1, -1)), 7)))
  rng <- rng_new("pairs")
  for (offset in rep(c(0, 1e3, 1e9), 6)) {
    base <- random_integers(7, 0, 9999, rng)
    d <- random_integers(7, -2, 4, rng)
    hits <- function(...) {
      permutation_test(
        offset + (base + d + 3) / 100, offset + base / 100, ..., mu = 0.03, paired = TRUE,
        exact = TRUE
      )$hits
    }
    expect_equal(hits(), hits_among(signs %*% d, "both"))
    expect_equal(hits(function(x, y) mean(x) - mean(y)), hits_among(signs %*% d, "both"))
    expect_equal(
      hits(signed_ranks), hits_among(apply(signs, 1, function(s) signed_ranks(s * d)), "both")
    )
  }
  # Differences that the user has taken are still on their grid.
  d <- c(1000.1, 2000.2, 1500.3, 1200.4, 900.7, 1800.9) -
    c(1000, 2000.1, 1500.2, 1200.5, 900.6, 1800.8)
  expect_identical(permutation_test(d, exact = TRUE, alternative = "greater")$p.value, 7 / 64)
  expect_identical(
    permutation_test(d, NULL, mean, exact = TRUE, alternative = "greater")$p.value, 7 / 64
  )
})

test_that("numbers on no decimal grid tie too, at any scale", {
  case <- list(whole = c(1, 2, 7, 3, 6, 3, 1, 4, 0, 2), first = 1:5)
  expected <- hits_among(regrouped(case, function(x, y) sum(x) - sum(y)), "both")
  for (shown in with(case, list(whole / 3, 1e6 + whole * pi, whole * 1e-300, whole * 1e300))) {
    for (statistic in list(NULL, function(x, y) mean(x) - mean(y))) {
      expect_equal(
        do.call(permutation_test, c(list(shown[1:5], shown[6:10]), statistic, exact = TRUE))$hits,
        expected
      )
    }
  }
})

test_that("several groups and association tie just as their whole numbers do", {
  orders <- as.matrix(expand.grid(rep(list(1:6), 6)))
  orders <- rbind(1:6, orders[apply(orders, 1, anyDuplicated) == 0, ])
  share <- function(all) (hits_among(all, "both") - 1) / 720
  rng <- rng_new("more")
  for (offset in rep(c(0, 1e9), 5)) {
    y <- random_integers(6, 0, 5, rng)
    x <- c(0, 1, random_integers(4, 0, 3, rng))
    group <- rep(c("a", "b", "c"), 2)
    shown <- data.frame(y = offset + y / 10, x = offset + x / 100, group)
    products <- apply(orders, 1, function(i) 6 * sum(y[i] * x) - sum(y) * sum(x))
    expect_equal(permutation_test(y ~ x, shown, exact = TRUE)$p.value, share(products))
    expect_equal(permutation_test(y ~ x, shown, cov, exact = TRUE)$p.value, share(products))
    squares <- apply(orders, 1, function(i) sum(rowsum(y[i], group)^2))
    expect_equal(permutation_test(y ~ group, shown, exact = TRUE)$p.value, share(squares))
  }
})

test_that("dates, times, durations and integer64 give the P-value of their numbers", {
  x <- c(40, 80, 120, 160, 4000)
  y <- c(240, 280, 320, 3600, 40)
  gap <- function(x, y) mean(x) - mean(y)
  hits <- function(x, y, ...) permutation_test(x, y, ..., times = 300, rng = 1)$hits
  noon <- as.POSIXct("2024-01-01 12:00", tz = "UTC")
  samples <- list(
    list(noon + x, noon + y), list(as.POSIXlt(noon + x), noon + y),
    list(as.Date(noon) + x, as.Date(noon) + y),
    list(as.difftime(x * 60, units = "secs"), as.difftime(y, units = "mins"))
  )
  if (requireNamespace("bit64", quietly = TRUE)) {
    samples <- c(samples, list(lapply(list(x, y), bit64::as.integer64)))
  }
  for (sample in samples) {
    expect_identical(hits(sample[[1]], sample[[2]]), hits(x, y))
    expect_identical(hits(sample[[1]], sample[[2]], gap), hits(x, y))
    expect_identical(
      hits(sample[[1]], sample[[2]], function(x, y) as.numeric(gap(x, y))), hits(x, y)
    )
    expect_identical(hits(sample[[1]], sample[[2]], paired = TRUE), hits(x - y, NULL))
  }
  minute <- as.difftime(1, units = "mins")
  expect_identical(hits(noon + x, noon + y, mu = minute), hits(x - 60, y))
})
