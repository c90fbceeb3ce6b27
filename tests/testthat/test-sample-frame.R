towns <- data.frame(
  region = rep(c("west", "East", NA, "west", "East"), 8),
  town = rep(c("a", "b", "c", "d", "e"), 8),
  street = paste0(rep(c("a", "b", "c", "d", "e"), 8), rep(1:4, each = 10)),
  people = c(1:39 / 10, 50)
)

test_that("with no design the rows are those of sample_items()", {
  for (replace in c(FALSE, TRUE)) {
    drawn <- sample_frame(mtcars, 8, replace, rng = 1)
    expect_identical(drawn[names(mtcars)], sample_items(mtcars, 8, replace, rng = 1))
    expect_identical(as.list(drawn[-seq_along(mtcars)]), list(
      .row = sample_int_unbiased(32, 8, replace, rng = 1), .prob = rep(0.25, 8),
      .weight = rep(4, 8),
      .fpc = rep(32L, 8), .draw = 1:8
    ))
  }
  expect_named(sample_frame(list2DF(list(a = 1, a = 2))), c("a", "a", frame_columns))
  expect_identical(dim(sample_frame(mtcars[0, ], 0)), c(0L, 16L))
})

test_that("strata, clusters and measures follow the specification", {
  skip_if_not_installed("gmp")
  by_stratum <- function(labels, draw) {
    unlist(lapply(strata_by_spec(labels, rng_new("s")), function(s) s$units[draw(s$units, s$rng)]))
  }
  ours <- function(...) {
    sample_frame(towns, 3, strata = "region", ..., ignore = "blank_groups", rng = "s")$.row
  }
  for (replace in c(FALSE, TRUE)) {
    simple <- function(units, rng) sample_int_unbiased(length(units), 3, replace, rng = rng)
    expect_identical(ours(replace = replace), by_stratum(towns$region, simple))
  }
  pps <- function(units, rng) pps_by_spec(towns$people[units], 3, rng)
  expect_identical(ours(proportional_to = "people"), by_stratum(towns$region, pps))
  again <- function(units, rng) {
    sample_int_unbiased(length(units), 3, TRUE, towns$people[units], rng)
  }
  expect_identical(
    ours(proportional_to = "people", replace = TRUE), by_stratum(towns$region, again)
  )

  streets <- split(1:40, factor(towns$street, unique(towns$street)))
  sums <- do.call(c, lapply(unname(streets), function(rows) sum(gmp::as.bigq(towns$people[rows]))))
  regions <- towns$region[vapply(streets, min, 1L)]
  drawn <- by_stratum(regions, function(units, rng) pps_by_spec(sums[units], 3, rng))
  expect_identical(
    ours(cluster = "street", proportional_to = "people"), unlist(unname(streets[drawn]))
  )
  expect_identical(
    sample_frame(towns, 5, proportional_to = "people", rng = 1)$.row,
    sample_pps(towns$people, 5, rng = 1)
  )
})

test_that("sizes are matched by name, and one stratum's does not touch another's", {
  draw <- function(size, frame = towns, strata = "region") {
    sample_frame(frame, size, strata = strata, ignore = "blank_groups", rng = 1)
  }
  small <- draw(c("NA" = 1, East = 2, west = 3))
  expect_identical(small$region, rep(c("west", "East", NA), 3:1))
  expect_identical(small$.prob, rep(c(3 / 16, 2 / 16, 1 / 8), 3:1))
  expect_identical(draw(c(west = 3, East = 9, "<NA>" = 1))$.row[c(1:5, 13)], small$.row)
  levelled <- transform(towns, region = factor(region, c("unused", "East", "west")))
  expect_identical(nrow(draw(table(levelled$region, useNA = "ifany") / 8, levelled)), 5L)
  expect_identical(draw(2, levelled)$.row, draw(2)$.row)
  expect_identical(draw(c("100000" = 1, "0.5" = 0), data.frame(x = c(1e5, 0.5)), "x")$.row, 1L)
  crossed <- data.frame(a = c(1, 1, 2), b = c("x", "y", "x"))
  expect_identical(draw(c("2.x" = 1, "1.y" = 1, "1.x" = 0), crossed, c("a", "b"))$.row, 2:3)
})

