registerS3method("[", "brittle", function(x, i, ...) if (length(i) > 1) stop("no") else x)
brittle <- structure(1:9, class = "brittle")

test_that("a failure after the draw leaves every kind of generator where it was", {
  frame <- data.frame(a = 1:9)
  frame$b <- brittle
  calls <- expression(
    sample_unbiased(brittle, 3, rng = rng), sample_items(brittle, 3, rng = rng),
    sample_frame(frame, 3, rng = rng), sample_lines(saved_lines("a", "b"), 3, rng = rng)
  )
  stopped <- function(call, rng) tryCatch(is.null(eval(call)), condition = function(e) TRUE)
  for (call in calls) {
    rng <- rng_new(1)
    expect_true(stopped(call, rng))
    expect_identical(rng_position(rng), 0)
    next_uniform <- function() c(stopped(call, NULL), runif(1))
    expect_identical(withr::with_seed(1, next_uniform()), withr::with_seed(1, c(1, runif(1))))
    expect_identical(with_unbiased_rng(1, next_uniform()), c(1, random_uniform(1, 1)))
  }
})

test_that("what the arguments drew is not undone", {
  rng <- rng_new(1)
  expect_error(sample_items(brittle, random_integers(1, 2, 3, rng), rng = rng), "no")
  expect_identical(rng_position(rng), 4)
})

test_that("a class that keeps its own order is pointed out, or refused as a column", {
  skip_if_not_installed("zoo")
  series <- zoo::zoo(11:16)
  expect_warning(drawn <- sample_items(series, 3, rng = 1), "own order", class = "fairdraw_warning")
  expect_setequal(as.vector(drawn), sample_items(11:16, 3, rng = 1))
  expect_warning(sample_unbiased(series), "a shuffle changes nothing")
  frame <- data.frame(a = 1:6)
  frame$b <- series
  expect_refused(sample_frame(frame, 3), "Column \"b\"")
  expect_silent(sample_items(numeric_version(c("1.1", "1.2", "1.1"))))
})

test_that("an object keeps its values though its package is not yet loaded", {
  skip_if_not_installed("bit64")
  frame <- data.frame(id = bit64::as.integer64(1:5))
  expect_identical(
    in_new_r(sample_items(frame, rng = 1), frame = frame), sample_items(frame, rng = 1)
  )
})
