seed_of <- function(seed) rng_seed(rng_new(seed))

test_that("a whole number stands for its plain digits, whatever the options", {
  withr::local_options(scipen = -9, OutDec = ",")
  expect_identical(seed_of(1e5), "100000")
  expect_identical(seed_of(100000L), "100000")
  expect_identical(seed_of(-3), "-3")
  expect_identical(seed_of(-0), "0")
  expect_identical(seed_of(2^53 - 1), "9007199254740991")
  expect_identical(seed_of(c(a = 7)), "7")
  expect_identical(rng_seed(rng_stream("s", 1e15)), "s/1000000000000000")
})

test_that("text is kept as it is, and a factor stands for its label", {
  expect_identical(seed_of("007"), "007")
  expect_identical(seed_of("NA"), "NA")
  expect_identical(seed_of(factor("9", levels = c("a", "9"))), "9")
  expect_false(identical(random_bytes(8, "\u00eb"), random_bytes(8, "e\u0308")))
  for (seed in c(" 1", "1\n", "1\u00a0", "\ufeff1")) {
    expect_warning(kept <- seed_of(seed), "white space", class = "fairdraw_warning")
    expect_identical(kept, seed)
  }
})

test_that("big integers stand for their digits, even before their package is loaded", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("gmp")
  path <- withr::local_tempfile()
  saveRDS(list(bit64::as.integer64("9007199254740993"), gmp::as.bigz(10)^30), path)
  seeds <- in_new_r(vapply(readRDS(path), function(x) rng_seed(rng_new(x)), ""), path = path)
  expect_identical(seeds, c("9007199254740993", paste0("1", strrep("0", 30))))
  expect_refused(rng_new(gmp::as.bigz(NA)), "not NA")
  expect_refused(rng_new(bit64::NA_integer64_), "not NA")
  expect_refused(rng_new(gmp::as.bigz(1:2)), "one string")
})

test_that("the encoding and the locale do not change the draws", {
  utf8 <- "Zo\u00eb"
  expected <- random_bytes(16, utf8)
  expect_identical(random_bytes(16, iconv(utf8, "UTF-8", "latin1")), expected)
  in_c <- in_new_r(
    {
      unknown <- rawToChar(bytes)
      latin1 <- rawToChar(as.raw(c(0x5a, 0x6f, 0xeb)))
      Encoding(latin1) <- "latin1"
      list(
        random_bytes(16, unknown), random_bytes(16, latin1),
        charToRaw(rng_seed(rng_stream(unknown, 1)))
      )
    },
    bytes = charToRaw(utf8),
    env = c(LC_ALL = "C")
  )
  expect_identical(in_c, list(expected, expected, charToRaw("Zo\u00eb/1")))
})

test_that("bad seeds are refused with the cause", {
  expect_refused(rng_new(12345678901234567890), "in quotes")
  expect_refused(rng_new(-2^53), "in quotes")
  expect_refused(rng_new(1.5), "whole number, not 1.5")
  expect_refused(rng_new(""), "at least one character")
  for (seed in list(NA, NA_character_, NA_real_, NA_integer_, factor(NA))) {
    expect_refused(rng_new(seed), "not NA")
  }
  for (seed in list(1:2, character(), TRUE, list(1), Sys.Date(), as.raw(1), sum)) {
    expect_refused(rng_new(seed), "one string or one whole number")
  }
  expect_refused(rng_new(rawToChar(as.raw(c(0x5a, 0xeb)))), "UTF-8")
  expect_identical(nchar(seed_of(strrep("a", 2^20))), 1048576L)
  expect_refused(rng_new(strrep("a", 2^20 + 1)), "limit here is 1048576")
})

test_that("random_seed() gives enough digits and ignores set.seed()", {
  expect_match(random_seed(), "^[0-9]{78}$")
  expect_match(random_seed(66), "^[0-9]{20}$")
  expect_false(withr::with_seed(1, random_seed()) == withr::with_seed(1, random_seed()))
  expect_refused(random_seed(0), "from 1 to")
})
