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

test_that("strata with one variance tie, however its sums would round", {
  rng <- rng_new("ties")
  for (case in 1:50) {
    y <- random_integers(7, -1e6, 1e6, rng)
    alike <- list(y, rev(y) + 2^40, -y - 1e15 * case %% 2, sample_items(y, rng = rng))
    frame <- transform(strata_of(rep(7, 4)), y = unlist(sample_items(alike, rng = rng)))
    extra <- case %% 3 + 1
    sizes <- allocate_sample(frame, "g", 8 + extra, spread = "y")
    expect_identical(unname(sizes), 2L + (1:4 <= extra))
  }
  # These differ by one part in 2^120, and b has the greater.
  frame <- data.frame(g = rep(c("a", "b"), each = 3), y = c(-2^60, 0, 2^60, -2^60, 1, 2^60))
  expect_identical(allocate_sample(frame, "g", 3, spread = "y"), c(a = 1L, b = 2L))
  # The clusters of b sum to 1 and 0, and those of a to 0 and 0.
  frame <- data.frame(g = rep(c("a", "b"), each = 6), k = rep(1:4, each = 3), y = 0)
  frame$y[7:9] <- c(1e30, 1, -1e30)
  expect_identical(allocate_sample(frame, "g", 3, spread = "y", cluster = "k"), c(a = 1L, b = 2L))
})

test_that("the sizes are the specification's, worked in gmp's fractions", {
  skip_if_not_installed("gmp")
  by_specification <- function(values, size, least) {
    counts <- lengths(values)
    weights <- lapply(values, function(x) {
      x <- gmp::as.bigq(x)
      length(x)^2 * sum((x - sum(x) / length(x))^2) / max(1, length(x) - 1)
    })
    sizes <- pmin(least, counts)
    claim <- function(j) {
      steps <- sizes[j] * (sizes[j] + 1)
      c(
        gmp::as.bigq(steps == 0 && weights[[j]] > 0), weights[[j]] / max(steps, 1),
        gmp::as.bigq(-steps, counts[j]^2), gmp::as.bigq(-j)
      )
    }
    better <- function(i, j) {
      lead <- claim(i) - claim(j)
      if (lead[which(lead != 0)[1L]] > 0) i else j
    }
    while (sum(sizes) < size) {
      j <- Reduce(better, which(sizes < counts))
      sizes[j] <- sizes[j] + 1
    }
    as.integer(sizes)
  }
  rng <- rng_new("fractions")
  for (case in 1:60) {
    counts <- sample_items(c(1, 2, 3, 4, 6), 5, TRUE, rng = rng)
    pool <- list(0:1, c(0, 2, 3), 1:3 / 10, c(1e-300, 5e-324, -1e300))[[case %% 4 + 1]]
    frame <- transform(strata_of(counts), y = sample_items(pool, sum(counts), TRUE, rng = rng))
    least <- case %% 3
    size <- random_integers(1, sum(pmin(least, counts)), sum(counts), rng)
    sizes <- without_warnings(
      allocate_sample(frame, "g", size, spread = "y", least = least, ignore = "all")
    )
    expect_identical(unname(sizes), by_specification(unname(split(frame$y, frame$g)), size, least))
  }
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
