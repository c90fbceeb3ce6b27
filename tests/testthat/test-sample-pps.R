test_that("inclusion probabilities are those of the sampling package, and of exact arithmetic", {
  skip_if_not_installed("sampling")
  skip_if_not_installed("gmp")
  rng <- rng_new("sizes")
  for (size in c(1, 5, 40, 59)) {
    weights <- exp(3 * qnorm(random_uniform(60, rng)))
    ours <- inclusion_probabilities(weights, size)
    expect_equal(ours, sampling::inclusionprobabilities(weights, size), tolerance = 1e-12)
    error <- abs(gmp::as.bigq(ours) / shares_by_spec(gmp::as.bigq(weights), size) - 1)
    expect_true(all(error <= 2^-53))
  }
  expect_identical(inclusion_probabilities(c(a = 1, b = 0, c = 3), 1), c(a = 0.25, b = 0, c = 0.75))
  expect_identical(inclusion_probabilities(rep(1e308, 4), 2), rep(0.5, 4))
  expect_identical(inclusion_probabilities(c(1e308, 5e-324, 15e-324), 2), c(1, 0.25, 0.75))
  expect_identical(inclusion_probabilities(c(2, 0, 1), 2), c(1, 0, 1))
  expect_identical(inclusion_probabilities(c(0, 0), 0), c(0, 0))
})

test_that("the draws are those of the specification", {
  skip_if_not_installed("gmp")
  populations <- list(
    1:12, c(0.1, 0, 7.25, 90, 3, 1 / 3, 2, 2), c(1e308, 1e308, 1e307, 5e-324, 1e308, 9e307)
  )
  for (weights in populations) {
    for (method in c("pivotal", "systematic")) {
      for (seed in 1:8) {
        expected <- pps_by_spec(weights, 3, rng_new(seed), method)
        expect_identical(sample_pps(weights, 3, method, rng = seed), expected)
      }
    }
  }
})

test_that("units are included as often as they should be", {
  weights <- c(0.07, 0.17, 0.41, 0.61, 0.83, 0.91)
  for (method in c("pivotal", "systematic")) {
    samples <- sample_pps(weights, 3, method, times = 1e5, rng = "often")
    expect_identical(dim(samples), c(3L, 100000L))
    expect_false(any(samples[1, ] == samples[2, ] | samples[2, ] == samples[3, ]))
    expect_lt(max(abs(tabulate(samples) - 1e5 * weights) / sqrt(1e5 * weights * (1 - weights))), 4)
  }
})

test_that("`times` repeats the draw on one stream, and edge sizes work", {
  rng <- rng_new(1)
  expect_identical(
    sample_pps(1:9, 4, times = 3, rng = 1), replicate(3, sample_pps(1:9, 4, rng = rng))
  )
  expect_identical(sample_pps(c(3, 0, 1), 2, rng = 1), c(1L, 3L))
  expect_identical(sample_pps(numeric(), 0), integer())
  expect_identical(dim(sample_pps(1:3, 0, times = 2)), c(0L, 2L))
})

test_that("bad weights are refused with their places, and move no generator", {
  rng <- rng_new(1)
  expect_refused(
    sample_pps(c(1, NA, -1, -2), 1, rng = rng),
    "missing in position 2, and negative in positions 3, 4"
  )
  expect_refused(sample_pps(c(1, Inf), 1, rng = rng), "infinite in position 2")
  expect_refused(sample_pps(c(1, 0, 2), 3, rng = rng), "only 2 have a positive")
  expect_refused(sample_pps(1:3, 1e9, rng = rng), "only 3")
  expect_refused(sample_pps(factor(1:3), 1, rng = rng), "vector of numbers")
  expect_refused(inclusion_probabilities(1:3, 1.5), "`size`")
  expect_identical(rng_position(rng), 0)
})
