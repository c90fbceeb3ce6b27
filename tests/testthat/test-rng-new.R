test_that("a generator without a seed can be redone from the seed it reports", {
  rng <- rng_new(kind = "sha256")
  expect_match(rng_seed(rng), "^[0-9]{78}$")
  expect_identical(random_bytes(40, rng), random_bytes(40, rng_new(rng_seed(rng), "sha256")))
})

for (kind in c("aes", "sha256", "sha256-wide")) {
  test_that(paste(kind, "moves, clones, jumps and splits into streams"), {
    whole <- random_bytes(20000, rng_new("s", kind))
    rng <- rng_new("s", kind)
    expect_identical(random_bytes(5, rng), whole[1:5])
    copy <- rng_clone(rng)
    expect_identical(random_bytes(9000, rng), whole[6:9005])
    expect_identical(c(rng_position(rng), rng_position(copy)), c(9005, 5))
    expect_invisible(rng_jump(copy, 10000))
    expect_identical(random_bytes(9995, copy), whole[10006:20000])
    expect_identical(random_bytes(9, rng_stream(rng, 3)), random_bytes(9, rng_new("s/3", kind)))
    expect_identical(rng_position(rng), 9005)
  })
}

test_that("a jump reaches 2^53 and no further", {
  rng <- rng_jump(rng_new("far"), 2^53)
  expect_identical(rng_position(rng), 2^53)
  expect_refused(rng_jump(rng, 1), "past 2\\^53")
  expect_refused(rng_jump(rng_new(1), -1), "`bytes`")
  expect_refused(rng_jump(rng_new(1), 0.5), "whole number")
})

test_that("printing shows the kind, seed and position", {
  withr::local_options(scipen = -5)
  rng <- rng_jump(rng_new("007", "sha256"), 1e6)
  expect_output(print(rng), "kind: +sha256\nseed: +\"007\"\nposition: 1000000")
  expect_output(print(rng_new(strrep("1", 999))), "first 200 of 999")
})

test_that("a generator carries on in another process", {
  rng <- rng_new("travel", "sha256-wide")
  random_bytes(7, rng)
  expect_identical(in_new_r(random_uniform(3, rng), rng = rng), random_uniform(3, rng))
})

test_that("a damaged or newer state is a clear error", {
  with_state <- function(change) {
    rng <- rng_new("state")
    rng$state <- change(rng$state)
    rng
  }
  flip <- function(state) replace(state, 17, as.raw(1))
  for (change in list(flip, function(state) state[-1], function(state) NULL, as.integer)) {
    expect_refused(random_bytes(1, with_state(change)), "damaged")
    expect_refused(rng_clone(with_state(change)), "damaged")
  }
  expect_refused(rng_seed(structure(list(), class = "fairdraw_rng")), "damaged")
  expect_refused(rng_seed(structure(new.env(), class = "fairdraw_rng")), "damaged")
  newer <- with_state(function(state) replace(state, 8, as.raw(2)))
  expect_refused(sample_unbiased(5, rng = newer), "format 2 by a newer fairdraw")
})

test_that("bad kinds and bad generators are refused", {
  expect_refused(rng_new(1, "md5"), "`kind` must be one of \"aes\"")
  expect_refused(rng_seed(NULL), "a generator")
  expect_refused(rng_seed(), "`rng` is missing")
  expect_refused(random_bytes(1, list()), "a generator")
  expect_refused(rng_stream(1, 1:2), "`index`")
})
