skip_if_not_installed("survey")

designed <- function(name) without_warnings(as_svydesign(survey_designs[[name]](rng_new(name))))
in_phases <- c(
  "two_phases", "phase_across_clusters", "pooled_copies", "pps_phases", "three_phases"
)

# test-survey-design.R compares the designs' own variances with simulation.
test_that("the jackknife has the design's variance, or the design is refused", {
  for (name in setdiff(names(survey_designs), in_phases)) {
    design <- designed(name)
    replicated <- survey::as.svrepdesign(design)
    expect_equal(total_variance(replicated), total_variance(design), label = name)
  }
  for (name in in_phases) expect_refused(survey::as.svrepdesign(designed(name)), "in phases")
})

test_that("the order of the rows does not matter in a sample by size", {
  drawn <- survey_designs$pps(rng_new(1))
  expected <- with(drawn[drawn$.prob < 1, ], {
    x <- y * .weight
    sum((1 - .prob) * (x - mean(x))^2) * length(x) / (length(x) - 1)
  })
  for (rows in list(order(drawn$need), order(-drawn$need))) {
    design <- as_svydesign(drawn, drawn[rows, ])
    expect_equal(total_variance(survey::as.svrepdesign(design)), expected)
  }
})

test_that("each bootstrap is near the design's standard error, or is refused with the reason", {
  skip_on_cran()
  withr::local_seed(1)
  taken <- character()
  for (name in setdiff(names(survey_designs), in_phases)) {
    design <- designed(name)
    for (type in c("bootstrap", "subbootstrap", "mrbbootstrap")) {
      made <- tryCatch(
        suppressWarnings(survey::as.svrepdesign(design, type = type, replicates = 250)),
        fairdraw_error = conditionMessage
      )
      if (is.character(made)) {
        expect_match(made, "wrong standard errors here, since .*JKn")
      } else {
        taken <- c(taken, paste(name, type))
        ratio <- sqrt(total_variance(made) / total_variance(design))
        expect_lt(abs(ratio - 1), 0.2, label = paste(name, type))
      }
    }
  }
  usual <- c("simple bootstrap", "pps_replaced subbootstrap", "two_stages mrbbootstrap")
  expect_equal(intersect(usual, taken), usual)
})

test_that("half-samples serve two clusters in each stratum, if the fractions are small", {
  frame <- data.frame(area = rep(1:6, each = 100), block = rep(1:300, each = 2), y = 1:600 %% 17)
  drawn <- sample_frame(frame, 2, strata = "area", cluster = "block", rng = 1)
  plain <- survey::svydesign(~block, strata = ~area, weights = ~.weight, data = drawn)
  for (type in c("BRR", "Fay")) {
    rho <- if (type == "Fay") 0.3 else 0
    made <- suppressWarnings(survey::as.svrepdesign(as_svydesign(drawn), type, fay.rho = rho))
    expect_equal(total_variance(made), total_variance(plain))
  }
  expect_refused(survey::as.svrepdesign(designed("clusters"), type = "BRR"), "above 0.1")
})

test_that("a design that was changed first is refused", {
  design <- designed("two_stages")
  expect_refused(survey::as.svrepdesign(subset(design, sex == "f")), "subset")
  calibrated <- survey::postStratify(design, ~sex, data.frame(sex = c("f", "m"), Freq = 36))
  expect_refused(survey::as.svrepdesign(calibrated), "calibrated")
})

test_that("a bootstrap of one fewer in each stratum has the variance of the textbook", {
  drawn <- sample_frame(roll, 2, strata = "region", cluster = "school", rng = "fewer")
  totals <- tapply(drawn$y * drawn$.weight, list(drawn$region, drawn$school), sum)
  expected <- sum(2 * apply(totals, 1, var, na.rm = TRUE))
  fewer <- allocate_sample(drawn, "region", fraction = 1, cluster = "school") - 1
  rng <- rng_new("bootstrap")
  # The four outcomes are equally likely.
  outcomes <- unique(replicate(40, {
    again <- sample_frame(drawn, fewer, TRUE, strata = "region", cluster = "school", rng = rng)
    sum(again$y * again$.weight)
  }))
  expect_length(outcomes, 4)
  expect_equal(mean((outcomes - sum(totals, na.rm = TRUE))^2), expected)

  rows <- sample_frame(roll, 10, strata = "region", rng = rng)
  expect_silent(as_svydesign(sample_frame(rows, replace = TRUE, strata = "region", rng = rng)))
})

test_that("what survey cannot replicate is refused in our words", {
  convert <- function(x, ...) survey::as.svrepdesign(without_warnings(as_svydesign(x)), ...)
  frame <- data.frame(area = rep(1:4, each = 100), y = 1:400 %% 17)
  lone <- sample_frame(frame, c("1" = 1, "2" = 3, "3" = 3, "4" = 3), strata = "area", rng = 1)
  for (option in c("fail", "adjust", "average")) {
    withr::with_options(list(survey.lonely.psu = option), expect_refused(convert(lone), "only one"))
  }
  expect_refused(convert(sample_frame(frame, 10, rng = 1), "BRR"), "need strata")
  expect_refused(convert(sample_frame(frame, 3, strata = "area", rng = 1), "Fay"), "even number")
  few <- sample_frame(frame[1:400 %% 25 == 0, ], 3, strata = "area", rng = 2)
  expect_refused(convert(few, "bootstrap"), "too wide")
})

test_that("srvyr takes every design but those in phases", {
  skip_if_not_installed("srvyr")
  for (name in setdiff(names(survey_designs), in_phases)) {
    design <- designed(name)
    found <- srvyr::summarise(srvyr::as_survey(design), y = srvyr::survey_total(y))
    expect_equal(found$y_se^2, total_variance(design), label = name)
  }
})
