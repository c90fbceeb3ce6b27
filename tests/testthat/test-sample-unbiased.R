test_that("results have the type, class, names and levels that sample() gives", {
  inputs <- list(
    c(a = 1.5, b = 2, c = 3), letters, factor(c("x", "y", "x"), c("z", "y", "x")), list(1, "a"),
    as.Date("2020-01-01") + 0:3, matrix(1:6, 2), iris[1:2, ], as.raw(1:3), table(c(1, 1, 2)),
    expression(a, b), quote(f(x, y)), pairlist(a = 1, b = 2), c(TRUE, NA)
  )
  for (x in inputs) {
    expect_identical(sample_unbiased(x, rng = 1), x[sample_int_unbiased(length(x), rng = 1)])
    expect_identical(class(sample_unbiased(x, 2, rng = 1)), class(sample(x, 2)))
  }
})

test_that("the corners are those of sample()", {
  for (x in list(0, 0.5, -3, Inf, NA, NULL, "7", TRUE, integer(), 1, factor(9))) {
    expect_identical(sample_unbiased(x, rng = 1), sample(x))
  }
  expect_length(sample_unbiased(10, 2.9), 2)
  expect_identical(sort(sample_unbiased(2.5)), 1:2)
  expect_identical(sample_unbiased(10, "3", 1, rng = 1), sample_unbiased(10, 3, TRUE, rng = 1))
  expect_identical(sample_int_unbiased(0), integer())
  expect_identical(sample_int_unbiased(0, 0, TRUE), integer())
  expect_type(sample_int_unbiased(2^31 - 1, 1), "integer")
  expect_type(sample_int_unbiased(2^31, 0), "double")
})

test_that("a sample follows the definition and is a prefix of a larger one", {
  for (n in c(30, 2000, 1e5)) {
    rng <- rng_new("definition")
    a <- seq_len(n)
    expected <- vapply(n - 0:29, function(m) {
      j <- integer_from_bytes(m, rng) + 1
      output <- a[j]
      a[j] <<- a[m]
      output
    }, 1L)
    expect_identical(sample_int_unbiased(n, 30, rng = "definition"), expected)
    expect_identical(sample_int_unbiased(n, rng = "definition")[1:30], expected)
  }
})

test_that("with no rng, 16 of R's uniforms make the key", {
  withr::local_seed(1)
  drawn <- random_bytes(16)
  after <- runif(1)
  set.seed(1)
  expect_identical(runif(17)[17], after)
  # openssl enc -aes-256-ctr -iv 0, under the key made from floor(65536 * runif(16)).
  expect_identical(hex(drawn), "324d864fcdcd3490f8a43d2c240f5e69")
})

test_that("a key read in place is the one that R's own uniforms give, at every position", {
  withr::local_seed(1)
  run <- function(share) {
    set.seed(2)
    # Each round takes 17 uniforms, so the rounds start at all 624 positions.
    drawn <- replicate(624, {
      # A state that another variable shares is left to R.
      kept <- if (share) .Random.seed
      c(sample_int_unbiased(1e9, 2), runif(1))
    })
    list(drawn, .Random.seed)
  }
  in_place <- run(FALSE)
  expect_identical(in_place, run(TRUE))
  set.seed(2)
  expect_identical(in_place[[1]][3, ], runif(17 * 624)[17 * 1:624])
})

test_that("a draw in a callback from C moves the state that the C code then stores", {
  withr::local_seed(1)
  random_bytes(1)
  random_bytes(1)
  # As compiled code does when it returns.
  checked(rs_copy_r_state(TRUE))
  expect_identical(runif(1), withr::with_seed(1, runif(33)[33]))
})

test_that("with no rng and no .Random.seed, the key is fresh and none is made", {
  result <- in_new_r(list(random_bytes(16), random_bytes(16), exists(".Random.seed")))
  expect_false(identical(result[[1]], result[[2]]))
  expect_false(result[[3]])
})

