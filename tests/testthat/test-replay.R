test_that("sample_rivest() is the remainder of each hash, skipping repeats if asked", {
  skip_if_not_installed("gmp")
  blocks <- matrix(random_bytes(32 * 200, rng_jump(rng_new("007", "sha256"), 32)), 32)
  hashes <- gmp::as.bigz(paste0("0x", apply(blocks, 2, hex)))
  for (n in c(1, 12, 2^31, 2^53)) {
    expected <- as.numeric(hashes %% gmp::as.bigz(n)) + 1
    expect_equal(sample_rivest(n, 200, "007"), expected, tolerance = 0)
    expect_equal(sample_rivest(n, min(n, 12), "007", FALSE), head(unique(expected), 12))
  }
})

test_that("sample_rivest() passes the public test cases", {
  skip_if_not_installed("jsonlite")
  path <- public_data("rivest", "tests.json")
  for (case in jsonlite::read_json(path)$tests) {
    drawn <- sample_rivest(case$data$total, case$data$count, case$data$seed)
    expect_identical(drawn, unlist(case$expected))
  }
})

test_that("sample_rivest() refuses bad input", {
  expect_refused(sample_rivest(5, 6, "s", FALSE), "without replacement")
  expect_refused(sample_rivest(0, 1, "s"), "empty population")
  expect_refused(sample_rivest(5, 1), "`seed` is missing")
  expect_refused(sample_rivest(5, 1, 1e22), "in quotes")
})

test_that("cryptorandom gives the same however its calls are cut, and jumps by whole blocks", {
  one <- rng_new("python", "cryptorandom")
  other <- rng_clone(one)
  singly <- replicate(900, random_integers(1, 0, 1e6, one))
  expect_identical(singly, random_integers(900, 0, 1e6, other))
  random_bytes(5000, one)
  rng_jump(other, 5000)
  expect_identical(rng_position(other) %% 32, 0)
  expect_identical(sample_unbiased(99, rng = one), sample_unbiased(99, rng = other))
  expect_refused(rng_jump(one, 2^40), "over 2\\^31")
  expect_refused(use_unbiased_rng(one), "cannot run on")
})

test_that("a replay that is given `rng` points to `seed`", {
  folder <- planned(ledger, list(size = 2))
  calls <- expression(
    sample_rivest(9, 2, rng = 1), sample_ratstats(9, 2, rng = 1),
    sample_consistent(1:9, 2, rng = 1), sample_manifest(ledger, 2, "count", rng = 1),
    sample_rivest(9, 2, dice, rng = 1), draw_run(folder, rng = 1), draw_verify(folder, rng = 1)
  )
  for (call in calls) expect_refused(eval(call), "^`rng` cannot be used here.*Give `seed`")
  expect_refused(sample_rivest(9, 2, dice, replaec = FALSE), "`replaec` cannot be used")
  expect_identical(sample_rivest(9, 9, dice, r = FALSE), sample_rivest(9, 9, dice, FALSE))
})
