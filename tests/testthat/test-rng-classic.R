outputs <- function(n, rng, range = 2^32) round(random_uniform(n, rng) * range)

test_that("the generators give their published values", {
  expect_identical(
    outputs(6, rng_classic("randu", 1), 2^31),
    c(65539, 393225, 1769499, 7077969, 26542323, 95552217)
  )
  # Park and Miller (1988), and the C++ standard's minstd_rand0.
  expect_identical(outputs(1e4, rng_classic("minstd", 1), 2^31 - 1)[1e4], 1043618065)
  # Marsaglia's test program of 1999, which spends 256 outputs on a table first.
  kiss <- rng_classic("kiss", c(12345, 65435, 34221, 12345))
  expect_identical(outputs(1e6 + 256, kiss)[1e6 + 256], 1372460312)
  # The C++ standard's mt19937, and the test output that comes with mt19937ar.c.
  expect_identical(outputs(1e4, rng_classic("mt19937", 5489))[1e4], 4123659995)
  by_array <- rng_classic("mt19937", c(0x123, 0x234, 0x345, 0x456))
  expect_identical(outputs(3, by_array), c(1067595299, 955945823, 477289528))
})

test_that("Wichmann-Hill and the LCG in Super-Duper are R's own", {
  withr::local_seed(42, .rng_kind = "Wichmann-Hill")
  withr::defer(RNGkind("default"))
  state <- .Random.seed[-1]
  expected <- runif(1000)
  for (seed in list(42, state)) {
    rng <- rng_classic("wichmann-hill", seed)
    expect_equal(random_uniform(1000, rng), expected, tolerance = 1e-15)
  }
  set.seed(1, "Super-Duper")
  rng <- rng_classic("super-duper", .Random.seed[3] %% 2^32)
  runif(500)
  expect_identical(outputs(500, rng)[500], .Random.seed[3] %% 2^32)
})

test_that("an LCG with 64-bit constants is exact", {
  skip_if_not_installed("gmp")
  a <- gmp::as.bigz("6364136223846793005")
  x <- gmp::as.bigz(7)
  for (i in 1:20) x <- (a * x + 1) %% gmp::as.bigz(2)^64
  rng <- rng_lcg(a, "1", 2^64, 7)
  top_bits <- sample_by(2^53, 1, "indices", 20, rng = rng)[20] - 1
  expect_identical(top_bits, as.numeric(x %/% 2048))
  expect_output(print(rng), "a = 6364136223846793005, c = 1, m = 18446744073709551616\n")
  expect_identical(rng_seed(rng), "7")
})

test_that("they carry on across calls and clones", {
  for (name in c("randu", "minstd", "super-duper", "wichmann-hill", "kiss", "mt19937")) {
    rng <- rng_classic(name, 11)
    parts <- c(random_uniform(623, rng), random_uniform(1, rng))
    parts <- c(parts, random_uniform(700, rng_clone(rng)))
    expect_identical(parts, random_uniform(1324, rng_classic(name, 11)))
    expect_identical(rng_position(rng), 624)
    samples <- sample_by(5, 1, "floyd", 2000, rng = rng)
    expect_gt(test_sample_frequencies(samples, 5)$p.value, 1e-3)
  }
})

test_that("over a whole period, masking is even and the floor method is not", {
  counts <- function(m, times, integers) {
    tabulate(sample_by(6, 1, "indices", times, integers, rng_lcg(21, 7, m, 0)))
  }
  expect_identical(counts(16, 12, "mask"), rep(2L, 6))
  expect_identical(counts(100, 72, "mask"), rep(12L, 6))
  expect_identical(counts(16, 16, "floor"), c(3L, 3L, 2L, 3L, 3L, 2L))
})

test_that("a degenerate generator is an error or a result, never a hang", {
  rng <- rng_lcg(1, 0, 8, 7)
  expect_refused(sample_by(5, 2, "indices", rng = rng), "stuck")
  expect_identical(rng_position(rng), 0)
  for (seed in c(0, 1, 7)) {
    drawn <- sample_by(500, 2, "reservoir-z", integers = "floor", rng = rng_lcg(1, 0, 8, seed))
    expect_length(unique(drawn), 2)
  }
})

