test_that("integers are the lower bound plus a mask-and-reject draw", {
  ranges <- list(c(-5, 5), c(7, 7), c(-2^31 + 1, 2^31 - 1), c(-2^53, -1), c(2^53 - 9, 2^53))
  for (range in ranges) {
    rng <- rng_new("integers")
    plain <- rng_clone(rng)
    expected <- range[1] + replicate(40, integer_from_bytes(diff(range) + 1, plain))
    expect_identical(as.double(random_integers(40, range[1], range[2], rng)), expected)
    expect_identical(rng_position(rng), rng_position(plain))
  }
})

test_that("results are R integers when both bounds are", {
  expect_type(random_integers(1, -2^31 + 1, 2^31 - 1, 1), "integer")
  expect_type(random_integers(1, -2^31, 0, 1), "double")
  expect_type(random_integers(1, 0, 2^31, 1), "double")
  expect_identical(random_integers(0, 1, 2, 1), integer())
  expect_identical(random_bytes(0, 1), raw())
  expect_identical(random_uniform(0, 1), double())
})

test_that("split calls equal one call", {
  draws <- list(
    random_bytes, random_uniform,
    function(n, rng) random_integers(n, -3, 2^20, rng),
    function(n, rng) random_integers(n, 0, 1e12, rng)
  )
  for (draw in draws) {
    rng <- rng_new("split")
    expect_identical(c(draw(1, rng), draw(2999, rng), draw(17, rng)), draw(3017, "split"))
  }
})

test_that("bad ranges are refused", {
  expect_refused(random_integers(1, 2, 1), "at least `min`")
  expect_refused(random_integers(1, 0, 2^53), "more than 2\\^53")
  expect_refused(random_integers(1, -2^53, 1), "more than 2\\^53")
  expect_refused(random_integers(1, 0.5, 3), "`min` must be a single whole number")
  expect_refused(random_integers(1, 1), "`max` is missing")
  expect_refused(random_uniform(-1), "`n`")
})
