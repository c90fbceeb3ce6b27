# allocate_sample() on a database. The reference is the data frame, sorted by its strata's text,
# which test-survey-allocate.R checks.

data <- claims_data(1000L)
data$amount <- (data$id %% 23L - 5) * data$band / 8
sorted <- data[order(data$region, data$band, method = "radix"), ]
allocate <- function(...) allocate_sample(..., ignore = "blank_groups")

test_each_engine("sizes are those of the sorted data frame", {
  table <- store_table(engine, data)
  expect_same <- function(...) expect_identical(allocate(table, ...), allocate(sorted, ...))
  # East, North and NA tie.
  expect_same("region", 11)
  expect_same(c("region", "band"), fraction = 0.07, least = 3)
  expect_same(c("region", "band"), 100, spread = "amount")
  expect_same("region", 40, cluster = "office")
  expect_same("region", 40, cluster = "office", spread = "amount")
  expect_same(NULL, fraction = 0.07)
  expect_same(NULL, 9, spread = "amount")

  sizes <- allocate(table, "region", 30, spread = "amount")
  expect_same_sample(table, data, sizes, strata = "region", id = "id")
  none <- dplyr::filter(table, id < -100)
  expect_identical(allocate(none, "region", least = 1), c(a = 1L)[0L])
  expect_identical(allocate(none, NULL, least = 1), 0L)
})

test_each_engine("only a count for each stratum comes back", only = "^[A-Z]", {
  table <- store_table(engine, data)
  traffic <- traffic_of(allocate(table, "region", 11))
  expect_match(traffic$sent, "^SELECT ")
  expect_identical(traffic$rows, 4L + identical(engine$dialect, "spark"))
})

test_each_engine("strata that a collation merges are counted apart", {
  data <- data.frame(word = rep(c("a", "a ", "A", "\u00e1"), 1:4))
  table <- store_table(engine, data, c(word = "folded"))
  expect_warning(sizes <- allocate_sample(table, "word", fraction = 1), "look alike")
  expect_identical(unname(sizes), c(3L, 1L, 2L, 4L))
})

test_each_engine("bad input is named, with no row numbers", {
  data$amount[c(5, 10, 11)] <- NA
  table <- store_table(engine, data)
  expect_warning(allocate_sample(table, "region", 9), "\"region\"[)] is blank or NULL")
  expect_refused(allocate(table, "band", 9, spread = "amount"), "infinite in 3 rows[.]")
  expect_refused(allocate(table, "band", 9, cluster = "region"), "missing in 200 rows[.]")
  expect_refused(allocate(table, "band", 9, cluster = "office"), "spans the strata")
  expect_refused(allocate(table, "band", 9, spread = "code"), "\"code\" is text")
  expect_refused(allocate(table, "town", 9), "column \"town\", which is not there")
  expect_refused(allocate(table, "band", 9, sep = ";"), "It is for files")
})
