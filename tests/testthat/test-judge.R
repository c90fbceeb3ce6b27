# Of 400 runs at the 5% level, from 9 to 34 reject with probability 0.997.
expect_size <- function(p_value) {
  rng <- rng_new("size")
  rejections <- sum(replicate(400, p_value(rng)) <= 0.05)
  testthat::expect_gte(rejections, 9)
  testthat::expect_lte(rejections, 34)
}

# The floor method on five bits.
coarse_samples <- function(times) {
  u <- floor(32 * matrix(random_uniform(2 * times, "coarse"), 2)) / 32
  first <- floor(7 * u[1, ]) + 1
  second <- floor(6 * u[2, ]) + 1
  rbind(first, ifelse(second == first, 7, second))
}

# Each item is swapped with one from `lowest(i)` on. The right choice is i.
shuffles <- function(lowest, times) {
  rng <- rng_new("shuffles")
  replicate(times, {
    a <- 1:6
    for (i in 1:5) {
      j <- random_integers(1, lowest(i), 6, rng)
      a[c(i, j)] <- a[c(j, i)]
    }
    a
  })
}

for (method in c("chisq", "range", "sprt")) {
  test_that(paste("the", method, "test of subsets has its size and power"), {
    p_value <- function(samples) test_sample_frequencies(samples, 7, method)$p.value
    expect_size(function(rng) p_value(sample_many(7, 2, 8000, rng = rng)))
    expect_lte(p_value(coarse_samples(2e4)), if (method == "sprt") 0.05 else 1e-6)
  })
}

test_that("subsets are counted whatever their order, as chisq.test() would", {
  samples <- withr::with_seed(1, replicate(900, sample(6, 3)))
  counts <- table(apply(samples, 2, function(x) toString(sort(x))))
  result <- test_sample_frequencies(samples, 6)
  expect_s3_class(result, "htest")
  fields <- c("statistic", "parameter", "p.value")
  expect_equal(result[fields], chisq.test(counts)[fields])
  spread <- test_sample_frequencies(samples, 6, "range")$statistic
  expect_equal(spread, c(range = diff(range(counts))))
  expect_output(print(result), "data:  samples")
})

test_that("the sequential test keeps its error rate under the stated alternative", {
  rng <- rng_new("beta")
  decisions <- replicate(400, {
    biased <- sample_int_unbiased(2, 3000, TRUE, c(0.6, 0.4), rng)
    test_sample_frequencies(biased, 2, "sprt", ratio = 1.2, beta = 0.1, training = 1000)$decision
  })
  expect_true(all(decisions != "undecided"))
  expect_lte(sum(decisions == "accept"), qbinom(0.999, 400, 0.1))
})

test_that("the tests of permutations have their size and power", {
  for (method in c("derangements", "spearman")) {
    for (n in c(3, 20)) {
      expect_size(function(rng) {
        test_permutations(sample_many(n, n, 300, rng = rng), method)$p.value
      })
    }
    expect_gt(test_permutations(shuffles(function(i) i, 1000), method)$p.value, 1e-3)
    expect_lt(test_permutations(shuffles(function(i) i + 1, 3000), method)$p.value, 0.01)
  }
})

test_that("their statistics match enumeration and cor()", {
  all <- t(expand.grid(rep(list(1:5), 5)))
  all <- all[, apply(all, 2, anyDuplicated) == 0]
  result <- test_permutations(all[, rep(1:120, 6)])
  expect_equal(result$expected, 6 * c(44, 45, 20, 10, 1))
  expect_equal(unname(result$statistic), 0)
  rho <- mean(diag(cor(all[, -1], all[, -120], method = "spearman")))
  expect_equal(unname(test_permutations(all, "spearman")$estimate), rho)
})