test_that("bad input names the cause and moves no generator", {
  withr::local_seed(1)
  before <- .Random.seed
  for (rng in list(rng_new(1), NULL)) {
    expect_refused(sample_unbiased(5, 6, rng = rng), "6 of 5 items without replacement")
    expect_refused(sample_unbiased(NULL, 1, TRUE, rng = rng), "empty population")
    for (size in list(-1, NA, Inf, 1:2, "many", NULL, list(1))) {
      expect_refused(sample_unbiased(5, size, rng = rng), "`size` must be")
    }
    expect_refused(sample_unbiased(5, 2, NA, rng = rng), "`replace` must be TRUE or FALSE, not NA")
    expect_refused(sample_unbiased(1e300, 2, rng = rng), "2\\^53")
    expect_refused(sample_unbiased(sum, rng = rng), "`x` must be a vector")
    expect_refused(sample_unbiased(rng = rng), "`x` is missing")
    expect_refused(sample_int_unbiased(1e15, rng = rng), "Cannot allocate 8000000.0 GB")
    expect_refused(random_bytes(2^53, rng), "Cannot allocate")
    if (!is.null(rng)) expect_identical(rng_position(rng), 0)
  }
  expect_identical(.Random.seed, before)
})

test_that("whatever base R takes as an argument is taken", {
  plain <- sample_int_unbiased(10, 3, rng = 1)
  days <- as.Date("2024-01-04") - as.Date("2024-01-01")
  for (size in list(days, "3", matrix(3), table(rep(1, 3)), 3.9)) {
    expect_identical(sample_unbiased(10, size, rng = 1), plain)
  }
  expect_identical(sample_unbiased(10, TRUE, rng = 1), plain[1])
  expect_identical(sample_int_unbiased(10, 3, useHash = TRUE, rng = 1), plain)
  expect_length(sample_int_unbiased(10, 3, FALSE, NULL, TRUE), 3)
  expect_refused(sample_int_unbiased(10, 3, rng = TRUE), "`rng`")
  weighted <- sample_unbiased(3, 20, TRUE, c(1, 2, 7), rng = 1)
  row <- data.frame(a = 1, b = 2, c = 7)
  for (prob in list(row, list(1, 2, 7), c("1", "2", "7"), days * c(1, 2, 7) / 3)) {
    expect_identical(sample_unbiased(3, 20, TRUE, prob, rng = 1), weighted)
  }
  expect_warning(
    sample_unbiased(2, prob = factor(c(5, 9))), "its codes", class = "fairdraw_warning"
  )
})

test_that("a refusal shows the digits that explain it", {
  expect_refused(random_integers(3, 1, 0.29 * 100), "not 28\\.999999999999996\\.")
  expect_refused(random_integers(3, 1, 0.1), "not 0\\.1\\.")
})

test_that("the quick path gives the draws of the long one, across the Twister's blocks", {
  for (x in list(100, letters, c(a = 1, b = 2, c = 3), factor(1:9), as.list(1:5), 7.9, -3, 1e12)) {
    series <- function(size, rng) {
      list(replicate(90, sample_unbiased(x, size, TRUE, rng = rng), FALSE), runif(1))
    }
    # A size as text takes the long way.
    for (rng in expression(NULL, rng_new(1))) {
      expect_identical(
        withr::with_seed(1, series(3, eval(rng))), withr::with_seed(1, series("3", eval(rng)))
      )
    }
  }
  drawn <- withr::with_seed(1, list(replicate(90, sample_int_unbiased(9)), runif(1))[[2]])
  expect_identical(drawn, withr::with_seed(1, runif(90 * 16 + 1)[90 * 16 + 1]))
})

test_that("the quick path keeps the types and draws on both sides of the largest integer", {
  for (n in c(2^31 - 1, 2^31, 2^53)) {
    quick <- sample_int_unbiased(n, 5, rng = rng_new(1))
    expect_identical(quick, sample_int_unbiased(n, 5, rng = 1))
  }
  long <- 1:1e10
  expect_identical(sample_unbiased(long, 5, rng = rng_new(1)), sample_unbiased(long, 5, rng = 1))
})

test_that("moving a state in place never changes a copy of it", {
  withr::local_seed(1)
  rng <- rng_new(1)
  for (i in 1:3) {
    sample_int_unbiased(9)
    sample_int_unbiased(9, rng = rng)
    copies <- list(.Random.seed, rng_clone(rng))
    frozen <- serialize(copies, NULL)
    drawn <- list(sample_int_unbiased(9), sample_int_unbiased(9, rng = rng))
    expect_identical(serialize(copies, NULL), frozen)
    assign(".Random.seed", copies[[1]], globalenv())
    expect_identical(list(sample_int_unbiased(9), sample_int_unbiased(9, rng = copies[[2]])), drawn)
  }
})
