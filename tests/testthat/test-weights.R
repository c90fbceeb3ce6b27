hard_weights <- list(
  1, c(0.1, 0.2, 0.7), c(0, 3, 0, 1), rep(1e308, 3), c(5e-324, 1e-323, 2.5e-323),
  c(1e300, 1e-300, 3e-300), 1 / (1:200)^3, 10^seq(-300, 300, 7)
)

test_that("weighted draws follow their specification", {
  skip_if_not_installed("gmp")
  for (w in hard_weights) {
    for (kind in c("aes", "cryptorandom")) {
      draw <- function(...) sample_int_unbiased(length(w), ..., prob = w, rng = rng_new("w", kind))
      below <- function() integers_of(rng_new("w", kind))
      expect_identical(draw(300, TRUE), c(reference_alias(w, 300, below())))
      expect_identical(draw(sum(w > 0)), reference_tree(w, sum(w > 0), below()))
    }
  }
})

test_that("the accept step follows its specification in a real stream", {
  skip_if_not_installed("gmp")
  w <- sqrt(1:30)
  expected <- reference_alias(w, 2e6, integers_of(rng_new(4)))
  expect_gt(attr(expected, "accept_steps"), 0)
  expect_true(identical(sample_int_unbiased(30, 2e6, TRUE, w, 4), c(expected)))

  # After the first item, each of the rest has about 2^11 units.
  w <- c(2^40, 1 + (1:9) / 10.1)
  below <- integers_of(rng_new("accept"))
  digits_drawn <- 0
  counting <- function(m, k) {
    digits_drawn <<- digits_drawn + (m == 2^20)
    below(m, k)
  }
  expected <- replicate(400, reference_tree(w, 10, counting))
  expect_gt(digits_drawn, 0)
  expect_identical(sample_many(10, 10, 400, prob = w, rng = "accept"), expected)
})

test_that("weighted draws are frozen", {
  w <- c(0.1, 0, 2.5, 1e-3, 7, 1 / 3, 4)
  repeated <- sample_int_unbiased(7, 12, TRUE, w, "golden")
  expect_identical(repeated, c(5L, 3L, 5L, 5L, 7L, 5L, 5L, 7L, 6L, 7L, 5L, 3L))
  expect_identical(sample_int_unbiased(7, 6, FALSE, w, "golden"), c(7L, 5L, 6L, 3L, 1L, 4L))
})

test_that("frequencies match the weights, at any scale", {
  fits <- function(drawn, p) chisq.test(tabulate(drawn, length(p)), p = p)$p.value > 1e-3
  for (unit in c(1, 5e-324, 4e307)) {
    expect_true(fits(sample_int_unbiased(4, 1e5, TRUE, 1:4 * unit, 1), 1:4 / 10))
  }
  expect_true(fits(sample_int_unbiased(3, 1e5, TRUE, rep(1e308, 3), 1), rep(1 / 3, 3)))
  pairs <- sample_many(3, 2, 2e4, prob = c(1e300, 1e-300, 3e-300), rng = 1)
  expect_true(all(pairs[1, ] == 1))
  expect_true(fits(pairs[2, ] - 1, c(1, 3) / 4))
  # The orders 12, 13, 21, 23, 31 and 32.
  pairs <- sample_many(3, 2, 1e5, prob = 1:3, rng = 1)
  chances <- c(1, 1, 2, 2, 3, 3) / 6 * c(2, 3, 1, 3, 1, 2) / c(5, 5, 4, 4, 3, 3)
  expect_true(fits(as.integer(factor(10 * pairs[1, ] + pairs[2, ])), chances))
})

test_that("logical and integer weights work, and are not modified", {
  w <- c(2, 0, 5)
  expect_setequal(sample_unbiased(c(a = "x", b = "y", c = "z"), 2, prob = w), c("x", "z"))
  expect_identical(w, c(2, 0, 5))
  expect_identical(sample_unbiased(3, 9, TRUE, c(FALSE, TRUE, FALSE)), rep(2L, 9))
  draw <- function(prob) sample_unbiased(5, prob = prob, rng = 1)
  expect_identical(draw(1:5), draw(1:5 / 8))
  expect_identical(sample_unbiased(character(), prob = numeric()), character())
})

test_that("bad weights name the cause and move no generator", {
  rng <- rng_new(1)
  for (replace in c(TRUE, FALSE)) {
    draw <- function(prob) sample_unbiased(3, 2, replace, prob, rng)
    expect_refused(draw(c(1, NA, 1)), "`prob\\[2\\]` is NA")
    expect_refused(draw(c(TRUE, TRUE, NA)), "`prob\\[3\\]` is NA")
    # Without long doubles R misreads 1e-300, but a power of two is the same everywhere.
    expect_refused(draw(c(-2^-1000, 1, 1)), "`prob\\[1\\]` is negative \\(-9.332636185032189e-302")
    expect_refused(draw(c(1, 1, Inf)), "`prob\\[3\\]` is infinite")
    expect_refused(draw(1:2), "has 2 weights, but needs 3")
    expect_refused(draw(c(0, 0, 0)), "no positive weight")
    expect_refused(draw(c("a", "b", "c")), "vector of numbers")
  }
  expect_refused(sample_unbiased(3, 2, prob = c(1, 0, 0), rng = rng), "too few positive")
  expect_refused(sample_unbiased(3e9, 2, prob = 1:3e9, rng = rng), "limit is 2\\^31 - 1")
  expect_identical(rng_position(rng), 0)
})
