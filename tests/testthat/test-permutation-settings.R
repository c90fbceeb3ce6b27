before <- sleep$extra[1:10]
after <- sleep$extra[11:20]
coded <- data.frame(treat = rep(0:1, each = 6), y = c(1, 3, 2, 5, 4, 2, 7, 9, 6, 8, 10, 7))

test_that("an option that the statistic takes is pointed out, with both remedies", {
  gap <- function(x, y, paired = FALSE, mu = 0, strata = NULL) mean(x) - mean(y)
  # Nine differences have one sign and the tenth is zero.
  p <- expect_silent(p_by_listing(before, after, \(x, y) gap(x, y), paired = TRUE))
  expect_equal(p, 2 / 512)
  unpaired <- function(...) permutation_test(before, after, ..., times = 200, rng = 1)$p.value
  expected <- expect_silent(unpaired(function(x, y) gap(x, y, paired = TRUE)))
  options <- list(paired = TRUE, mu = 2, strata = rep(1:2, 10))
  for (name in names(options)) {
    expect_told(p <- do.call(unpaired, c(gap, options[name])), paste0("ran without `", name, "`"))
    expect_identical(p, expected)
  }
  expect_silent(unpaired(gap))
  centred <- function(x, mu = 0) mean(x) * mu
  expect_told(permutation_test(before, statistic = centred, mu = 2), "`function\\(x\\) f\\(x\\)`")
})

test_that("an argument that the test keeps from the statistic is pointed out", {
  scaled <- function(x, y, times = 1, t = 0) times * mean_gap(x, y)
  expect_told(permutation_test(before, after, scaled, times = 20), "`times` went to the test")
  expect_told(permutation_test(before, after, scaled, t = 20), "`t` went to the test")
  passing <- function(...) permutation_test(...)
  expect_told(passing(before, after, scaled, times = 20), "`times` went to the test")
  expect_silent(permutation_test(before, after, scaled, 20))
})

test_that("the sign of a shift between codes is pointed out, with the remedy", {
  expect_equal(expect_silent(permutation_test(y ~ treat, coded, exact = TRUE))$contrast[[1]], 5)
  expect_told(test <- permutation_test(y ~ treat, coded, exact = TRUE, interval = TRUE), "opposite")
  expect_equal(test$effect[[1]], -5)
  test <- expect_silent(
    permutation_test(y ~ factor(treat, levels = c(1, 0)), coded, exact = TRUE, interval = TRUE)
  )
  expect_equal(test$effect[[1]], 5)
})

test_that("sums of ranks give the estimates of Hodges and Lehmann, with ties too", {
  rank_sum <- function(x, y) sum(rank(c(x, y))[seq_along(x)])
  signed <- function(x) sum(rank(abs(x))[x > 0])
  effect <- function(...) {
    without_warnings(permutation_test(..., two_sided = "double", interval = TRUE))$effect[[1]]
  }
  rng <- rng_new("ties")
  for (count in 4:6) {
    x <- random_integers(count, 0, 5, rng)
    y <- random_integers(5, 0, 3, rng)
    expect_equal(effect(x, y, rank_sum, exact = TRUE), median(outer(x, y, "-")), tolerance = 1e-6)
    expect_equal(effect(x, y, rank_sum, 99, rng = rng), median(outer(x, y, "-")), tolerance = 1e-6)
    walsh <- outer(c(x, 9), c(x, 9), "+") / 2
    expected <- median(walsh[upper.tri(walsh, TRUE)])
    expect_equal(effect(c(x, 9), NULL, signed, exact = TRUE), expected, tolerance = 1e-6)
  }
})

test_that("the printed result says how the call was read", {
  said <- function(...) printed(permutation_test(..., times = 50, rng = 1))
  text <- said(breaks ~ wool | tension, warpbreaks, subset = breaks < 60)
  expect_match(text, "used: 52 rows of 54, 3 strata by tension", fixed = TRUE)
  expect_match(text, "difference of the means within strata, standardised")
  expect_match(text, "absolute values are compared")
  expect_match(said(before, after, mean_gap, two_sided = "double"), "smaller tail is doubled")
  expect_match(said(before, after, paired = TRUE), "used: 10 pairs")
  wave <- rep(1:2, 6)
  expect_match(said(y ~ treat | wave, coded), "found outside `data`: wave")
})

test_that("pairs in another order, and a cluster that a column hides, are pointed out", {
  x <- c(a = 1, b = 4, c = 9)
  expect_told(permutation_test(x, rev(x) + 1, paired = TRUE), "same names in another order")
  expect_silent(permutation_test(x, x + 1:3, paired = TRUE))
  coded$class <- rep(1:6, each = 2)
  class <- rep(1:4, each = 3)
  expect_told(permutation_test(y ~ treat, coded, cluster = class), "not your variable")
  expect_silent(permutation_test(y ~ treat, coded, cluster = ~class))
  wave <- coded$wave <- rep(1:2, 6)
  wave[1:2] <- 2:1
  expect_told(permutation_test(y ~ treat, coded, strata = wave), "not the column")
  expect_silent(permutation_test(y ~ treat, coded, strata = ~wave))
})
