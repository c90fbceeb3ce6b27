sides <- list(
  absolute = list(), double = list(two_sided = "double"), less = list(alternative = "less"),
  greater = list(alternative = "greater")
)

# The interval by brute force. `values(mu)` lists the statistics, the observed one first. They are
# linear in `mu`, so the P-value can change only where two are equal or opposite.
interval_by_listing <- function(values, side, level) {
  a <- values(0)
  b <- a - values(1)
  meetings <- c((a[1] - a) / (b[1] - b), (a[1] + a) / (b[1] + b))
  shifts <- c(-1e4, meetings[which(abs(meetings) < 1e3)], 1e4)
  stands <- vapply(shifts, function(mu) share_extreme(a - mu * b, side) > 1 - level + 1e-12, NA)
  ends <- range(shifts[stands])
  ifelse(abs(ends) == 1e4, ends * Inf, ends)
}

expect_listed_interval <- function(values, ..., own = NULL) {
  for (side in names(sides)) {
    for (level in c(0.75, 0.9, 0.99)) {
      call <- c(list(...), sides[[side]], exact = TRUE, interval = TRUE, conf.level = level)
      expected <- interval_by_listing(values, side, level)
      result <- do.call(permutation_test, call)
      testthat::expect_equal(c(result$effect.int), expected, label = paste(side, level))
      if (level == 0.9 && !is.null(own)) {
        result <- do.call(permutation_test, c(call, statistic = own))
        testthat::expect_equal(c(result$effect.int), expected, tolerance = 1e-6, label = side)
      }
    }
  }
  testthat::expect_equal(result$effect[[1]], values(0)[1])
}

y <- c(3.1, 4.7, 2.2, 5.9, 6.4, 7.7, 5.1, 8.3, 9, 4.7)

test_that("one sample, pairs and their clusters have the interval of enumeration", {
  signs <- as.matrix(expand.grid(rep(list(c(1, -1)), 7)))
  expect_listed_interval(function(mu) signs %*% (y[1:7] - mu) / 7, y[1:7], own = mean)
  d <- y[1:7] - y[10:4]
  expect_listed_interval(
    function(mu) signs %*% (d - mu) / 7, y[1:7], y[10:4], paired = TRUE, mu = 1, own = mean_gap
  )
  cluster <- c(1:7, 2, 2, 5)
  expect_listed_interval(function(mu) signs[, cluster] %*% (y - mu) / 10, y, cluster = cluster)
})

test_that("two groups have the interval of enumeration, in strata and clusters too", {
  for (first in list(1:10 <= 4, 1:10 %% 2 == 1)) {
    for (strata in list(rep(1, 10), c(1, 1, 2, 2, 1, 1, 2, 2, 2, 2))) {
      groupings <- all_groupings(first, strata)
      gaps <- function(mu) apply(groupings, 1, fitted_gap, y = y - mu * first, strata = strata)
      expect_listed_interval(gaps, y ~ !first, strata = strata)
    }
  }
  first <- 1:8 <= 3
  groupings <- all_groupings(first)
  gaps <- function(mu) apply(groupings, 1, fitted_gap, y = y[1:8] - mu * first, strata = rep(1, 8))
  expect_listed_interval(gaps, y[1:3], y[4:8], own = mean_gap)

  cluster <- c(1:8, 1, 1, 4, 6, 6, 6, 7)
  first <- c(1, 0, 1, 0, 1, 1, 0, 0) == 1
  response <- c(y, y[1:5] + 0.5)
  for (strata in list(rep(1, 8), rep(1:2, each = 4))) {
    groupings <- all_groupings(first, strata)[, cluster]
    gaps <- function(mu) {
      apply(groupings, 1, fitted_gap, y = response - mu * first[cluster], strata = strata[cluster])
    }
    expect_listed_interval(
      gaps, response ~ !first[cluster], strata = strata[cluster], cluster = cluster
    )
  }
})

test_that("ranks give the intervals and estimates of wilcox.test()", {
  x <- c(1.1, 3.25, 5.3, 7.47, 9.5, 2.6)
  z <- c(4.7, 8.81, 10.9, 12.33, 6.1)
  ours <- function(...) {
    permutation_test(..., exact = TRUE, interval = TRUE, two_sided = "double", conf.level = 0.9)
  }
  results <- list(
    ours(x, z, function(x, y) sum(rank(c(x, y))[seq_along(x)])),
    ours(x, NULL, function(d) sum(rank(abs(d))[d > 0]))
  )
  for (i in 1:2) {
    theirs <- wilcox.test(x, if (i == 1) z, conf.int = TRUE, conf.level = 0.9)
    expect_equal(c(results[[i]]$effect.int), c(theirs$conf.int))
    expect_equal(results[[i]]$effect[[1]], theirs$estimate[[1]])
  }
})

