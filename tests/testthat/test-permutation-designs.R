gain <- with(sleep, extra[group == 2] - extra[group == 1])

test_that("rearrangements are those of the specification, for default and own statistics alike", {
  seen <- list()
  note <- function(x, y = NULL) {
    seen[[length(seen) + 1]] <<- c(x, y)
    x[1]
  }
  visits <- function(...) {
    seen <<- list()
    permutation_test(..., statistic = note, times = 5, alternative = "less", rng = 1)
    do.call(cbind, seen[-1])
  }
  expect_identical(visits(1:3, 4:7), sample_many(7, times = 5, rng = 1))
  expect_identical(visits(1:3), 1:3 * matrix(2L * random_integers(15, 0, 1, 1) - 1L, 3))
  rng <- rng_new(1)
  within <- replicate(
    5, c(sample_unbiased(c(1L, 3L, 5L), rng = rng), sample_unbiased(c(2L, 4L), rng = rng))
  )
  expect_identical(
    visits(1:2, 3:5, strata = c("b", "a", "b", "a", "b")), within[c(1, 4, 2, 5, 3), ]
  )

  hits <- function(...) permutation_test(..., times = 2500, rng = 1)$hits
  expect_identical(
    hits(precip[1:9], precip[10:30]),
    hits(precip[1:9], precip[10:30], function(x, y) mean(x) - mean(y))
  )
  expect_identical(hits(gain - 1), hits(gain - 1, statistic = mean))
  expect_identical(
    hits(mpg ~ am > 0, mtcars), hits(mtcars$mpg[mtcars$am == 0], mtcars$mpg[mtcars$am > 0])
  )
})

test_that("the default statistics and their P-values are coin's", {
  skip_if_not_installed("coin")
  cars <- transform(
    mtcars, am = factor(am), vs = factor(vs), gear = factor(gear), cyl = ordered(cyl)
  )
  formulas <- c(
    qsec ~ am, qsec ~ am | vs, disp ~ gear | vs, carb ~ gear, carb ~ cyl | vs, drat ~ qsec,
    wt ~ carb | cyl
  )
  resampled <- coin::approximate(2e4)
  for (formula in formulas) {
    test <- if (is.factor(cars[[all.vars(formula)[2]]])) {
      coin::oneway_test
    } else {
      coin::independence_test
    }
    theirs <- withr::with_seed(1, test(formula, cars, distribution = resampled))
    ours <- permutation_test(formula, data = cars, times = 2e4, rng = 1)
    expect_equal(unname(ours$statistic), as.vector(coin::statistic(theirs)))
    hits <- c(ours$hits, round(2e4 * coin::pvalue(theirs)))
    expect_gt(fisher.test(cbind(hits, 2e4 - hits))$p.value, 0.001)
  }
  for (formula in c(extra ~ group, extra ~ group | ID)) {
    for (side in c("two.sided", "less")) {
      theirs <- coin::oneway_test(formula, sleep, distribution = "exact", alternative = side)
      ours <- permutation_test(formula, sleep, exact = TRUE, alternative = side)
      expect_equal(ours$p.value, as.vector(coin::pvalue(theirs)))
    }
  }
})

test_that("exact tests give the classical P-values", {
  x <- c(1.1, 3.2, 5.3, 7.4, 9.5, 2.6)
  y <- c(4.7, 8.8, 10.9, 12, 6.1)
  rank_sum <- function(x, y) sum(rank(c(x, y))[seq_along(x)])
  for (mu in c(0, 1.25)) {
    ours <- permutation_test(x, y, rank_sum, mu = mu, exact = TRUE, two_sided = "double")
    expect_equal(ours$p.value, wilcox.test(x, y, mu = mu)$p.value)
  }
  expect_identical(ours$times, choose(11, 5))
  expect_output(print(ours), "by full enumeration")
  kendall <- function(a, b) cor(a, b, method = "kendall")
  expect_equal(
    permutation_test(y ~ x[-6], NULL, kendall, exact = TRUE)$p.value,
    cor.test(x[-6], y, method = "k")$p.value
  )
  expect_identical(permutation_test(gain, exact = TRUE)$p.value, 4 / 1024)
  expect_identical(permutation_test(gain, statistic = mean, mu = 1.58, exact = TRUE)$p.value, 1)
})

