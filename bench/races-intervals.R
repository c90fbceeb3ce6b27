# What a confidence interval costs. The rival is the same test without one, so a ratio of 0.2 is
# five tests' time.

inverting <- function(name, test, each) {
  with_interval <- test
  with_interval$interval <- TRUE
  setup <- bquote({
    x <- rnorm(.(each))
    z <- rnorm(.(each))
    data <- data.frame(
      y = c(x, z), group = gl(2, .(each)), site = gl(5, 1, 2 * .(each)),
      school = rep(seq_len(.(each) / 2), each = 4)
    )
  })
  race( # nolint: object_usage_linter.
    paste("interval,", name), with_interval, test, "one test", 0.2, 0.33, setup
  )
}

list(
  inverting("10 a group", quote(permutation_test(y ~ group, data)), 10),
  inverting("1,000 a group", quote(permutation_test(y ~ group, data)), 1000),
  inverting("100 a group in 5 strata", quote(permutation_test(y ~ group | site, data)), 100),
  inverting("50 clusters", quote(permutation_test(y ~ group, data, cluster = "school")), 100),
  inverting("10 pairs", quote(permutation_test(x, z, paired = TRUE)), 10),
  inverting("10 pairs, 10^6 times", quote(permutation_test(x, z, paired = TRUE, times = 1e6)), 10),
  inverting("1,000 pairs", quote(permutation_test(x, z, paired = TRUE)), 1000),
  inverting("10 a group, enumerated", quote(permutation_test(x, z, exact = TRUE)), 10)
)
