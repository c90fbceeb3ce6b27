# Nine villages of unequal size, with their rows in no order.
villages <- data.frame(
  treated = c(1, 0, 0, 1, 0, 1, 0, 0, 1) == 1, region = rep(c("east", "west"), c(5, 4)),
  dose = c(1, 2, 3, 1, 3, 2, 2, 1, 3)
)
village <- sample_items(rep(1:9, c(2, 5, 1, 3, 4, 2, 6, 1, 3)), rng = "rows")
trial <- cbind(villages[village, ], village)
trial$y <- random_integers(27, 0, 30, "y") / 10 + village %% 4
trial$arm <- factor(trial$treated, c(TRUE, FALSE), c("drug", "none"))

test_that("two groups of clusters give the P-value of listing them", {
  for (region in list(rep(1, 9), villages$region)) {
    groupings <- all_groupings(villages$treated, region)[, village]
    strata <- region[village]
    gaps <- apply(groupings, 1, function(first) fitted_gap(trial$y, first, strata))
    medians <- apply(groupings, 1, function(first) median_gap(trial$y[first], trial$y[!first]))
    for (side in c("two.sided", "less", "greater")) {
      ours <- function(...) {
        p_by_listing(y ~ arm, trial, ..., strata = strata, cluster = "village", alternative = side)
      }
      tail <- sub("two.sided", "absolute", side)
      expect_equal(ours(), share_extreme(gaps, tail))
      expect_equal(ours(median_gap), share_extreme(medians, tail))
      expect_equal(ours(function(y, g) fitted_gap(y, g == "drug", strata)), ours())
    }
  }
  by_arm <- trial[order(trial$arm), ]
  samples <- split(by_arm$y, by_arm$arm)
  expect_identical(
    p_by_listing(samples$drug, samples$none, cluster = by_arm$village),
    p_by_listing(y ~ arm, trial, cluster = village)
  )
})

test_that("more groups and trends are tests of the clusters' centred totals", {
  villages$total <- c(rowsum(trial$y - ave(trial$y, trial$region), village))
  fields <- function(...) permutation_test(..., exact = TRUE)[c("statistic", "hits", "times")]
  expect_equal(
    fields(y ~ dose | region, trial, cluster = ~village), fields(total ~ dose | region, villages)
  )
  expect_equal(
    fields(y ~ factor(dose) | region, trial, cluster = ~village),
    fields(total ~ factor(dose) | region, villages)
  )
  by_totals <- function(y, dose) sum((y - ave(y, trial$region)) * dose)
  expect_equal(
    p_by_listing(y ~ dose | region, trial, by_totals, cluster = "village"),
    p_by_listing(total ~ dose | region, villages)
  )
})

test_that("clusters change sign whole", {
  signs <- as.matrix(expand.grid(rep(list(c(1, -1)), 9)))[, village]
  d <- trial$y - 2.5
  expect_equal(p_by_listing(trial$y, mu = 2.5, cluster = village), share_extreme(signs %*% d))
  of_pairs <- function(x, y) median(x - y)
  expect_equal(
    p_by_listing(trial$y, rep(2.5, 27), of_pairs, paired = TRUE, cluster = village),
    share_extreme(apply(signs, 1, function(s) median(s * d)))
  )
})

test_that("clusters are rearranged as the specification says", {
  first_rows <- !duplicated(village)
  clusters <- trial[first_rows, ]
  rng <- rng_new("golden")
  gaps <- replicate(200, {
    arm <- clusters$arm
    for (region in unique(clusters$region)) {
      list <- which(clusters$region == region)
      list <- list[order(clusters$arm[list])]
      arm[list[sample_int_unbiased(length(list), rng = rng)]] <- clusters$arm[list]
    }
    fitted_gap(trial$y, arm[match(village, clusters$village)] == "drug", trial$region)
  })
  own <- function(y, arm) fitted_gap(y, arm == "drug", trial$region)
  hits <- function(...) {
    permutation_test(
      y ~ arm | region, trial, ..., times = 200, cluster = village, rng = "golden"
    )$hits
  }
  expect_equal(sum(abs(gaps) >= abs(own(trial$y, trial$arm)) - 1e-9), 23)
  expect_equal(c(hits(), hits(own)), c(23, 23))

  signs <- matrix(2 * random_integers(9 * 200, 0, 1, "golden") - 1, 9)
  sums <- (trial$y - 2.5) %*% signs[match(village, clusters$village), ]
  expect_equal(sum(abs(sums) >= abs(sum(trial$y - 2.5)) - 1e-9), 89)
  result <- permutation_test(trial$y, times = 200, mu = 2.5, cluster = village, rng = "golden")
  expect_equal(result$hits, 89)
})

test_that("clusters of one row are rows", {
  hits <- function(...) permutation_test(len ~ supp | dose, ToothGrowth, mu = 2, ..., rng = 1)$hits
  expect_identical(hits(cluster = 1:60), hits())
})

test_that("over every assignment of a cluster trial, the test keeps its level", {
  p_values <- apply(all_groupings(villages$treated, villages$region), 1, function(treated) {
    p_by_listing(y ~ treated[village] | region, trial[c("y", "region")], cluster = village)
  })
  expect_true(all(vapply(p_values, function(p) mean(p_values <= p) <= p + 1e-12, NA)))
})

test_that("clusters that cannot move whole are refused", {
  refuses <- function(pattern, ...) expect_refused(permutation_test(..., data = trial), pattern)
  refuses("differ in `arm`", y ~ arm, cluster = "region")
  refuses("spans strata", y ~ arm | region, cluster = "arm")
  refuses("`cluster` is NA in row 2", y ~ arm, cluster = replace(village, 2, NA))
  refuses("`cluster` is blank in row 2", y ~ arm, cluster = replace(village, 2, ""))
  refuses("each of the 27 units", y ~ arm, cluster = 1:9)
  refuses("\"town\", which is not there", y ~ arm, cluster = "town")
})
