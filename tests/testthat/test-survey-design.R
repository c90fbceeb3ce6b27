skip_if_not_installed("survey")

by_hand <- function(...) total_variance(survey::svydesign(...))
ours <- function(...) total_variance(as_svydesign(...))

test_that("every design's estimated variance agrees with simulation", {
  skip_on_cran()
  for (name in names(survey_designs)) {
    rng <- rng_new(name)
    samples <- replicate(250, survey_designs[[name]](rng), simplify = FALSE)
    errors <- vapply(samples, function(s) sum(s$.weight * s$y), 0) - sum(roll$y)
    estimates <- without_warnings(vapply(samples[1:40], ours, 0))
    expect_gt(t.test(estimates, errors^2)$p.value, 0.002, label = name)
  }
})

test_that("over all samples, the estimated variance averages to the true one", {
  tiny <- data.frame(id = 1:9, school = rep(1:3, each = 3), y = c(1, 4, 2, 9, 7, 15, 3, 8, 20))
  rng <- rng_new("all")
  # The `count` outcomes of `draw` are equally likely.
  check <- function(count, total, draw) {
    found <- list()
    while (length(found) < count) {
      drawn <- draw()
      found[[drawn$outcome]] <- drawn$sample
    }
    designs <- without_warnings(lapply(found, as_svydesign))
    totals <- vapply(designs, function(design) coef(survey::svytotal(~y, design)), 0)
    expect_equal(mean(totals), total)
    expect_equal(mean(vapply(designs, total_variance, 0)), mean((totals - total)^2))
  }
  two <- function(first, ..., name = function(first, second) c(sort(first$id), sort(second$id))) {
    second <- sample_frame(with_copy(first), ..., rng = rng)
    list(outcome = toString(name(first, second)), sample = second)
  }
  schools <- function(...) sample_frame(tiny, 2, ..., cluster = "school", rng = rng)
  check(3 * 9, 69, function() two(schools(), 2, strata = "school"))
  check(3 * 15, 69, function() two(schools(), 4))
  check(9 * 9, 69, function() two(schools(TRUE), 1, strata = "copy", name = \(a, b) b$id))
  check(5 * 6, 23, function() two(sample_frame(tiny[1:5, ], 4, rng = rng), 2))
})

test_that("designs equal those that a statistician would write", {
  draw <- function(name) survey_designs[[name]](rng_new(1))
  s <- draw("strata")
  expect_equal(ours(s), by_hand(~1, strata = ~region, fpc = ~.fpc, data = s))
  s <- draw("clusters_replaced")
  expect_equal(ours(s), by_hand(~.draw, weights = ~.weight, data = s))
  s <- draw("two_stages")
  expect_equal(ours(s), by_hand(~ school + pupil, fpc = cbind(12, s$.fpc), data = s))
  expect_equal(survey::degf(as_svydesign(s)), 8)

  first <- sample_frame(roll, 40, rng = 1)
  s <- sample_frame(first, 8, strata = "sex", rng = 2)
  phases <- survey::twophase(
    list(~1, ~1), list(NULL, ~sex), fpc = list(~.fpc, NULL), subset = first$pupil %in% s$pupil,
    data = first
  )
  design <- as_svydesign(s)
  expect_equal(total_variance(design), total_variance(phases))
  for (estimate in list(
    function(d) survey::svymean(~y, subset(d, region == "north")),
    function(d) survey::svyglm(y ~ budget, d)
  )) {
    expect_equal(c(vcov(estimate(design))), c(vcov(estimate(phases))))
  }
})

test_that("certain units add no error, and Brewer's formula holds in any order", {
  brewer <- function(x, p) sum((1 - p) * (x - mean(x))^2) * length(x) / (length(x) - 1)
  s <- survey_designs$pps(rng_new(1))
  expected <- with(s[s$.prob < 1, ], brewer(y * .weight, .prob))
  expect_equal(ours(s), expected)
  expect_equal(ours(s, s[20:1, ]), expected)

  # The first school is certain, so only its pupils were drawn by chance.
  first <- survey_designs$pps_clusters(rng_new(1))
  first$chance <- first$.prob
  s <- sample_frame(first, 2, strata = "school", rng = 2)
  totals <- tapply(s$y * s$.weight, s$school, sum)
  chances <- tapply(s$chance, s$school, max)
  within <- tapply(s$y, s$school, var) * 36 * (1 - 2 / 6) / 2
  expect_equal(ours(s, s[12:1, ]), brewer(totals[-1], chances[-1]) + sum(within / chances))

  for (frame in list(roll, roll[1, ])) expect_identical(ours(sample_frame(frame)), 0)
  census <- sample_frame(sample_frame(roll, cluster = "school"), 2, strata = "school")
  expect_equal(ours(census), by_hand(~1, strata = ~school, fpc = ~.fpc, data = census))
  s <- sample_frame(roll[1:37, ], c(north = 4, south = 1), strata = "region", rng = 1)
  expect_equal(expect_silent(ours(s)), 36^2 * (1 - 4 / 36) * var(s$y[1:4]) / 4)
})

test_that("lone units are pointed out", {
  s <- sample_frame(roll, c(north = 4, south = 1), strata = "region", rng = 1)
  expect_warning(design <- as_svydesign(s), "stratum \"south\"", class = "fairdraw_warning")
  expect_error(total_variance(design), "one PSU")
  # survey names the stratum only in its R code.
  expect_error(withr::with_options(list(survey.use_rcpp = FALSE), total_variance(design)), "south")
  expect_warning(design <- as_svydesign(sample_frame(roll, 1, cluster = "school")), "Only one")
  expect_error(total_variance(design), "one PSU")

  first <- sample_frame(roll, 5, cluster = "school", rng = 1)
  s <- sample_frame(first, 1, strata = "school", rng = 2)
  expect_warning(variance <- ours(s), "\\(stage 2\\).*too large")
  expect_equal(variance, by_hand(~school, weights = ~.weight, data = s))
  expect_refused(as_svydesign(sample_frame(first, 1, strata = "sex")), "in phases. Only one")
})

test_that("what had no chance is pointed out", {
  s <- sample_frame(roll, c(north = 4, south = 0), strata = "region", rng = 1)
  expect_warning(as_svydesign(s), "size of 0, \"south\"", class = "fairdraw_warning")
  s <- sample_frame(transform(roll, need = need - 1), 4, proportional_to = "need", rng = 1)
  expect_warning(as_svydesign(s), "measure is 0, 14 in all")
  first <- sample_frame(roll, 3, cluster = "school", rng = 1)
  girls <- sample_frame(first[first$sex == "f", ], 2, strata = "school", rng = 2)
  expect_warning(as_svydesign(girls), "dropped from the frame, 9 in all \\(stage 2\\)")

  # A school that is given no pupils still counts, as a total of zero.
  s <- sample_frame(first, setNames(c(6, 6, 0), unique(first$school)), strata = "school")
  expect_warning(variance <- ours(s), "size of 0")
  expect_equal(variance, 144 * (1 - 3 / 12) * var(c(tapply(s$y, s$school, sum), 0)) / 3)

  first[frame_columns] <- NULL
  expect_warning(as_svydesign(sample_frame(first, 3)), "itself a sample")
})

test_that("phases that are unsteady or too large say so", {
  across <- survey_designs$phase_across_clusters(rng_new(1))
  expect_warning(as_svydesign(across), "cut across the clusters")
  expect_silent(as_svydesign(survey_designs$two_phases(rng_new(1))))
  large <- sample_frame(sample_frame(data.frame(y = 1:9000), 8000), 5001)
  expect_refused(as_svydesign(large), "limit for that is 5000")
})
