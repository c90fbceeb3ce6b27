data <- data.frame(id = 1:12, g = c("a", "b"), y = (1:12)^2)

expect_told_to_collect <- function(x, pattern = "collect[(][)]") {
  # A formula would find these if the table were passed over.
  y <- data$y # nolint: object_usage_linter.
  g <- data$g # nolint: object_usage_linter.
  calls <- alist(
    as_svydesign(sample_frame(data, 2), x), assign_arms(x, 2), draw_plan(tempfile(), x, 2),
    permutation_test(x), permutation_test(y ~ g, x), permutation_test(y ~ g, data = x),
    reservoir_add(reservoir_new(2), x), sample_consistent(x, 2, "seed"), sample_lines(x, 2),
    sample_lottery(x, 2, "id"), sample_manifest(x, 2, "y", "seed"), sample_pps(x, 2),
    test_uniforms(x)
  )
  if (!inherits(x, "tbl_lazy")) {
    calls <- c(calls, alist(allocate_sample(x, "g", 4), sample_frame(x, 2, id = "id")))
    calls <- c(calls, alist(sample_query(x, 2, "id")))
  }
  if (!inherits(x, "ArrowTabular")) calls <- c(calls, alist(sample_unbiased(x, 2)))
  for (call in calls) {
    testthat::expect_error(eval(call), pattern, class = "fairdraw_error", label = deparse1(call))
  }
}

test_that("a database's table is not read as the list that holds it", {
  table <- store_table(local_engine("SQLite"), data)
  expect_told_to_collect(table, "collect[(][)].*sample_frame[(][)] with `id`")
  expect_refused(sample_items(table, 2), "collect")
})

test_that("a dtplyr table is to be collected", {
  skip_if_not_installed("dtplyr")
  table <- dtplyr::lazy_dt(data)
  expect_told_to_collect(table)
  expect_refused(sample_items(table, 2), "collect")
})

test_that("Arrow's tables are to be collected or passed to DuckDB, and that works", {
  skip_without("arrow", "duckdb")
  whole <- arrow::arrow_table(data)
  tables <- list(whole, arrow::InMemoryDataset$create(whole), dplyr::filter(whole, id > 2))
  for (table in tables) {
    expect_told_to_collect(table, "collect[(][)].*to_duckdb")
    rows <- as.data.frame(dplyr::collect(table))
    items <- dplyr::collect(sample_items(table, 5, rng = "Arrow"))
    expect_identical(items$id, sample_items(rows, 5, rng = "Arrow")$id)
    expect_same_sample(arrow::to_duckdb(table), rows, 2, strata = "g", id = "id")
  }
  expect_told_to_collect(arrow::as_record_batch_reader(whole), "to_duckdb")
})