test_that("an uncentred statistic is pointed out, and doubling tests both its sides", {
  rank_sum <- function(x, y) sum(rank(c(x, y))[seq_along(x)])
  shifted <- function(x, y) mean(x) - mean(y) + 3
  for (statistic in c(rank_sum, function(x, y) var(x) / var(y), shifted)) {
    expect_warning(
      permutation_test(1:7, 8:14, statistic, 500, rng = 1), "two_sided", class = "fairdraw_warning"
    )
  }
  expect_silent(permutation_test(1:2, c(3:40, 1e4), function(x, y) mean(x) - mean(y), 500, rng = 1))
  sides <- lapply(c("less", "two.sided"), function(side) {
    permutation_test(
      c(1:6, 9), c(7, 8, 10:14), rank_sum, 999, alternative = side, two_sided = "double", rng = 1
    )
  })
  expect_identical(sides[[2]]$p.value, 2 * sides[[1]]$p.value)
  early <- permutation_test(1:20, 21:40, rank_sum, two_sided = "double", sequential = TRUE, rng = 1)
  expect_identical(early$decision, "reject")
  expect_lte(early$p.value, 0.05)
})

test_that("rows can be the units", {
  x <- as.matrix(iris[1:4, 1:2])
  y <- as.matrix(iris[5:8, 1:2])
  distance <- function(x, y) sum((colMeans(x) - colMeans(y))^2)
  pooled <- round(10 * rbind(x, y))
  all <- combn(8, 4, function(i) distance(pooled[i, ], pooled[-i, ]))
  p_value <- function(...) {
    permutation_test(..., statistic = distance, alternative = "greater", exact = TRUE)$p.value
  }
  expect_identical(p_value(x, y), mean(all >= all[1]))
  expect_identical(p_value(iris[1:4, 1:2], iris[5:8, 1:2]), mean(all >= all[1]))
  expect_identical(p_value(rbind(x, y) ~ gl(2, 4)), mean(all >= all[1]))
  flips <- apply(
    expand.grid(rep(list(c(1, -1)), 4)), 1,
    function(s) sum(colSums(s * (pooled[1:4, ] - pooled[5:8, ]))^2)
  )
  expect_identical(p_value(x, y, paired = TRUE), mean(flips >= flips[1]))
})

test_that("a statistic keeps the arguments that it names, and no option is swallowed", {
  hits <- function(...) {
    permutation_test(gain, ..., times = 200, alternative = "greater", rng = 1)$hits
  }
  expect_told(own <- hits(statistic = function(x, mu) mean(x) - mu, mu = 1), "without `mu`")
  expect_identical(own, hits())
  expect_identical(
    hits(statistic = function(x, alpha = 0) mean(x, alpha), alpha = 0.2),
    hits(statistic = mean, tr = 0.2)
  )
  expect_identical(hits(statistic = quantile, p = 0.5), hits(statistic = median))
  for (name in c("alt", "pair", "m", "seq", "conf", "two.sided", "alternatve", "Exact")) {
    expect_refused(
      do.call(hits, stats::setNames(list(mean, 1), c("statistic", name))), "Did you mean"
    )
  }
})

test_that("the plot needs no more memory for more rearrangements", {
  results <- lapply(c(100, 3e4), function(times) permutation_test(gain, times = times, rng = 1))
  expect_identical(object.size(results[[1]]), object.size(results[[2]]))
  listed <- permutation_test(1:16, exact = TRUE)$distribution
  expect_equal(sum(listed$shares), 1)
  expect_lt(abs(sum(listed$shares * (listed$breaks[-1] + listed$breaks[-42]) / 2)), 0.1)
  withr::local_pdf(NULL)
  expect_identical(plot(results[[2]], main = "Sleep"), results[[2]])
  expect_true(par("usr")[1] < -1 && par("usr")[2] > 1.58)
})

test_that("designs that cannot be tested are refused", {
  expect_refused(permutation_test(1:50, 51:100, exact = TRUE), "about 10\\^29 rearrangements")
  expect_refused(permutation_test(1:4, c(2, 9, 4, 1), cor, exact = TRUE), "order within a group")
  expect_refused(permutation_test(1:3, 1:4, paired = TRUE), "3 and 4")
  expect_refused(permutation_test(1:3, paired = TRUE), "`y` must be")
  expect_refused(permutation_test(1:3, 4:6, strata = 1:3), "each of the 6 units")
  expect_refused(permutation_test(1:3, strata = 1:3), "no difference")
  expect_refused(permutation_test(mpg ~ am + vs, mtcars), "interaction()")
  expect_refused(permutation_test(mpg ~ wheels, mtcars), "wheels")
  expect_refused(permutation_test(Ozone ~ Month, airquality), "remove them")
  expect_refused(permutation_test(Wind ~ Ozone, airquality), "none missing")
  expect_refused(permutation_test(extra ~ group, sleep, paired = TRUE), "group \\| pair")
  expect_refused(
    permutation_test(weight ~ group, PlantGrowth, alternative = "less"), "ordered factor"
  )
  expect_refused(permutation_test(weight ~ group, PlantGrowth, mu = 1), "two groups")
  expect_refused(permutation_test(weight ~ group, PlantGrowth[1:5, ]), "only one group")
  expect_refused(permutation_test(diag(2), diag(2)), "no default statistic")
})
