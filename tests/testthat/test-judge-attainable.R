test_that("the pigeonhole table is reproduced", {
  result <- attainable(
    c(50, 500, 500, 3.9e8, 2084), c(10, 10, 25, 1000, 2084), c(32, 64, 128, 19968, 19968)
  )
  fractions <- c(0.418112, 0.0750445, 3.25968e-4, 3.21771e-13, 2.48462e-3)
  expect_lt(max(abs(result$fraction / fractions - 1)), 1e-5)
  expect_equal(result$log10_fraction, log10(fractions), tolerance = 1e-6)
  expect_equal(result$l1_bound, 2 * (1 - fractions), tolerance = 1e-6)
  first_short <- function(bits) which(attainable(1:2100, state_bits = bits)$fraction < 1)[1]
  firsts <- sapply(c(32, 64, 128, 256, 19937, 19968), first_short)
  expect_equal(firsts, c(13, 21, 35, 58, 2081, 2084))
  expect_identical(attainable(2^32, c(1, 2^32 - 1), 32)$l1_bound, c(0, 0))
})

test_that("counts match big integers up to n = 2^53", {
  skip_if_not_installed("gmp")
  for (n in c(40, 1e9, 2^53 - 1, 2^53)) {
    for (k in c(0, 1, 2, 35)) {
      big <- gmp::as.bigz(n)
      subsets <- gmp::chooseZ(big, k)
      counts <- c(subsets, subsets * gmp::factorialZ(k), gmp::chooseZ(big + k - 1, k), big^k)
      bits <- function(replace, ordered) attainable(n, k, 1, replace, ordered)$log2_outcomes
      found <- mapply(bits, c(FALSE, FALSE, TRUE, TRUE), c(FALSE, TRUE))
      expect_equal(found, log2(counts), tolerance = 1e-13)
      expect_equal(attainable(n, n - k, 1, ordered = FALSE)$log2_outcomes, found[1])
    }
  }
})

test_that("counts lie within the Stirling and entropy bounds", {
  n <- c(2, 10, 1e3, 1e6, 1e12, 2^53)
  slack <- 1 + 1e-14
  stirling <- (n + 0.5) * log2(n) - n / log(2)
  found <- attainable(n, state_bits = 1)$log2_outcomes
  expect_true(all(found * slack >= stirling + log2(2 * pi) / 2))
  expect_true(all(found <= (stirling + 1 / log(2)) * slack))
  for (k in list(n / 2, ceiling(n / 1000))) {
    entropy <- -k * log2(k / n) - (n - k) * log1p(-k / n) / log(2)
    found <- attainable(n, k, 1)$log2_outcomes
    expect_true(all(found * slack >= entropy - log2(n + 1) & found <= entropy * slack))
  }
})

test_that("the L1 bound allows for unordered bootstrap samples being uneven", {
  tuples <- expand.grid(rep(list(1:4), 5))
  chances <- sort(table(apply(tuples, 1, function(x) toString(sort(x)))), TRUE) / nrow(tuples)
  bounds <- attainable(4, 5, 0:5, TRUE, FALSE)$l1_bound
  best <- unname(2 * (1 - cumsum(chances)[2^(0:5)]))
  expect_equal(bounds[1:3], best[1:3])
  expect_true(all(bounds <= best + 1e-12))
})

test_that("a generator is limited by both its state and its seed", {
  bits <- function(rng) {
    result <- attainable(1e4, state_bits = rng)
    result$log2_outcomes + result$log10_fraction / log10(2)
  }
  long <- strrep("1", 64 * 20 + 3)
  expect_equal(bits(rng_new(strrep("1", 20))), 20 * log2(10))
  seeds <- c(
    "74018 55293-10867,39442" = 20 * log2(10), "74018/55293" = 10 * log2(10), abc = 3 * log2(26),
    "3 6 1 4 2 6 5 1 3 3 2 4 6 1 5 2 4 4 1 6" = 20 * log2(6), "9F-03-C1" = 24, aB = 2 * log2(52),
    "a1 z" = 3 * log2(36), aB1 = 3 * log2(62), "a B!" = 4 * log2(95), "Zo\u00eb" = 32
  )
  expect_equal(vapply(lapply(names(seeds), rng_new), bits, 1), unname(seeds))
  expect_equal(bits(rng_new(strrep("01", 20))), 40)
  stream <- rng_stream(rng_stream("07418552931086739442", 12345), 6)
  expect_equal(c(bits(stream), bits(rng_clone(stream))), rep(20 * log2(10), 2))
  expect_equal(bits(rng_new(long)), 256)
  expect_equal(bits(rng_new(long, "sha256")), 256 + 3 * log2(10))
  expect_equal(bits(rng_new(long, "sha256-wide")), 1283 * log2(10))
  expect_equal(bits(rng_classic("mt19937", 1)), 32)
  expect_equal(bits(rng_classic("mt19937", 1:624)), 19937)
  expect_equal(bits(rng_lcg(137, 187, 256, 0)), 8)
})

test_that("printing gives the verdict and the dice", {
  said <- function(...) gsub("\\s+", " ", paste(capture.output(attainable(...)), collapse = " "))
  # 52! is 8.07e67 and 6^87 is 5.0e67.
  expect_match(said(52, state_bits = 32), "not long enough .* 68 rolls of a ten-sided die \\(88 of")
  expect_match(said(52, state_bits = rng_new()), "long enough .* if all .* upper bound")
  expect_match(said(58, state_bits = rng_new()), "No seed is long enough .*sha256-wide")
  expect_match(said(10, 3, 64, TRUE), "takes 3 rolls")
})

test_that("counts at the boundary are compared exactly", {
  short <- function(...) attainable(...)$log10_fraction < 0
  for (digits in 1:15) {
    expect_identical(
      short(10^digits + -1:1, 1, rng_new(strrep("7", digits))), c(FALSE, FALSE, TRUE)
    )
    expect_false(short(1000, digits, rng_new(strrep("7", 3 * digits)), replace = TRUE))
  }
  expect_identical(short(2^52 + -1:1, 1, 52), c(FALSE, FALSE, TRUE))
  expect_equal(attainable(2^52 + 1, 1, 52)$l1_bound * 2^51, 1)
  expect_false(short(10, 5, log2(252)))
  expect_output(print(attainable(1e15 + 0:1, 1, 1)[2, ]), "least\\s+16\\s+rolls")
})

test_that("bad input is refused", {
  expect_refused(attainable(5), "`state_bits` is missing")
  expect_refused(attainable(5, 2, "32"), "`state_bits`")
  expect_refused(attainable(5, 2, NA_real_), "`state_bits`")
  expect_refused(attainable(5, 5:6, 32), "6 of 5 items")
})