test_that("equal values are one stratum, and look-alikes are pointed out", {
  count <- function(x) {
    nrow(sample_frame(data.frame(x), 1, strata = "x", ignore = c("blank_groups", "empty_rows")))
  }
  expect_identical(count(c("caf\u00e9", iconv("caf\u00e9", "UTF-8", "latin1"), "NA", NA)), 3L)
  expect_identical(count(c(0, -0, NA, NA_real_ + 1)), 2L)
  expect_identical(count(as.Date("2024-01-01") + c(0, 0, 1)), 2L)
  expect_identical(count(c(TRUE, NA, TRUE, FALSE)), 3L)
  expect_identical(count(c(-5L, 70000L, NA, 70000L)), 3L)
  expect_warning(
    count(c("North", "North ")), "\"North\" and \"North \"", class = "fairdraw_warning"
  )
  expect_warning(count(c(0.3, 0.1 + 0.2)), "0.3 and 0.30000000000000004")
  skip_if_not_installed("bit64")
  expect_identical(
    count(bit64::as.integer64(c("0", NA, "-1", "-2", "9007199254740993", "9007199254740992"))), 6L
  )
})

test_that("proportional allocation goes by largest remainders", {
  frame <- data.frame(g = rep(c("c", "b", "a"), c(6, 6, 2)))
  counts <- function(size) {
    rle(sample_frame(frame, size, strata = "g", allocation = "prop")$g)$lengths
  }
  expect_identical(lapply(c(10, 11, 14), counts), list(c(4L, 4L, 2L), c(5L, 5L, 1L), c(6L, 6L, 2L)))
  expect_warning(counts(2), "no unit to the strata \"a\"", class = "fairdraw_warning")
})

test_that("the cluster bootstrap tells copies apart", {
  drawn <- sample_frame(towns, replace = TRUE, cluster = "town", rng = 3)
  picks <- sample_int_unbiased(5, 5, TRUE, rng = 3)
  expect_gt(anyDuplicated(picks), 0)
  expect_identical(drawn$town, rep(letters[picks], each = 8))
  expect_identical(drawn$.draw, rep(1:5, each = 8))
  expect_identical(unique(drawn[c(".prob", ".fpc")])[1, , drop = TRUE], list(.prob = 1, .fpc = 5L))
})

test_that("totals from survey are unbiased for each design", {
  skip_if_not_installed("survey")
  utils::data("api", package = "survey", envir = environment())
  schools <- apipop[c("stype", "dnum", "api99", "api00")]
  rng <- rng_new("schools")
  from_schools <- function(...) function() sample_frame(schools, ..., rng = rng)
  designs <- list(
    stratified = from_schools(c(E = 40, H = 10, M = 10), strata = "stype"),
    cluster = from_schools(150, cluster = "dnum"),
    pps = from_schools(30, cluster = "dnum", proportional_to = "api99"),
    two_stage = function() sample_frame(designs$cluster(), 1, strata = "dnum", rng = rng)
  )
  for (draw in designs) {
    totals <- replicate(300, with(draw(), sum(.weight * api00)))
    expect_gt(t.test(totals, mu = sum(schools$api00))$p.value, 0.005)
    drawn <- draw()
    design <- survey::svydesign(~dnum, weights = ~.weight, data = drawn)
    expect_equal(coef(survey::svytotal(~api00, design))[[1]], sum(drawn$.weight * drawn$api00))
  }
  # survey works out the weights for itself from `.fpc`.
  drawn <- designs$stratified()
  expect_equal(
    unname(weights(survey::svydesign(~1, strata = ~stype, fpc = ~.fpc, data = drawn))),
    drawn$.weight
  )
  first <- transform(designs$cluster(), districts = .fpc)
  drawn <- sample_frame(first, 1, strata = "dnum", rng = rng)
  expect_equal(
    unname(weights(survey::svydesign(~ dnum + .row, fpc = ~ districts + .fpc, data = drawn))),
    drawn$.weight
  )
})