test_that("the ends are where the test on the same seed starts to reject", {
  for (statistic in list(NULL, median_gap)) {
    for (side in sides) {
      test <- function(...) {
        call <- list(len ~ supp | dose, ToothGrowth, times = 199, conf.level = 0.9, rng = 1, ...)
        do.call(permutation_test, c(call, side, statistic = statistic))
      }
      ends <- test(interval = TRUE)$effect.int
      for (i in which(is.finite(ends))) {
        outwards <- c(-1e-6, 1e-6)[i]
        expect_gt(test(mu = ends[i] - if (is.null(statistic)) 0 else outwards)$p.value, 0.1)
        expect_lte(test(mu = ends[i] + outwards)$p.value, 0.1)
      }
    }
  }
})

test_that("the ends hold over many batches, and with a large offset", {
  test <- function(x, ...) permutation_test(x[1:30], x[31:70], times = 45000, rng = 1, ...)
  ends <- test(precip, interval = TRUE)$effect.int
  p_values <- vapply(c(ends, ends + c(-1e-8, 1e-8)), function(mu) test(precip, mu = mu)$p.value, 1)
  expect_identical(p_values > 0.05, c(TRUE, TRUE, FALSE, FALSE))
  expect_equal(test(precip + 1e9, interval = TRUE)$effect.int, ends)
})

test_that("the interval changes nothing else, and does not depend on `mu`", {
  rngs <- list(rng_new(1), rng_new(1))
  plain <- permutation_test(y[1:4], y[5:10], times = 99, rng = rngs[[1]])
  both <- permutation_test(y[1:4], y[5:10], times = 99, interval = TRUE, rng = rngs[[2]])
  expect_identical(both[names(plain)], unclass(plain))
  expect_identical(setdiff(names(both), names(plain)), c("effect", "effect.int"))
  expect_identical(rng_position(rngs[[1]]), rng_position(rngs[[2]]))
  moved <- permutation_test(y[1:4], y[5:10], times = 99, mu = 2, interval = TRUE, rng = 1)
  expect_identical(moved$effect.int, both$effect.int)
  expect_output(print(both), "95% confidence interval: -")
})

test_that("the interval covers the shift as often as it says", {
  rng <- rng_new("coverage")
  site <- rep(1:3, each = 6)
  school <- rep(1:9, c(1, 2, 3, 1, 2, 3, 1, 2, 3))
  designs <- list(
    function() list(2 + random_normal(10, rng = rng)^3),
    function() list(2 + random_exponential(5, rng = rng), random_exponential(12, rng = rng)),
    function() {
      first <- rep(c(TRUE, FALSE, FALSE), 6)
      list(I(2 * first + site * random_exponential(18, rng = rng)) ~ !first | site)
    },
    function() {
      first <- sample_items(1:9 <= 4, rng = rng)[school]
      list(I(2 * first + school^2 + sin(1:18)) ~ !first, cluster = school)
    }
  )
  for (design in designs) {
    covered <- replicate(250, {
      call <- c(design(), times = 49, conf.level = 0.8, interval = TRUE, rng = rng)
      ends <- do.call(permutation_test, call)$effect.int
      ends[1] <= 2 && 2 <= ends[2]
    })
    expect_gt(binom.test(sum(covered), 250, 0.8)$p.value, 0.005)
  }
})

test_that("too few rearrangements give infinite ends, and say so", {
  result <- permutation_test(y[1:5], exact = TRUE, interval = TRUE)
  expect_identical(c(result$effect.int), c(-Inf, Inf))
  expect_output(print(result), "too few")
  expect_identical(c(permutation_test(y, times = 9, interval = TRUE)$effect.int), c(-Inf, Inf))
})

test_that("a search that was too hasty is made again in full", {
  # The second rearrangement is a hit at both ends, but not from 0.25 to 0.75.
  probe <- function(mu, wanted = TRUE) cbind(c(mu < 0.5, abs(mu - 0.5) > 0.25)[wanted])
  ends <- lapply(0:1, at_shift, probe = probe)
  expect_identical(bisect(probe, all, ends[[1]], ends[[2]], list(fine = 1e-9)), 0.25)
})

test_that("what has no interval is refused", {
  refuses <- function(pattern, ...) {
    expect_refused(permutation_test(..., times = 99, interval = TRUE, rng = 1), pattern)
  }
  refuses("`subset`", weight ~ group, PlantGrowth)
  refuses("two groups", mpg ~ wt, mtcars)
  refuses("`sequential`", y, sequential = TRUE)
  refuses("one finite number", c(y, Inf))
  refuses("one finite number", cbind(y, y), NULL, sum)
  refuses("rises or falls", y[1:4], y[5:10], function(x, y) var(x) / var(y), two_sided = "double")
  refuses("rises or falls", y[1:4], y[5:10], function(x, y) mean_gap(x, y)^2, alternative = "g")
  expect_told(permutation_test(vs ~ factor(am), mtcars, interval = TRUE), "proportions")
  expect_refused(permutation_test(y, conf.int = TRUE), "`interval = TRUE`")
})
