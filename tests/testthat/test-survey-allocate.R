strata_of <- function(counts) data.frame(g = rep(letters[seq_along(counts)], counts))

test_that("a fraction is rounded up, as the decimal typed", {
  counts <- c(1:60, 100, 200, 300, 700)
  frame <- data.frame(g = rep(seq_along(counts), counts))
  for (percent in c(1:15, 28, 29, 55:58, 100)) {
    sizes <- allocate_sample(frame, "g", fraction = as.double(sprintf("%.2f", percent / 100)))
    expect_equal(unname(sizes), (percent * counts + 99) %/% 100)
  }
  of <- function(n, fraction) allocate_sample(strata_of(n), NULL, fraction = fraction)
  expect_identical(c(of(6, 5 / 6), of(100, 0.070000000000001), of(100, 1e-300)), c(5L, 8L, 1L))
})

test_that("every stratum gets the least, or all that it has", {
  frame <- strata_of(c(100, 2, 7))
  expect_identical(
    allocate_sample(frame, "g", fraction = 0.07, least = 3), c(a = 7L, b = 2L, c = 3L)
  )
  expect_identical(allocate_sample(frame, "g", least = 5), c(a = 5L, b = 2L, c = 5L))
  expect_identical(allocate_sample(frame, "g", 109), c(a = 100L, b = 2L, c = 7L))
  expect_warning(allocate_sample(frame, "g", 2, least = 0), "\"b\" get no unit")
  expect_refused(sample_frame(frame, 5, strata = "g"), "allocate_sample\\(\\)")
})

test_that("no allocation within the bounds has a smaller variance", {
  rng <- rng_new("Neyman")
  for (case in 1:40) {
    counts <- random_integers(4, 1, 8, rng)
    frame <- strata_of(counts)
    scales <- sample_items(c(0, 1, 3, 20), rng = rng)
    frame$y <- random_normal(sum(counts), 0, 1, rng) * rep(scales, counts)
    spread <- if (case %% 4 > 0) "y"
    variances <- if (is.null(spread)) 1 else ifelse(counts == 1, 0, tapply(frame$y, frame$g, var))
    least <- case %% 3 + 1
    all <- t(expand.grid(Map(seq, pmin(least, counts), counts)))
    size <- sample_items(colSums(all), 1, rng = rng)
    sums <- colSums(counts^2 * variances / all)
    sizes <- allocate_sample(frame, "g", size, spread = spread, least = least)
    expect_equal(sum(sizes), size)
    expect_equal(sums[colSums(all == sizes) == 4], min(sums[colSums(all) == size]))
  }
})

test_that("ties, constant strata and extreme values are settled sensibly", {
  frame <- transform(strata_of(c(4, 4, 12)), y = c(1:4, rep(0.1, 16)))
  expect_identical(allocate_sample(frame[8:1, ], "g", 3), c(b = 2L, a = 1L))
  for (scale in c(1, -1e300, 1e-300)) {
    sizes <- allocate_sample(transform(frame, y = y * scale), "g", 12, spread = "y")
    expect_identical(sizes, c(a = 4L, b = 2L, c = 6L))
  }
  expect_identical(allocate_sample(frame[0, ], "g", 0, spread = "y"), c(a = 1L)[0])
})

test_that("clusters are counted and summed", {
  frame <- data.frame(g = rep(c("a", "b"), each = 8), k = rep(1:8, each = 2))
  frame$y <- c(rep(c(-50, 50), 4), 1:8)
  expect_identical(allocate_sample(frame, "g", fraction = 0.5, cluster = "k"), c(a = 2L, b = 2L))
  expect_identical(allocate_sample(frame, "g", 5, spread = "y", cluster = "k"), c(a = 1L, b = 4L))
})

test_that("the sizes serve sample_frame() and draw_plan(), from a table or a file", {
  frame <- data.frame(g = rep(c(1e5, NA, 0.5), c(6, 2, 4)), h = c("x", "y"), y = (1:12)^2)
  path <- withr::local_tempfile(fileext = ".csv")
  write.csv2(frame, path, row.names = FALSE, na = "")
  without_warnings(for (strata in list("g", c("g", "h"))) {
    sizes <- allocate_sample(frame, strata, 8, spread = "y")
    read <- allocate_sample(path, strata, 8, spread = "y", dec = ",")
    expect_identical(unname(read), unname(sizes))
    folder <- withr::local_tempfile()
    draw_plan(folder, frame, sizes, strata = strata)
    samples <- list(
      sample_frame(frame, sizes, strata = strata), sample_frame(path, read, strata = strata),
      draw_run(folder, dice)
    )
    for (drawn in samples) expect_identical(drawn$.draw, sequence(unname(sizes)))
  })
})

test_that("bad input to allocate_sample() is named", {
  frame <- transform(strata_of(c(3, 3)), y = c(1:5, NA))
  refuses <- function(pattern, ...) expect_refused(allocate_sample(frame, ...), pattern)
  refuses("`strata` is missing", size = 2)
  refuses("Give a total `size`", "g")
  refuses("not both", "g", 2, 0.5)
  refuses("needs `size`", "g", fraction = 0.5, spread = "y")
  for (fraction in list(5, -1, NA, "0.5", c(0.1, 0.2))) refuses("0 to 1", "g", fraction = fraction)
  refuses("has only 6", "g", 7)
  refuses("2 strata takes 4", "g", 3, least = 2)
  refuses("missing or infinite in row 6", "g", 3, spread = "y")
  refuses("`rng` cannot be used", "g", 3, rng = 1)
})
