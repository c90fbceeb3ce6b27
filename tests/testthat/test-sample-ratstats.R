# The sampler as vignette("specification") words it, with R's own Wichmann-Hill.
ratstats_by_spec <- function(n, size, seed) {
  halves <- readBin(writeBin(seed, raw(), endian = "big"), 0L, 2, 2, FALSE, "big")
  x <- 256 * bitwXor(halves[1], halves[2]) + 134
  parts <- vapply(c(30269, 30307, 30323), function(m) {
    repeat {
      x <<- (1140671485 %% 2^24 * x + 12820163) %% 2^24
      part <- floor(m * x / 2^24) + 1
      if (part < m) break
    }
    part
  }, 0)
  withr::local_preserve_seed()
  assign(".Random.seed", c(10400L, as.integer(parts)), globalenv())
  as.integer(unique(1 + floor(runif(20 * size) * n))[seq_len(size)])
}

test_that("the examples in the manuals of RAT-STATS 2010 are reproduced", {
  skip_if_not_installed("jsonlite")
  examples <- jsonlite::fromJSON(test_path("fixtures", "rat-stats.json"))
  expect_identical(nrow(examples), 2L)
  for (i in 1:2) {
    for (seed in list(examples$seed[i], as.double(examples$seed[i]))) {
      drawn <- sample_ratstats(examples$high[i], examples$size[i], seed)
      expect_identical(drawn, examples$order_of_selection[[i]])
    }
  }
})

test_that("other seeds follow the specification, and repeats are skipped", {
  skip_if_not_installed("withr")
  withr::local_seed(1)
  for (seed in c(0, 0.01, -3, 1357, 99999.99, 1e300)) {
    expect_identical(sample_ratstats(12, 12, seed), ratstats_by_spec(12, 12, seed))
    expect_identical(sample_ratstats(2^31 - 1, 5, seed), ratstats_by_spec(2^31 - 1, 5, seed))
  }
  expect_identical(sample_ratstats(0, 0, 1), integer())
})

test_that("the 65,536 streams leave 134,888 of a million units out of every sample of 30", {
  skip_on_cran()
  samples <- vapply(65536 + 0:65535 / 16, sample_ratstats, integer(30), n = 1e6, size = 30)
  expect_identical(sum(tabulate(samples, 1e6) == 0L), 134888L)
})

test_that("bad input to sample_ratstats() is named", {
  expect_refused(sample_ratstats(5, 6, 1), "`size` is 6, but `n` is 5")
  expect_refused(sample_ratstats(2^31, 1, 1), "`n` must be")
  expect_refused(sample_ratstats(5, 1), "`seed` is missing")
  for (seed in list("48,863.78", NA, Inf, 1:2, NULL, TRUE)) {
    expect_refused(sample_ratstats(5, 1, seed), "`seed` must be a single number")
  }
})
