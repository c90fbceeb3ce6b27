fill <- function(chunks, size, rng = "r") {
  reservoir <- reservoir_new(size, rng)
  for (chunk in chunks) reservoir_add(reservoir, chunk)
  reservoir
}

# Which of n items the reservoir should hold, by the plain definition.
plain_slots <- function(n, size) {
  rng <- rng_new("r")
  slots <- integer()
  for (t in seq_len(n)) {
    j <- random_integers(1, 1, t, rng)
    if (t <= size) slots[t] <- slots[j]
    if (j <= size) slots[j] <- t
  }
  slots
}

cuts <- list(list(1:150), as.list(1:150), list(integer(), 1:2, 3:140, integer(), 141:150))

test_that("the sample follows the definition, however the stream is cut", {
  vectors <- list(
    1:150, setNames(as.list(1:150), 150:1), iris$Species, as.Date("2020-01-01") + 1:150,
    as.POSIXct("2020-01-01", tz = "UTC") + 1:150, I(as.character(1:150))
  )
  for (size in c(0, 1, 10, 150, Inf)) {
    slots <- plain_slots(150, size)
    for (cut in cuts) {
      for (x in vectors) {
        expect_identical(reservoir_sample(fill(lapply(cut, function(i) x[i]), size)), x[slots])
      }
    }
  }
})

test_that("rows keep their types and names", {
  skip_if_not_installed("tibble")
  nested <- data.frame(id = 1:150, m = I(matrix(1:300, 150)), row.names = paste0("r", 1:150))
  tables <- list(iris, nested, as.matrix(iris[1:2]), tibble::tibble(a = 1:150, b = as.list(1:150)))
  slots <- plain_slots(150, 10)
  for (x in tables) {
    for (cut in cuts) {
      drawn <- reservoir_sample(fill(lapply(cut, function(i) x[i, , drop = FALSE]), 10))
      expect_equal(drawn, x[slots, ], tolerance = 0)
    }
  }
  skip_if_not_installed("data.table")
  drawn <- reservoir_sample(fill(list(data.table::data.table(a = 1:150, key = "a")), 10))
  expect_s3_class(drawn, "data.table")
  expect_null(data.table::key(drawn))
})

test_that("types and levels widen even if no item of the chunk is kept", {
  expect_identical(reservoir_sample(fill(list(NA, 1L, 2.5), 0)), double())
  chunks <- list(data.frame(f = factor("b"), s = NA), data.frame(f = factor("a"), s = "x"))
  expect_identical(
    as.list(reservoir_sample(fill(chunks, 0))),
    list(f = factor(character(), c("b", "a")), s = character())
  )
})

test_that("looking and saving change nothing, and the generator moves", {
  rng <- rng_new("r")
  reservoir <- fill(list(1:70, 71:72), 10, rng)
  expect_gt(rng_position(rng), 0)
  expect_identical(reservoir_sample(reservoir), plain_slots(72, 10))
  expect_output(print(reservoir), "size 10, holding 10 of 72 items")
  elsewhere <- in_new_r(reservoir_sample(reservoir_add(saved, 73:150)), saved = reservoir)
  expect_identical(elsewhere, plain_slots(150, 10))
  expect_identical(reservoir_sample(reservoir_add(reservoir, 73:150)), elsewhere)
  expect_null(reservoir_sample(reservoir_add(reservoir_new(3), NULL)))
})

test_that("with no rng, set.seed() governs the reservoir", {
  draw <- function(seed) withr::with_seed(seed, reservoir_sample(fill(list(1:1000), 5, NULL)))
  expect_identical(draw(1), draw(1))
  expect_false(identical(draw(1), draw(2)))
})

test_that("it holds at most twice the sample", {
  reservoir <- fill(lapply(0:49, function(i) i * 1e4 + 1:1e4), 1000)
  expect_lt(length(serialize(reservoir, NULL)), 1000 * (8 + 16) + 5000)
})

test_that("a chunk that does not fit is refused and changes nothing", {
  reservoir <- fill(list(data.frame(a = 1:9, b = "x")), 3)
  before <- serialize(reservoir, NULL)
  expect_refused(reservoir_add(reservoir, 1:3), "number items, but earlier ones were data frame")
  expect_refused(reservoir_add(reservoir, data.frame(a = 1, c = 2)), "columns \\(a, c\\)")
  expect_refused(reservoir_add(reservoir, data.frame(a = "1", b = "y")), "Column `a`")
  expect_refused(reservoir_add(reservoir, sum), "`chunk` must be")
  expect_refused(reservoir_add(reservoir, 1:1e12), "limit")
  expect_identical(serialize(reservoir, NULL), before)
  expect_refused(reservoir_add(list(), 1), "reservoir_new")
  expect_refused(reservoir_new(-1), "`size`")
})