test_that("the unbiased samplers and the hook refuse them", {
  rng <- rng_classic("mt19937", 1)
  refusals <- expression(
    sample_unbiased(5, rng = rng), sample_unbiased(2, prob = 1:2, rng = rng),
    sample_many(5, 2, 2, rng = rng), sample_items(1:3, rng = rng), random_bytes(1, rng),
    random_integers(1, 1, 2, rng), reservoir_new(1, rng), rng_jump(rng, 1), rng_stream(rng, 1),
    sample_lines(test_path("helper.R"), 1, rng = rng), permutation_test(1:3, rng = rng)
  )
  for (code in refusals) expect_refused(eval(code), "classic generator")
  expect_refused(use_unbiased_rng(rng), "cannot run on a \"mt19937\"")
})

test_that("bad seeds and constants are refused", {
  expect_refused(rng_classic("randu", 0), "from 1 to 2147483647, not 0")
  expect_refused(rng_classic("mt19937", 2^32), "from 0 to 4294967295")
  expect_refused(rng_classic("kiss", 1:2), "1 or 4")
  expect_refused(rng_classic("minstd", -1), "`seed` must be whole")
  expect_refused(rng_classic("minstd"), "`seed` is missing")
  expect_refused(rng_classic("well", 1), "`name`")
  expect_refused(rng_lcg(6364136223846793005, 1, 2^64, 1), "in quotes")
  expect_refused(rng_lcg(5, 1, 1, 0), "at least 2")
  expect_refused(rng_lcg(5, 1, "18446744073709551617", 0), "2\\^64")
  expect_refused(rng_lcg(5, m = 8, seed = 1), "`c` is missing")
  expect_refused(rng_lcg(5, 1, 8, 8), "from 0 to 7")
})

test_that("has_full_period() and spectral_test() give known results", {
  expect_identical(has_full_period(69069, 0:1, 2^32), c(FALSE, TRUE))
  expect_true(has_full_period("6364136223846793005", "1442695040888963407", 2^64))
  randu <- spectral_test(65539, 2^31, 3)
  expect_identical(randu$squared_length, 118)
  expect_identical(randu$vector, "9, -6, 1")
  # Knuth's table 1 for the slides' example.
  merits <- spectral_test(137, 256, 2:6)$merit
  expect_equal(merits, c(3.36, 2.69, 3.78, 1.81, 1.29), tolerance = 3e-3)
  expect_refused(spectral_test(5, 8, 7), "from 2 to 6")
  expect_refused(has_full_period(1:2, 1:3, 8), "lengths 2, 3, 1")
})

test_that("PCG and xorshift give their published outputs", {
  outputs <- function(name, seed, n) random_uniform(n, rng_classic(name, seed)) * 2^32
  # The first round of the PCG reference code's demonstration.
  expect_identical(
    outputs("pcg32", c(42, 54), 6),
    c(0xa15c02b7, 0x7b47f409, 0xba1d3330, 0x83d2f293, 0xbfa4784b, 0xcbed606e)
  )
  expect_identical(outputs("pcg32", 42, 3), outputs("pcg32", c("42", "721347520444481703"), 3))
  # From the starting values in Marsaglia (2003).
  expect_identical(
    outputs("xorshift", c(123456789, 362436069, 521288629, 88675123), 5),
    c(3701687786, 458299110, 2500872618, 3633119408, 516391518)
  )
})

test_that("the lagged Fibonacci generator gives Knuth's check value", {
  # R runs Knuth's own seeding, ran_start(310952), once its scrambling of the seed is undone.
  skip_if_not_installed("gmp")
  word <- gmp::as.bigz(2)^32
  seed <- Reduce(function(s, i) ((s - 1) * gmp::inv.bigz(69069, word)) %% word, 1:50, 310952)
  seed <- as.double(seed) - 2^32 * (seed >= 2^31)
  state <- withr::with_seed(seed, .Random.seed[2:101], .rng_kind = "Knuth-TAOCP-2002")
  RNGkind("default")
  outputs <- random_uniform(2009 * 1009 - 99, rng_classic("lagged-fibonacci", state)) * 2^30
  expect_identical(outputs[length(outputs)], 995235265)
  expect_refused(rng_classic("lagged-fibonacci", rep(2, 100)), "odd")
  expect_refused(rng_classic("lagged-fibonacci", 1:2), "1 or 100")
})
