test_that("the figures are those found by enumeration", {
  for (bits in c(1, 4, 7)) {
    result <- floor_bias(1:150, bits)
    counts <- lapply(1:150, function(m) tabulate(1 + (m * (seq_len(2^bits) - 1)) %/% 2^bits, m))
    each <- function(f) vapply(counts, f, 1)
    expect_identical(result$ratio, each(function(x) max(x) / min(x)))
    expect_identical(result$unreachable, each(function(x) sum(x == 0)))
    expect_equal(result$total_variation, each(function(x) sum(abs(x / 2^bits - 1 / length(x))) / 2))
    expect_true(all((result$ratio <= result$bound)[result$m <= 2^bits]))
  }
})

test_that("large cases match exact arithmetic", {
  result <- floor_bias(c(1e6, 1e9, 2^31 - 1, 2^31 + 1, 1e12, 1e15), rep(c(32, 53), each = 3))
  ratios <- c(1.000232883, 1.25, 1.5, 1.000000238, 1.000111025, 1.111111111)
  distances <- c(7.36547e-6, 0.0484198, 4.65661e-10, 4.64752e-10, 1.77139e-5, 7.93524e-4)
  expect_lt(max(abs(result$ratio - ratios)), 1e-9)
  expect_lt(max(abs(result$total_variation / distances - 1)), 1e-5)
  expect_equal(result$bound[2], 1.466, tolerance = 1e-3)
  # 2^64 is 2048 (2^53 - 1) + 2048.
  expect_identical(floor_bias(2^53 - 1, 64)$ratio, 2049 / 2048)
})

test_that("it plots, also when there is no bias to show", {
  withr::local_pdf(NULL)
  bias <- floor_bias(c(3, 1000, 5e9, 1e12), c(32, 32, 32, 53))
  expect_identical(expect_silent(plot(bias, xlab = "m")), bias)
  expect_true(par("xlog") && 10^par("usr")[2] > 1e12)
  expect_silent(plot(floor_bias(8)))
})

test_that("bad input is refused", {
  expect_refused(floor_bias(0), "`m` must be whole numbers from 1 to 2\\^53")
  expect_refused(floor_bias(c(3, NA)), "`m`")
  expect_refused(floor_bias(3, 128), "`bits`")
})
