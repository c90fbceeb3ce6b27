plots <- data.frame(y = c(3.1, 4.7, 2.2, 5.9, 6.4, 7.7, 5.1, 8.3, 9, 4.4), code = rep(0:1, c(4, 6)))
plots$group <- factor(plots$code, labels = c("a", "b"))
listed <- function(statistic, side = "absolute") {
  values <- apply(all_groupings(plots$code == 0), 1, function(a) statistic(plots$y[a], plots$y[!a]))
  share_extreme(values, side)
}
labelled <- function(x, labels, ...) {
  structure(x, labels = labels, ..., class = c("haven_labelled", "vctrs_vctr", typeof(x)))
}

test_that("two groups take a statistic of either form, however they are coded", {
  skip_if_not_installed("vctrs")
  y <- plots$y
  codings <- list(
    plots$code, plots$code * 5 - 1, plots$code == 1, plots$group, as.character(plots$group),
    factor(plots$group, c("z", "a", "m", "b")), labelled(plots$code, c(none = 0L, some = 1L))
  )
  by_group <- function(y, g) -diff(unname(tapply(y, g, median)))
  for (g in codings) {
    expect_equal(expect_silent(p_by_listing(y ~ g)), 10 / 210)
    for (statistic in c(median_gap, by_group)) {
      p <- expect_silent(p_by_listing(y ~ g, NULL, statistic, alternative = "less"))
      expect_equal(p, listed(median_gap, "less"))
    }
  }
  expect_equal(p_by_listing(y ~ code, plots, cor), 10 / 210)
  expect_equal(p_by_listing(y ~ code > 0, plots, function(y, g) mean_gap(y[g], y[!g])), 10 / 210)
  expect_lt(permutation_test(mpg ~ am, mtcars, median_gap, 999, rng = 1)$p.value, 0.04)
})

test_that("a statistic with covariates of its own keeps the response and the codes", {
  adjusted <- function(y, am) lm.fit(cbind(am, 1, mtcars$wt), y)$coefficients[[1]]
  result <- expect_silent(permutation_test(mpg ~ am, mtcars, adjusted, 20, rng = 1))
  expect_equal(result$statistic[[1]], coef(lm(mpg ~ am + wt, mtcars))[["am"]])
})

test_that("trying a statistic leaves R's generator alone", {
  noisy <- function(y, code) cor(y, code) + runif(1)
  result <- withr::with_seed(1, permutation_test(y ~ code, plots, noisy, 1, rng = 1))
  expect_equal(result$statistic[[1]], withr::with_seed(1, noisy(plots$y, plots$code)))
})

test_that("a statistic that does not suit what it gets is pointed out", {
  expect_refused(permutation_test(1:4, c(6, 7, 9), function(x) x[1]), "gets the two samples")
  expect_refused(permutation_test(1:4, NULL, mean_gap), "gets one sample")
  expect_refused(permutation_test(weight ~ group, PlantGrowth, median_gap), "group as a factor")
  expect_told(permutation_test(1:4, c(6, 7, 9, 3), mad, 9, alternative = "less"), "its `center`")
  expect_told(permutation_test(mtcars$mpg, mtcars$wt, cor, 9), "formula `y ~ x`")
  expect_told(permutation_test(mpg ~ cyl, mtcars, median_gap, 50), "meant for mpg and cyl as numb")
  code <- as.integer(sleep$group)
  expect_told(
    permutation_test(extra ~ code | ID, sleep, function(x, y) median(x - y), 9, alternative = "l"),
    "use factor\\(code\\)"
  )
})

test_that("R's errors in the user's code are explained, and the user's own conditions pass", {
  faults <- list(
    function(...) stop("plain"), function(...) list()[[9]], function(...) sum[1],
    function(...) no_such_object, function(...) (function(absent) absent)()
  )
  for (fault in faults) {
    expect_refused(permutation_test(1:4, 5:8, fault), "`statistic` failed.*gets the two samples")
    expect_refused(permutation_test(extra ~ group, sleep, subset = fault()), "work out `subset`")
    expect_refused(permutation_test(extra ~ group, sleep, na.action = fault), "`na.action` stopped")
  }
  own <- function(...) stop(errorCondition("mine", class = "validationError"))
  expect_error(permutation_test(1:4, 5:8, own), "^mine$", class = "validationError")
})

test_that("a test in which nothing moves or changes is pointed out", {
  expect_told(result <- p_by_listing(c(2, 2), c(2, 2, 2)), "never changed")
  expect_identical(result, 1)
  expect_told(permutation_test(rep(3, 5), mu = 3), "from `mu`")
  expect_told(permutation_test(y ~ group | y, plots), "Nothing can be rearranged")
  expect_told(permutation_test(y ~ group | code, plots, median_gap), "as `cluster`")
  expect_identical(expect_silent(p_by_listing(c(1, 4), c(2, 3))), 1)
})

