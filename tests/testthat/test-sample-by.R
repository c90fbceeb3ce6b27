methods <- c("indices", "fisher-yates", "floyd", "reservoir-r", "reservoir-z", "sequential", "pikk")

# Algorithm Z as the manual states it, with plain products in place of logarithms and no squeeze.
plain_vitter <- function(n, k, rng) {
  beyond <- function(s, t) prod((t - 0:(k - 1)) / (t + s - 0:(k - 1)))
  skip_x <- function(t) {
    v <- random_uniform(1, rng)
    s <- 0
    while (beyond(s + 1, t) > v && t + s < n) s <- s + 1
    s
  }
  skip_z <- function(t) {
    repeat {
      x <- t * (random_uniform(1, rng)^(-1 / k) - 1)
      envelope <- (t + 1) / (t - k + 1) * k / (t + x) * (t / (t + x))^k
      if (random_uniform(1, rng) * envelope <= beyond(floor(x), t) * k / (t + floor(x) + 1)) break
    }
    floor(x)
  }
  slots <- seq_len(k)
  t <- k
  while (t < n) {
    t <- t + 1 + if (t <= 22 * k) skip_x(t) else skip_z(t)
    if (t <= n) slots[random_integers(1, 1, k, rng)] <- as.integer(t)
  }
  slots
}

test_that("Algorithm Z and sequential selection follow their specifications and are frozen", {
  for (k in c(1, 2, 7)) {
    rng <- rng_new("z")
    expected <- matrix(replicate(60, plain_vitter(3000, k, rng)), k)
    expect_identical(sample_by(3000, k, "reservoir-z", 60, rng = "z"), expected)
  }
  rng <- rng_new("s")
  chosen <- integer()
  for (item in 1:40) {
    wanted <- 6 - length(chosen)
    if (wanted > 0 && integer_from_bytes(41 - item, rng) < wanted) chosen <- c(chosen, item)
  }
  expect_identical(sample_by(40, 6, "sequential", rng = "s"), chosen)
  golden <- sample_by(1e6, 4, "reservoir-z", rng = "golden")
  expect_identical(golden, c(761636L, 981716L, 482684L, 656251L))
})

for (method in methods) {
  test_that(paste(method, "handles the edges, and `times` equals repeated calls"), {
    expect_identical(sample_by(0, 0, method), integer())
    expect_identical(sample_by(5, 0, method, 3), matrix(integer(), 0, 3))
    expect_identical(sample_by(5, 2, method, 0), matrix(integer(), 2, 0))
    expect_setequal(sample_by(6, 6, method), 1:6)
    for (integers in c("mask", "floor")) {
      rng <- rng_new(1)
      expected <- replicate(4, sample_by(200, 3, method, integers = integers, rng = rng))
      expect_identical(sample_by(200, 3, method, 4, integers, rng = 1), expected)
    }
  })
}

test_that("the frugal methods reach huge populations and large samples", {
  for (method in c("indices", "fisher-yates", "floyd", "reservoir-z")) {
    drawn <- sample_by(2^53, 2e4, method, rng = 1)
    expect_false(anyDuplicated(drawn) > 0)
    expect_gt(ks.test(drawn / 2^53, "punif")$p.value, 1e-3)
  }
  expect_identical(sample_by(99, 9, "indices", rng = 1), sample_int_unbiased(99, 9, rng = 1))
})

test_that("the floor method multiplies a uniform and rounds down", {
  expected <- floor(1e12 * random_uniform(50, 1)) + 1
  expect_identical(sample_by(1e12, 1, "indices", 50, "floor", 1)[1, ], expected)
})

test_that("bad input is refused", {
  expect_refused(sample_by(5, 2), "`method` is missing")
  expect_refused(sample_by(5, 2, "reservoir"), "`method` must be one of")
  expect_refused(sample_by(5, 6, "floyd"), "Lower `size`\\.")
  expect_refused(sample_by(1e15, 2, "pikk"), "limited to 10\\^10")
  expect_refused(sample_by(5, 2, "floyd", integers = "round"), "`integers`")
})
