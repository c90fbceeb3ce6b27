draws <- list(normal = random_normal, exponential = random_exponential)

test_that("the draws are those of the specification", {
  # From a program in Python, with tables from mpmath. Each run has at least ten draws in the tail.
  # The hashes are of single precision, as Python's logarithm can differ in its last bit.
  firsts <- list(
    normal = c(0x1.02f36aa0fa452p-1, -0x1.3dd164d74943fp+0),
    exponential = c(0x1.9d092e4b73a36p-2, 0x1.31cb9769a6c98p+0)
  )
  hashes <- c(
    normal = "32250c15b2a6e9511c171853a5e52c593ecccf3a9a848399f83ec62e37d4eef5",
    exponential = "ec75012d979c0dd9eb7332289b4b54e2e943ec711b8b33cf12c1c5b37d4150d3"
  )
  for (name in names(draws)) {
    values <- draws[[name]](2e5, rng = rng_new("golden", "sha256"))
    expect_identical(rs_sha256(writeBin(values, raw(), size = 4, endian = "big")), hashes[[name]])
    expect_identical(values[1:2], firsts[[name]])
  }
})

test_that("how the calls are split does not show", {
  for (draw in draws) {
    for (kind in c("aes", "sha256-wide", "cryptorandom")) {
      rng <- rng_new(1, kind)
      parts <- lapply(c(0, 1, 7, 5000, 3, 4989), draw, rng = rng)
      expect_identical(unlist(parts), draw(1e4, rng = rng_new(1, kind)))
    }
    expect_identical(with_unbiased_rng(1, c(draw(3), draw(4))), draw(7, rng = 1))
  }
})

test_that("the body and the tails have the right distribution", {
  beyond <- list(normal = function(x) 2 * pnorm(-abs(x)), exponential = function(x) exp(-x))
  for (name in names(draws)) {
    rng <- rng_new("shape")
    body <- draws[[name]](1e6, rng = rng)
    cdf <- if (name == "normal") pnorm else pexp
    expect_gt(chisq.test(tabulate(ceiling(5000 * cdf(body)), 5000))$p.value, 0.001)
    expect_lt(abs(cor(body[-1], body[-1e6])), 0.004)

    # The ziggurat's own tail starts where about 1 in 10^4 remain.
    far <- if (name == "normal") qnorm(1 - 1e-4) else qexp(1 - 2e-4)
    tail <- unlist(lapply(1:40, function(i) {
      x <- draws[[name]](1e6, rng = rng)
      x[abs(x) > far]
    }))
    expect_gt(binom.test(length(tail), 4e7, 2e-4)$p.value, 0.001)
    expect_gt(ks.test(beyond[[name]](tail) / 2e-4, "punif")$p.value, 0.001)
    expect_gt(binom.test(sum(beyond[[name]](tail) < 1e-6), 4e7, 1e-6)$p.value, 0.001)
    if (name == "normal") expect_gt(binom.test(sum(tail > 0), length(tail))$p.value, 0.001)
  }
})

test_that("parameters scale the standard draws, one by one", {
  n <- 5000
  expect_identical(random_normal(n, 10L, 1:n, 1), 10 + 1:n * random_normal(n, rng = 1))
  expect_identical(random_normal(n, 1:n, 0, 1), as.double(1:n))
  expect_identical(random_exponential(n, 3, 1), random_exponential(n, rng = 1) / 3)
  expect_identical(random_normal(0, numeric()), numeric())
})

test_that("bad parameters are refused, and move no generator", {
  rng <- rng_new(1)
  expect_refused(random_normal(4, sd = -1, rng = rng), "`sd` must be .* at least 0")
  expect_refused(random_normal(4, c(1, NA, 1, 1), rng = rng), "`mean`")
  expect_refused(random_normal(4, 1:2, rng = rng), "each of the 4 values")
  expect_refused(random_exponential(4, 0, rng), "`rate` must be .* above 0")
  expect_refused(random_exponential(1e15, rng = rng), "Cannot allocate")
  expect_refused(random_normal(0, rng = rng_classic("randu", 1)), "classic")
  expect_identical(rng_position(rng), 0)
})

test_that("the quick path gives the values and the refusals of the long one", {
  # A seed as `rng` takes the long way, and a generator the quick one.
  outcome <- function(call, rng) tryCatch(eval(call), fairdraw_error = conditionMessage)
  values <- list(0, 3L, 2.5, -1, NA_integer_, NA_real_, Inf, c(a = 2), factor(7), TRUE, "2", 1:2)
  for (x in values) {
    calls <- expression(
      random_uniform(x, rng), random_normal(x, rng = rng), random_normal(2, x, rng = rng),
      random_normal(2, 1, x, rng), random_exponential(x, rng = rng), random_exponential(2, x, rng)
    )
    for (call in calls) expect_identical(outcome(call, rng_new(1)), outcome(call, 1))
  }
})
