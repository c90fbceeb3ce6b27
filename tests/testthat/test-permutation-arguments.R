listed <- function(...) permutation_test(..., exact = TRUE)

test_that("a paired statistic gets its pairs, in any order of rows", {
  paired_t <- function(x, y) t.test(x, y, paired = TRUE)$statistic
  right <- with(sleep, paired_t(extra[1:10], extra[11:20]))
  result <- listed(extra ~ group | ID, sleep[c(1:10, 20:11), ], paired_t)
  expect_equal(unname(result$statistic), unname(right))
  # Nine differences have one sign, and the tenth is zero.
  expect_equal(result$p.value, 4 / 1024)
  ends <- function(rows) {
    listed(
      extra ~ group | ID, sleep[rows, ], function(x, y) median(x - y), interval = TRUE
    )$effect.int
  }
  expect_equal(ends(c(1:6, 16:11)), ends(c(1:6, 11:16)))
  gaps <- transform(sleep, extra = replace(extra, c(1, 20), NA))
  expect_refused(
    listed(extra ~ group | ID, gaps, paired_t, na.action = na.omit), "in 2 pairs one side"
  )
  means <- function(x, y) mean(x) - mean(y)
  expect_equal(
    unname(listed(extra ~ group | ID, gaps, means, na.action = na.omit)$statistic),
    means(sleep$extra[2:10], sleep$extra[11:19])
  )
})

test_that("Pair() keeps units and codes for missing values", {
  spells <- data.frame(
    a = as.difftime(1:6, units = "hours"), b = as.difftime(1:6 * 30, units = "mins")
  )
  for (formula in c(Pair(a, b) ~ 1, Pair(y = b, x = a) ~ 1)) {
    result <- listed(formula, spells, alternative = "greater")
    expect_equal(c(unname(result$statistic), result$p.value), c(1.75, 1 / 64))
  }
  skip_if_not_installed("haven")
  coded <- data.frame(a = haven::labelled_spss(c(3, 5, 99, 7), na_values = 99), b = 1)
  expect_equal(unname(listed(Pair(a, b) ~ 1, coded, na.action = na.omit)$statistic), 4)
})

test_that("unquoted strata and clusters mean what they do in a formula", {
  waves <- cbind(expand.grid(k = 1:2, g = factor(1:2), site = 1:2, wave = 1:2), y = 1:16)
  expect_equal(listed(y ~ g, waves, strata = site + wave)$times, 6^4)
  expect_equal(listed(y ~ g, waves, strata = (site / wave))$times, 6^4)
  expect_equal(listed(y ~ g, waves, strata = 10 * site + wave)$times, 6^4)
  expect_equal(listed(y ~ g, waves, cluster = g + site + wave)$times, choose(8, 4))
  site <- rev(waves$site)
  expect_warning(listed(y ~ g, waves, strata = site), "your variable `site`")
  expect_warning(listed(y ~ g, waves, cluster = waves$Site), "is no column")
})

test_that("a subset passed on through `...` sees the variables of the function that wrote it", {
  test <- function(...) permutation_test(mpg ~ factor(am), mtcars, ..., times = 9, rng = 1)
  within_cylinders <- function(k) lapply(1, function(i) test(subset = cyl == k))[[1]]
  k <- 6
  expect_equal(
    unname(within_cylinders(4)$contrast),
    with(mtcars[mtcars$cyl == 4, ], mean(mpg[am == 0]) - mean(mpg[am == 1]))
  )
})

test_that("codes that a statistic cannot take as a sample are groups, and 0L is no shift", {
  logs <- function(x, y) mean(log(x)) - mean(log(y))
  result <- permutation_test(mpg ~ am, mtcars, logs, 99, rng = 1)
  expect_equal(unname(result$statistic), with(mtcars, logs(mpg[am == 0], mpg[am == 1])))
  slope <- permutation_test(mpg ~ cyl, mtcars, times = 9, mu = 0L, rng = 1)$contrast
  expect_equal(unname(slope), coef(lm(mpg ~ cyl, mtcars))[["cyl"]])
})

test_that("what cannot be used is named", {
  expect_refused(permutation_test(Species ~ Petal.Width, iris), "`Species` must be numeric")
  expect_refused(permutation_test(mpg ~ am, data = as.matrix(mtcars)), "as.data.frame")
  skip_if_not_installed("generics")
  expect_warning(generics::tidy(listed(1:6), conf.int = TRUE), "`interval`")
  expect_warning(generics::tidy(listed(1:6, interval = TRUE), conf.level = 0.8), "`conf.level`")
})
