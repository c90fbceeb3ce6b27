# Tenths, so that sums tie in exact arithmetic but not in floating point.
x_tenths <- c(1, 2, 7, 3, 6)
y_tenths <- c(3, 1, 4, 0, 2)

exact_p <- function(all, observed, alternative) {
  mean(switch(alternative,
    two.sided = abs(all) >= abs(observed),
    less = all <= observed,
    greater = all >= observed
  ))
}

expect_near <- function(result, exact) {
  testthat::expect_gt(binom.test(result$hits, result$times, exact)$p.value, 1e-3)
}

for (alternative in c("two.sided", "less", "greater")) {
  test_that(paste(alternative, "agrees with full enumeration in whole numbers"), {
    pooled <- c(x_tenths, y_tenths)
    gaps <- combn(10, 5, function(i) sum(pooled[i]) - sum(pooled[-i]))
    whole <- permutation_test(x_tenths, y_tenths, times = 4000, alternative = alternative, rng = 1)
    expect_near(whole, exact_p(gaps, gaps[1], alternative))
    for (change in list(function(v) v / 10, function(v) v / 1e21, function(v) 1e7 + v / 10)) {
      result <- permutation_test(
        change(x_tenths), change(y_tenths),
        times = 4000, alternative = alternative, rng = 1
      )
      expect_identical(result$hits, whole$hits)
    }

    d <- c(1, 2, -3, 4, 3, -1, 5)
    sums <- as.matrix(expand.grid(rep(list(c(1, -1)), 7))) %*% d
    result <- permutation_test(d / 10, statistic = sum, alternative = alternative, rng = 1)
    expect_near(result, exact_p(sums, sum(d), alternative))
  })
}

test_that("a statistic that is zero but for rounding ties with the others", {
  add <- function(x) x[1] + x[2] + x[3]
  result <- permutation_test(c(0.1, 0.2, -0.3), NULL, add, 2000, alternative = "greater", rng = 1)
  expect_near(result, 5 / 8)
})

test_that("the result holds the P-value, estimate, bound and seed", {
  result <- withr::with_seed(1, permutation_test(x_tenths, y_tenths, times = 999, conf.level = 0.9))
  expect_s3_class(result, "htest")
  expect_identical(result$p.value, (result$hits + 1) / 1000)
  expect_identical(unname(result$estimate), result$hits / 999)
  bound <- binom.test(result$hits, 999, alternative = "less", conf.level = 0.9)$conf.int
  expect_equal(result$conf.int, bound)
  again <- permutation_test(x_tenths, y_tenths, times = 999, conf.level = 0.9, rng = result$seed)
  expect_identical(again, result)
  expect_output(print(result), result$seed)
  expect_identical(permutation_test(c(0, 0), times = 9, rng = 1)$conf.int[2], 1)
})

test_that("it takes any statistic, with arguments, and data that are not numbers", {
  share <- function(x, y, level) mean(x == level) - mean(y == level)
  x <- factor(c("a", "a", "a", "b", "a"))
  y <- factor(c("b", "b", "a", "b"))
  result <- permutation_test(x, y, share, 3000, level = "a", alternative = "greater", rng = 1)
  expect_near(result, phyper(3, 5, 4, 5, lower.tail = FALSE))
  sometimes_infinite <- function(x, y) (mean(x) - mean(y)) / sd(x)
  expect_near(permutation_test(c(1, 1), c(0, 0), sometimes_infinite, rng = 1), 1 / 3)
})

test_that("it has its size and power", {
  rng <- rng_new("size")
  p_value <- function(shift) {
    permutation_test(random_uniform(12, rng) - 0.5 + shift, times = 39, rng = rng)$p.value
  }
  expect_true(sum(replicate(400, p_value(0)) <= 0.05) %in% 9:34)
  expect_gt(mean(replicate(50, p_value(0.4)) <= 0.05), 0.8)
})

test_that("the sequential mode stops early when the decision is clear", {
  clear <- permutation_test(1:20, 21:40, sequential = TRUE, rng = 1)
  expect_identical(clear$decision, "reject")
  expect_lte(clear$p.value, 0.05)
  expect_lt(clear$times, 500)
  expect_output(print(clear), "decision: reject at the level 0.05")
  flat <- permutation_test(1:20, 20:1, sequential = TRUE, rng = 1)
  expect_identical(flat[c("decision", "times")], list(decision = "do not reject", times = 50))
  # The exact P-value is 1 / 20.
  close <- permutation_test(4:6, 1:3, times = 500, alternative = "g", sequential = TRUE, rng = 1)
  expect_identical(close$decision, "undecided")
  expect_gt(close$p.value, 0.05)
})

test_that("the sequential rule keeps its error rates, by summing over every path", {
  options <- list(alpha = 0.05, risk = 0.001)
  # The chance of each decision within 1,500 draws, given the chance of a hit at each point.
  decisions <- function(hit_chance) {
    alive <- 1
    decided <- c("reject" = 0, "do not reject" = 0)
    for (t in 1:1500) {
      hit <- hit_chance(seq_along(alive) - 1, t - 1)
      alive <- c(alive * (1 - hit), 0) + c(0, alive * hit)
      if (t %% 50 == 0) {
        decide <- function(hits) sequential_decision(list(hits = hits, times = t), options)
        verdicts <- vapply(0:t, decide, "")
        decided <- decided + vapply(names(decided), function(d) sum(alive[verdicts == d]), 1)
        alive[verdicts != "undecided"] <- 0
      }
    }
    decided
  }
  expect_lte(sum(decisions(function(hits, times) 0.049)), 0.001)
  # Under the null hypothesis the exact P-value is uniform, which makes the hits a Polya urn.
  size <- decisions(function(hits, times) (hits + 1) / (times + 2))[["reject"]]
  expect_true(size > 0.02 && size <= 0.05)
})

test_that("a failure moves no generator, and success moves it", {
  withr::local_seed(1)
  before <- .Random.seed
  rng <- rng_new(1)
  fragile <- function(x) if (all(x < 0)) NA else sum(x)
  expect_refused(permutation_test(1:3, statistic = fragile, rng = rng), "but gave NA")
  expect_refused(permutation_test(1:3, statistic = fragile), "but gave NA")
  expect_identical(list(rng_position(rng), .Random.seed), list(0, before))
  permutation_test(1:3, times = 10, rng = rng)
  expect_identical(rng_position(rng), 10 * 3 * 4)
})

test_that("progress is shown when asked for", {
  withr::local_options(fairdraw.progress = 0)
  expect_match(capture_messages(permutation_test(1:3, times = 2000, rng = 1))[1], "1000 of 2000")
})

test_that("bad input is refused", {
  expect_refused(permutation_test(), "`x` is missing")
  expect_refused(permutation_test(letters), "numeric")
  expect_refused(permutation_test(1:3, mean), "`y` must be a vector")
  expect_refused(permutation_test(1:3, letters, function(x, y) 1), "Convert one")
  expect_refused(permutation_test(c(1, NA)), "remove them")
  expect_refused(permutation_test(1:3, statistic = "mean"), "a function")
  expect_refused(permutation_test(1:3, statistic = range), "one number")
  expect_refused(permutation_test(1:3, times = 0), "`times`")
  expect_refused(permutation_test(1:3, alternative = "both"), "`alternative`")
  expect_refused(permutation_test(1:3, alternativ = "less"), "spelling")
  expect_refused(permutation_test(1:3, risk = 0.5), "`risk`")
})