test_that("the tests of uniforms have their size", {
  cases <- list(
    "ks", "chisq", list("chisq", dimension = 3), "range", list("range", dimension = 2), "gap",
    list("gap", lower = 0.9, upper = 0.95), list("gap", upper = 0.95), "order",
    list("order", dimension = 4), "serial", list("serial", lag = 7)
  )
  for (case in cases) {
    expect_size(function(rng) {
      do.call(test_uniforms, c(list(random_uniform(6000, rng)), case))$p.value
    })
  }
})

test_that("the tests of uniforms find planted faults", {
  rejects <- function(...) test_uniforms(...)$p.value < 1e-6
  u <- random_uniform(1e5, "power")
  randu <- random_uniform(3e5, rng_classic("randu", 1))
  expect_false(rejects(randu, "chisq"))
  expect_true(rejects(randu, "chisq", dimension = 3))
  expect_true(rejects(randu, "range", dimension = 3))
  expect_true(rejects(floor(64 * u) / 64, "ks"))
  expect_true(rejects(floor(256 * u) / 256, "chisq"))
  small_multiplier <- random_uniform(1e5, rng_lcg(7, 0, 2^31 - 1, 12345))
  for (method in c("gap", "order", "serial")) {
    expect_true(rejects(small_multiplier, method))
  }
})

test_that("too few data are a warning or a refusal", {
  few <- function(code) expect_warning(code, "too few", class = "fairdraw_warning")
  few(test_sample_frequencies(sample_many(6, 3, 50, rng = 1), 6))
  few(test_sample_frequencies(sample_many(6, 3, 150, rng = 1), 6, "range"))
  few(test_sample_frequencies(sample_many(6, 3, 50, rng = 1), 6, "sprt"))
  few(test_permutations(sample_many(6, 6, 10, rng = 1)))
  few(test_permutations(sample_many(6, 6, 10, rng = 1), "spearman"))
  few(test_uniforms(0.5))
  for (method in c("chisq", "range", "sprt")) {
    expect_refused(test_sample_frequencies(sample_many(6, 3, 10, rng = 1), 6, method), "too few")
  }
  for (method in c("chisq", "range", "gap", "order", "serial")) {
    expect_refused(test_uniforms(0.7, method), "too few")
  }
})

test_that("bad input is refused", {
  samples <- sample_many(6, 3, 500, rng = 1)
  expect_refused(test_sample_frequencies(samples, 1e6), "limit is 10\\^7")
  expect_refused(test_sample_frequencies(t(samples), 6), "use t\\(\\)")
  expect_refused(test_sample_frequencies(samples - 1, 6), "from 1 to 6")
  expect_refused(test_sample_frequencies(cbind(samples, 2), 6), "Column 501 .* repeats")
  expect_refused(test_sample_frequencies(samples, 6, "sprt", ratio = 1), "`ratio`")
  expect_refused(test_sample_frequencies(samples, 6, ratio = 2), "takes no options")
  expect_refused(test_permutations(samples), "from 1 to 3")
  expect_refused(test_permutations(1:5), "matrix")
  expect_refused(test_uniforms(c(0.5, NA)), "`u\\[2\\]` must be from 0 to 1, not NA")
  expect_refused(test_uniforms(0.5, "chisq", bin = 3), "takes bins, dimension")
  expect_refused(test_uniforms(0.5, "chisq", bins = 1e4, dimension = 2), "limit is 10\\^7")
  expect_refused(test_uniforms(0.5, "gap", lower = 0.7), "lower < upper")
  expect_refused(test_uniforms(rep(0.5, 99), "serial"), "constant")
})

test_that("the gap test sees an enormous gap, wherever it is", {
  u <- random_uniform(1e4, rng_new(1))
  expect_gt(test_uniforms(u, "gap")$p.value, 0.01)
  for (run in list(1:60, 5001:5060, 9941:1e4)) {
    result <- test_uniforms(replace(u, run, 0.75), "gap")
    expect_lt(result$p.value, 1000 * 5001 * 2^-59)
    expect_match(result$method, "decided by a gap of 6")
  }
})