test_that("codes keep the direction of a trend and say so, and groups have that of t.test()", {
  expect_equal(expect_silent(p_by_listing(y ~ group, plots, alternative = "less")), 5 / 210)
  expect_told(p <- p_by_listing(y ~ code, plots, alternative = "greater"), "higher at 1 than at 0")
  expect_equal(p, 5 / 210)
  expect_told(p <- p_by_listing(y ~ code, plots, mu = -2), "that at 0 less that at 1")
  expect_identical(p, p_by_listing(y ~ group, plots, mu = -2))
  expect_refused(p_by_listing(y ~ code, plots, mu = -2, alternative = "less"), "factor\\(code\\)")
  dose <- ordered(plots$code, 0:2)
  expect_told(p_by_listing(plots$y ~ dose, alternative = "less"), "opposite of a trend")
})

test_that("labelled codes are groups, and those declared missing are missing", {
  skip_if_not_installed("vctrs")
  y <- c(1, 2, 3, 11, 12, 13, 1.5, 2.5, 3.5)
  area <- labelled(rep(1:3, each = 3), c(north = 1L, south = 2L, west = 3L))
  expect_equal(p_by_listing(y ~ area), 0.025)
  spread <- function(y, g) sum(tapply(y, g, sum)^2)
  expect_equal(p_by_listing(y ~ area, NULL, spread), 0.025)
  expect_identical(p_by_listing(y ~ area, NULL, cor), p_by_listing(y ~ rep(1:3, each = 3)))
  attr(area, "na_values") <- 3L
  expect_refused(permutation_test(y ~ area), "`area` is NA in rows 7, 8, 9")
  result <- permutation_test(y ~ area, exact = TRUE, na.action = na.omit, alternative = "less")
  expect_identical(result$p.value, 1 / 20)
  expect_match(result$data.name, "north, south")
  y <- labelled(c(1, 2, 99, 5), c(refused = 99), na_range = c(90, 99))
  expect_equal(permutation_test(y, na.action = na.omit, exact = TRUE)$contrast[[1]], 8 / 3)
  age <- labelled(c(20, 30, 40, 99), c(unknown = 99))
  expect_told(p_by_listing(1:4 ~ age), "no label for 20, 30, 40")
})

test_that("text has one order in every locale, and is pointed out where locales differ", {
  y <- c(1, 5, 3, 8, 2, 9)
  for (collation in unique(c("C", Sys.getlocale("LC_COLLATE"), "C.UTF-8", "en_US.UTF-8"))) {
    suppressWarnings(withr::local_collate(collation))
    for (texts in list(c("a", "B"), c("a", "A"), c("a b", "aa"), c("f", "\u00e9"))) {
      g <- rep(texts, 3)
      expect_told(p <- p_by_listing(y ~ g, alternative = "less"), "a factor")
      expect_identical(p, 1 / 20)
      hits <- function(g) permutation_test(y ~ g, times = 200, rng = 1)$hits
      expect_identical(expect_silent(hits(g)), hits(factor(g, texts)))
    }
    for (texts in list(c("Control", "drug"), c("arm 1", "arm 2"), c("dose", "doses"))) {
      expect_identical(expect_silent(p_by_listing(y ~ rep(texts, 3), alternative = "l")), 1 / 20)
    }
  }
})

test_that("a stray space that makes another group is pointed out", {
  expect_told(p_by_listing(1:6 ~ c("a", "a", "a ", "b", "b", "b")), "\"a \"")
})

test_that("a level that is NA is a group", {
  expect_equal(p_by_listing(y ~ addNA(factor(code, 0)), plots), 10 / 210)
})

test_that("crossed, nested and bracketed strata are the same cells", {
  waves <- expand.grid(k = 1:2, g = c("a", "b"), site = 1:2, wave = 1:2)
  waves$y <- with(waves, 10 * site^2 + 3 * wave + 2 * (g == "b") + k / 2 + site * wave)
  formulas <- c(
    y ~ g | site / wave, y ~ g | (site + wave), y ~ (g | site:wave), y ~ (g) | (site) * (wave),
    y ~ g | wave %in% site, y ~ g | factor(site) / factor(wave)
  )
  for (formula in formulas) {
    expect_equal(p_by_listing(formula, waves), 2 / 1296)
  }
  for (strata in list(c("site", "wave"), ~ site / wave, waves[3:4])) {
    expect_equal(p_by_listing(y ~ g, waves, strata = strata), 2 / 1296)
  }
  by_site <- p_by_listing(y ~ g | site, waves)
  expect_identical(p_by_listing(y ~ g | site %in% 1, waves), by_site)
  expect_identical(p_by_listing(y ~ g, waves, strata = site), by_site)
  expect_identical(p_by_listing(y ~ g, waves, strata = waves[, "site"]), by_site)
  for (formula in c(y ~ (k + site), y ~ g | site - wave, y ~ g + (1 | site), y ~ k %in% site)) {
    expect_refused(permutation_test(formula, waves), "I\\(\\) for arithmetic")
  }
  expect_refused(permutation_test(y ~ ., waves), "must be `y ~ group`")
  waves$wave[2] <- NA
  expect_refused(permutation_test(y ~ g | site / wave, waves), "`wave` is NA in row 2")
})