test_that("results keep their class and work afterwards", {
  for (package in c("dplyr", "data.table", "sf")) skip_if_not_installed(package)
  draw <- function(frame) sample_frame(frame, 2, TRUE, strata = "town", rng = 1)
  rows <- draw(towns)$.row
  grouped <- draw(dplyr::group_by(tibble::as_tibble(towns), town))
  expect_identical(dplyr::summarise(grouped, first = .row[1])$first, rows[c(1, 3, 5, 7, 9)])

  table <- data.table::as.data.table(towns)
  data.table::setindexv(table, "street")
  for (drawn in list(draw(table), sample_items(table, 10, rng = 1))) {
    expect_null(data.table::indices(drawn))
    data.table::set(drawn, j = "new", value = 1)
    expect_true("new" %in% names(drawn))
  }
  expect_named(table, names(towns))

  points <- sf::st_as_sf(cbind(towns, x = 1:40, y = 0), coords = c("x", "y"))
  # In a new process, sf is not yet loaded.
  drawn <- in_new_r(sample_frame(points, 2, TRUE, strata = "town", rng = 1), points = points)
  expect_equal(unname(sf::st_coordinates(drawn)[, 1]), rows)
  expect_equal(as.vector(sf::st_bbox(drawn))[c(1, 3)], range(rows))
})

test_that("bad input names the cause and moves no generator", {
  rng <- rng_new(1)
  refuses <- function(pattern, ..., frame = towns) {
    expect_refused(sample_frame(frame, ..., ignore = "blank_groups", rng = rng), pattern)
  }
  refuses("\"area\", which is not there. The columns are \"region\"", 1, strata = "area")
  refuses("no number for the stratum NA", c(west = 1, East = 1), strata = "region")
  refuses("\"north\", which is no stratum", c(west = 1, north = 1), strata = "region")
  refuses("\"west\" twice", c(west = 1, west = 1), strata = "region")
  refuses("names of the strata", 1:3, strata = "region")
  refuses("without a name", c(west = 3), strata = "region", allocation = "proportional")
  refuses("9 rows from the stratum NA, which has 8", 9, strata = "region")
  refuses("6 clusters from `frame`, which has 5", 6, cluster = "town")
  refuses("whole numbers", 0.07 * 100)
  refuses("whole numbers", NULL)
  refuses("limit is 2\\^31", 2e9, TRUE, strata = "region")
  refuses(
    "cluster \"west\" spans the strata \"a\", \"d\", in rows 1, 3", 1,
    strata = "town", cluster = "region", frame = towns[c(1, 2, 4), ]
  )
  refuses("`cluster` is missing in rows 3, 8", 1, cluster = "region")
  measured <- function(x) data.frame(x)
  refuses(
    "missing in row 2, and negative in rows 3, 4", 1, proportional_to = "x",
    frame = measured(c(1, NA, -1, -1))
  )
  refuses("has 1 with a positive measure", 2, proportional_to = "x", frame = measured(c(1, 0)))
  refuses("must hold numbers", 1, proportional_to = "x", frame = measured(factor(1:2)))
  refuses("not a number", 1, proportional_to = "town")
  refuses("already has a column \".weight\"", 1, frame = data.frame(.weight = 1))
  refuses("not its inverse in row 1", 1, frame = data.frame(.prob = 0.5, .weight = 3))
  refuses("several columns", 1, strata = "a", frame = data.frame(a = 1, a = 2, check.names = FALSE))
  refuses("`sep` cannot be used here. It is for files", 1, sep = ";")
  refuses("`seed` cannot be used", 1, seed = 1)
  refuses("a data frame, the path", 1, frame = matrix(1))
  expect_identical(rng_position(rng), 0)
})

test_that("an audit with replacement extends, and its count of errors is binomial", {
  ledger <- data.frame(amount = c(5100, 900, 120, 75, 3805), wrong = 1:5 %in% 2:4)
  draw <- function(size) sample_frame(ledger, size, TRUE, proportional_to = "amount", rng = "audit")
  long <- draw(20000)
  expect_identical(draw(20)$.row, long$.row[1:20])
  errors <- pmin(colSums(matrix(long$wrong, 20)), 5)
  chances <- diff(c(0, pbinom(0:4, 20, 1095 / 10000), 1))
  expect_gt(chisq.test(tabulate(errors + 1, 6), p = chances)$p.value, 0.01)
  credit <- data.frame(amount = c(120, -40, 75))
  expect_refused(sample_frame(credit, 1, proportional_to = "amount"), "credits.*separately")
})
