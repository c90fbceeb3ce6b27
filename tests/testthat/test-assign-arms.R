arms_by_spec <- function(count, ratio, block_sizes, rng) {
  arms <- integer()
  while (length(arms) < count) {
    size <- if (is.null(block_sizes)) {
      count
    } else {
      block_sizes[1 + integer_below(length(block_sizes), rng)]
    }
    shift <- if (size %% sum(ratio) == 0) 0 else integer_below(sum(ratio), rng)
    places <- rep(seq_along(ratio), diff(c(0, (size * cumsum(ratio) + shift) %/% sum(ratio))))
    arms <- c(arms, sample_items(places, min(size, count - length(arms)), rng = rng))
  }
  arms
}

test_that("the lists are those of the specification", {
  units <- data.frame(site = rep(c("y", "x", "y", NA), 11))
  for (block_sizes in list(NULL, 6, c(6, 12))) {
    ours <- function(...) {
      as.integer(assign_arms(arms = 3, ratio = 3:1, block_sizes = block_sizes, rng = 1, ...)$.arm)
    }
    expect_identical(ours(units = 44), arms_by_spec(44, 3:1, block_sizes, rng_new(1)))
    listed <- ours(units = units, strata = "site")
    for (site in strata_by_spec(units$site, rng_new(1))) {
      expect_identical(
        listed[site$units], arms_by_spec(length(site$units), 3:1, block_sizes, site$rng)
      )
    }
  }
})

test_that("whole blocks are balanced, and a longer list begins with a shorter", {
  units <- data.frame(site = rep(c("a", "b", "b"), 100))
  list_for <- function(n) {
    assign_arms(units[1:n, , drop = FALSE], c("drug", "placebo"), c(2, 1), "site", c(3, 6), 5)
  }
  long <- list_for(300)
  expect_identical(list_for(47), long[1:47, ])
  expect_identical(levels(long$.arm), c("drug", "placebo"))
  site <- long[long$site == "a", ]
  counts <- table(site$.block, site$.arm)[-max(site$.block), ]
  expect_identical(counts[, "drug"], 2L * counts[, "placebo"])
  expect_setequal(rowSums(counts), c(3, 6))
})

test_that("a ratio may have names or fractions", {
  draw <- function(ratio) assign_arms(30, c("a", "b"), ratio, block_sizes = 3, rng = 1)
  for (ratio in list(c(b = 1, a = 2), c(2 / 3, 1 / 3), c(4, 2), c(1, 0.5))) {
    expect_identical(draw(ratio), draw(c(2, 1)))
  }
  expect_named(assign_arms(0, 2), ".arm")
})

test_that("a data.table of units is left as it was", {
  skip_if_not_installed("data.table")
  units <- data.table::data.table(id = 1:4)
  listed <- assign_arms(units, 2)
  data.table::set(listed, 1L, "id", 0L)
  data.table::set(listed, j = "new", value = 1)
  expect_named(listed, c("id", ".arm", "new"))
  expect_identical(as.list(units), list(id = 1:4))
})

test_that("bad input names the cause and moves no generator", {
  rng <- rng_new(1)
  refuses <- function(pattern, ...) expect_refused(assign_arms(..., rng = rng), pattern)
  refuses("has 4, which the ratio 2:1 does not divide", 9, 2, c(2, 1), block_sizes = c(3, 4))
  refuses("\"a\" twice", 9, c("a", "a"))
  refuses("two or more arms", 9, "a")
  refuses("any ratio as `ratio`", 9, c(drug = 2, placebo = 1))
  refuses("each of the 2 arms", 9, 2, c(1, 0))
  refuses("the arms are a, b", 9, c("a", "b"), c(a = 1, c = 2))
  refuses("no ratio", 9, 2, c(1, pi))
  refuses("\"site\", which is not there", data.frame(id = 1), 2, strata = "site")
  refuses("already has a column \".arm\"", data.frame(.arm = 1), 2)
  refuses("`units`", 1:3, 2)
  expect_identical(rng_position(rng), 0)
})