test_that("a damaged or newer reservoir is a clear error", {
  altered <- function(...) {
    reservoir <- fill(list(1:9), 3)
    reservoir$state[names(list(...))] <- list(...)
    reservoir
  }
  expect_refused(reservoir_sample(altered(format = 2L)), "format 2 by a newer")
  expect_refused(reservoir_sample(altered(seen = NA)), "damaged")
  expect_refused(reservoir_sample(altered(held = 1L)), "damaged")
  expect_refused(reservoir_sample(altered(waiting = list(1L), slots = list(7))), "damaged")
})

pour <- function(chunks, size) {
  reservoir_sample(Reduce(reservoir_add, chunks, reservoir_new(size, "classes")))
}

test_that("a class that sorts or changes its items is refused, and nothing is lost", {
  skip_if_not_installed("xts")
  reservoir <- reservoir_add(reservoir_new(2, 1), 1:3)
  series <- zoo::zoo(1:6)
  expect_refused(reservoir_add(reservoir, series), "items")
  expect_identical(
    reservoir_sample(reservoir), reservoir_sample(reservoir_add(reservoir_new(2, 1), 1:3))
  )
  expect_refused(pour(list(series[6], series[1:5]), 1), "<zoo>, which sorts")
  expect_refused(pour(list(xts::xts(1:2, as.Date("2024-01-01") + 1:2)), 1), "<xts>, which sorts")
  expect_refused(pour(list(list2DF(list(a = 1:6, b = series))), 1), "Column `b`")

  new <- function(x, class, ...) structure(x, class = class, ...)
  registerS3method("[", "sorted", function(x, i) new(unclass(x)[i], "sorted"))
  registerS3method(
    "c", "sorted", function(...) new(sort(unlist(lapply(list(...), unclass))), "sorted")
  )
  expect_refused(pour(list(new(6, "sorted"), new(1, "sorted")), 1), "sorts or changes")
  registerS3method("[", "money", function(x, i) new(unclass(x)[i], "money", unit = attr(x, "unit")))
  euros <- new(1:3, "money", unit = "EUR")
  expect_identical(attributes(pour(list(euros, euros), 2)), attributes(euros))
  expect_refused(pour(list(euros, new(1, "money", unit = "USD")), 2), "sorts or changes")
})

test_that("factors keep every level in order, however the levels arrive", {
  text <- lapply(
    1:60, function(i) c(sprintf("%03d", 600 - i * 7 - 1:(1 + 20 * (i %% 25 == 0))), NA)
  )
  chunks <- lapply(text, factor)
  drawn <- pour(lapply(chunks, function(id) data.frame(id)), 30)$id
  expect_identical(as.character(drawn), pour(text, 30))
  expect_identical(levels(drawn), unique(unlist(lapply(chunks, levels))))
})

test_that("new levels are merged seldom, not at every chunk", {
  reservoir <- reservoir_new(5, 1)
  merged <- vapply(1:400, function(i) {
    nlevels(reservoir_add(reservoir, factor(100 * i + 1:100))$state$held)
  }, 1)
  expect_lt(sum(unique(merged)), 5 * 400 * 100)
})

test_that("ordered factors stay ordered, or are refused", {
  grades <- c("low", "mid", "high")
  chunks <- list(ordered(c("low", "high"), grades[-2]), ordered("mid", grades), ordered("high"))
  expect_identical(pour(chunks, 3), ordered(pour(lapply(chunks, as.character), 3), grades))
  expect_refused(pour(list(ordered(1:2), ordered(2:3)), 3), "ordered levels")
})

test_that("a sampled data.table or sf object works", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("sf")
  reservoir <- reservoir_add(reservoir_new(3, 1), data.table::data.table(a = 1:5, key = "a"))
  drawn <- reservoir_sample(reservoir)
  data.table::set(drawn, 1L, "a", 0L)
  data.table::set(drawn, j = "b", value = 1)
  expect_named(drawn, c("a", "b"))
  expect_null(data.table::key(drawn))
  expect_false(0L %in% reservoir_sample(reservoir)$a)

  points <- sf::st_as_sf(data.frame(id = 1:9, x = 1:9, y = 11:19), coords = c("x", "y"), crs = 4326)
  drawn <- pour(split(points, rep(1:3, each = 3)), 4)
  expect_s3_class(drawn, "sf")
  expect_identical(drawn$id, pour(list(1:9), 4))
  expect_equal(unname(sf::st_coordinates(drawn)[, 1]), drawn$id)
  expect_equal(sf::st_bbox(drawn), sf::st_bbox(points[drawn$id, ]))
  expect_refused(pour(list(points, sf::st_transform(points, 3857)), 4), "reference system")
})