test_that("one sample and pairs can be written as for t.test()", {
  wide <- data.frame(before = sleep$extra[1:10], after = sleep$extra[11:20])
  expect_identical(p_by_listing(after - before ~ 1, wide), 4 / 1024)
  expect_identical(p_by_listing(Pair(after, before) ~ 1, wide, alternative = "greater"), 2 / 1024)
})

test_that("`subset` and `na.action` give the test of the rows that they leave", {
  fields <- function(...) permutation_test(..., times = 200, rng = 1)[c("statistic", "hits")]
  rows <- with(airquality, which(Month %in% 5:6 & !is.na(Ozone)))
  expected <- fields(Ozone ~ factor(Month) | Day > 15, airquality[rows, ])
  formula <- Ozone ~ factor(Month) | Day > 15
  expect_identical(fields(formula, airquality, subset = Month < 7, na.action = na.omit), expected)
  expect_identical(fields(formula, airquality, subset = Month < 7 & Ozone > 0), expected)
  expect_identical(fields(formula, airquality, subset = rows), expected)
  expect_identical(fields(formula, airquality, subset = as.character(rows)), expected)
  expect_identical(fields(formula, airquality, subset = -(62:153), na.action = "na.omit"), expected)
  before <- function(month) {
    permutation_test(formula, airquality, times = 200, rng = 1, subset = Month < month & Ozone > 0)
  }
  expect_identical(before(7)$hits, expected$hits)
  expect_identical(
    fields(Ozone ~ factor(Month), airquality, strata = airquality$Day > 15, subset = rows), expected
  )

  x <- c(1, NA, 4, 8, 3)
  y <- c(2, 5, NA, 1, 0)
  expect_identical(fields(x, y, na.action = na.omit), fields(x[-2], y[-3]))
  paired <- permutation_test(x, y, paired = TRUE, na.action = na.omit, exact = TRUE)
  expect_identical(paired[c("p.value", "omitted")], list(p.value = 1 / 2, omitted = 2L))
  expect_output(print(paired), "missing values: 2")

  expect_refused(fields(formula, airquality), "na.action = na.omit")
  expect_refused(fields(formula, airquality, na.action = na.fail), "missing in `Ozone`")
  expect_refused(fields(formula, airquality, na.action = TRUE), "such as `na.omit`")
  expect_refused(fields(formula, airquality, subset = Month > 12), "no units")
  expect_refused(fields(formula, airquality, subset = c(TRUE, FALSE)), "each of the 153 rows")
  expect_refused(fields(formula, airquality, subset = Monht > 5), "Monht")
  expect_refused(fields(x, y, subset = 1:3), "only for a formula")
  expect_refused(fields(NA, y, na.action = na.omit), "one of the samples")
})

test_that("a statistic keeps an argument that has the name of a later option", {
  own <- function(x, y, subset, cluster) mean_gap(x[subset], y) * cluster
  result <- without_warnings(
    permutation_test(y ~ group, plots, own, 5, subset = -5, cluster = 2, rng = 1)
  )
  expect_equal(result$statistic[[1]], -341 / 60)
})

test_that("the printed result states the hypotheses", {
  said <- function(...) {
    gsub("\\s+", " ", paste(capture.output(permutation_test(..., exact = TRUE)), collapse = " "))
  }
  expect_match(
    said(y ~ group, plots, mu = -1.375, alternative = "less"),
    "(group = a less group = b) is less than mu = -1.375", fixed = TRUE
  )
  expect_match(said(plots$y, mu = 5), "null hypothesis: the centre of plots\\$y is mu = 5")
  expect_match(said(y ~ code, plots), "taken as numbers and not groups")
  expect_match(said(y ~ code, plots, median_gap), "samples (code = 0, then code = 1)", fixed = TRUE)
  expect_match(said(1:6 ~ gl(3, 2)), "alike in all groups")
  stored <- permutation_test(y ~ group, plots, times = 9, rng = 1)
  stored[c("hypotheses", "contrast", "omitted")] <- NULL
  expect_output(print(stored), "alternative hypothesis: two.sided")
})

test_that("tidy() gives the effect, and the result keeps its fields for the P-value", {
  skip_if_not_installed("generics")
  result <- permutation_test(y ~ group, plots, mu = 1, rng = 1)
  row <- generics::tidy(result)
  expect_equal(row$estimate, -341 / 120)
  expect_false("conf.low" %in% names(row))
  expect_identical(result$estimate[[1]], result$hits / 9999)
  result <- permutation_test(y ~ group, plots, interval = TRUE, rng = 1)
  row <- generics::tidy(result)
  expect_identical(c(row$conf.low, row$conf.high), c(result$effect.int))
  estimate <- function(...) generics::tidy(permutation_test(..., times = 9, rng = 1))$estimate
  expect_equal(estimate(mpg ~ wt | cyl, mtcars), coef(lm(mpg ~ wt + factor(cyl), mtcars))[["wt"]])
  expect_identical(estimate(weight ~ group, PlantGrowth), NA_real_)
  expect_identical(estimate(y ~ group, plots, median_gap), NA_real_)
  skip_if_not_installed("broom")
  expect_identical(broom::tidy(result), row)
  expect_identical(broom::glance(result), row)
})
