# Engines and drivers that go wrong, each in its own way.

test_that("a table needs an id, and columns that exist and are free", {
  engine <- local_engine("SQLite")
  table <- store_table(engine, claims_data(20L))
  expect_unmoved_by(table, "no row order")
  expect_unmoved_by(table, "`id` names the column \"key\"", id = "key")
  expect_unmoved_by(table, "`strata` names the column \"town\"", id = "id", strata = "town")
  expect_unmoved_by(table, "It is for files", id = "id", sep = ";")
  expect_unmoved_by(table, "cannot be used with `id`", id = "id", replace = TRUE)
  expect_unmoved_by(dplyr::mutate(table, .ticket = 1), "already has a column", id = "id")
})

test_that("groups are kept, and are not taken for strata in silence", {
  engine <- local_engine("SQLite")
  table <- dplyr::group_by(store_table(engine, claims_data(20L)), band)
  expect_warning(sample_frame(table, 2, id = "id"), "groups are not strata")
  expect_identical(dplyr::group_vars(sample_frame(table, 2, strata = "band", id = "id")), "band")
})

test_that("a blank stratum gets a warning, with no row numbers", {
  engine <- local_engine("SQLite")
  table <- store_table(engine, claims_data(20L))
  draw <- function(...) sample_frame(table, 1, strata = c("band", "region"), id = "id", ...)
  expect_warning(draw(), "\"region\"[)] is blank or NULL in some rows", class = "fairdraw_warning")
  expect_silent(draw(ignore = "blank_groups"))
})

test_that("a sample of clusters carries its design", {
  skip_if_not_installed("survey")
  engine <- local_engine("SQLite")
  data <- claims_data(600L)
  total <- function(frame) {
    sample <- sample_frame(frame, 8, cluster = "office", id = "office", rng = "design")
    survey::svytotal(~amount, as_svydesign(sample))
  }
  expect_equal(total(store_table(engine, data)), total(data))
})

test_that("an unknown engine is sent no id that would need escaping", {
  engine <- local_engine("an unknown engine")
  data <- data.frame(id = paste0("\\' OR 1 = 1 -- ", 1:20))
  table <- store_table(engine, data)
  expect_no_match(traffic_of(expect_same_sample(table, data, 3, id = "id"))$sent, "'")
})

test_that("a closed connection is named as a cause, and R's own generator stays", {
  engine <- local_engine("SQLite")
  table <- store_table(engine, claims_data(20L))
  DBI::dbDisconnect(engine$connection)
  expect_database_error(table, "connection was closed or lost", id = "id")
  withr::local_seed(1)
  before <- .Random.seed
  expect_refused(sample_frame(table, 1, id = "id"), "did not answer")
  expect_identical(.Random.seed, before)
})

test_that("a stream of many chunks gives the data frame's sample", {
  engine <- local_engine("SQLite")
  i <- 1:120000
  # The first chunk has no stratum but NULL, and so no type.
  data <- data.frame(id = i, late = ifelse(i > 60000L, i %% 3L, NA), office = i %% 70001L)
  DBI::dbWriteTable(engine$connection, "long", data)
  table <- lazy_table(engine$connection, "long")
  expect_same_sample(table, data, 6000, strata = "late", id = "id")
  expect_same_sample(table, data, 30000, id = "id")
  expect_same_sample(table, data, 50, cluster = "office", id = "office")
  run_sql(engine$connection, "UPDATE long SET id = 1 WHERE id = 120000")
  expect_unmoved_by(table, "repeats \"1\"", id = "id")
})

test_that("SQLite's columns of mixed types are refused, since its driver would merge values", {
  engine <- local_engine("SQLite")
  table <- store_table(engine, data.frame(id = 1:9, part = 0L))
  run_sql(engine$connection, "UPDATE held SET part = 'unknown' WHERE id = 9")
  expect_unmoved_by(table, "mixes the types integer and text", id = "id", strata = "part")
  run_sql(engine$connection, "UPDATE held SET id = '9b' WHERE id = 9")
  expect_unmoved_by(table, "\"integer and text\"", id = "id")
})

test_that("a later stage multiplies the earlier probability in", {
  engine <- local_engine("SQLite")
  first <- sample_frame(claims_data(400L), 10, cluster = "office", id = "office", rng = "first")
  DBI::dbWriteTable(engine$connection, "first", first)
  table <- lazy_table(engine$connection, "first")
  second <- expect_same_sample(table, first, 1, strata = "office", id = "id")
  expect_equal(second$.prob, rep(10 / 200 / 2, 10))
})

test_that("a database's sample carries its design", {
  skip_if_not_installed("survey")
  data <- claims_data(200L)
  data$region[is.na(data$region)] <- "West"
  engine <- local_engine("SQLite")
  table <- store_table(engine, data)
  total <- function(frame) {
    sample <- sample_frame(frame, 6, strata = "region", id = "id", rng = "design")
    survey::svytotal(~amount, as_svydesign(sample, sample[24:1, ]))
  }
  expect_equal(total(table), total(data))
})

test_that("limits leave a short stratum less likely than one in 10^9", {
  sizes <- c(1, 1, 20, 1000, 1e6, 5)
  units <- c(3, 1e9, 6e4, 3e6, 3e7, 40)
  for (chosen in c(list(1:6, 2:4), 1:6)) {
    limits <- ticket_limits(sizes[chosen], units[chosen])
    expect_lte(max(stats::pbinom(sizes[chosen] - 1, units[chosen], limits)), 1e-9)
  }
  expect_lt(ticket_limits(1000, 3e6) * 3e6, 2500)
})

test_that("a stream whose later chunks alone have 64-bit strata gives the data frame's sample", {
  i <- 1:50000
  data <- data.frame(id = i, part = ifelse(i > 45000L, 3e9 + 1 + i %% 2L, i %% 2L))
  for (name in c("SQLite", "SQLite with doubles", "an unknown engine")) {
    engine <- local_engine(name)
    table <- store_table(engine, data, c(part = "big"))
    expect_same_sample(table, data, 3, strata = "part", id = "id")
    sizes <- allocate_sample(table, "part", fraction = 0.001)
    expect_identical(sizes, c("0" = 23L, "1" = 23L, "3000000001" = 3L, "3000000002" = 3L))
  }
})

test_that("SQLite's strata keep the driver's type wherever that loses nothing", {
  times <- as.POSIXct(c("2030-01-01", "2040-01-01"), "UTC")
  data <- data.frame(id = 1:30, due = times, upper = c(100, 1e300, Inf), wide = c(1e9, 3e9))
  connection <- withr::local_db_connection(
    connect_sqlite(extended_types = TRUE, bigint = "numeric")
  )
  DBI::dbWriteTable(connection, "bands", data, field.types = c(wide = "BIGINT"))
  table <- lazy_table(connection, "bands")
  for (strata in c("due", "upper", "wide")) {
    sizes <- allocate_sample(data, strata, 6)
    expect_same_sample(table, data, sizes, strata = strata, id = "id")
    expect_identical(allocate_sample(table, strata, 6)[names(sizes)], sizes)
  }
})

test_that("a table with a .prob of its own is drawn from, whatever its .row holds", {
  data <- data.frame(id = 1:20, .row = paste0("A", 1:20), .prob = 0.5)
  expect_same_sample(store_table(local_engine("SQLite"), data), data, 3, id = "id")
})

test_that("strata that an unknown driver may have rounded are refused", {
  engine <- test_engines[["an unknown engine"]]
  engine$connection <- withr::local_db_connection(connect_unknown(bigint = "numeric"))
  data <- data.frame(id = 1:12, part = c("9007199254740992", "9007199254740993"))
  table <- store_table(engine, data, c(part = "big"))
  expect_unmoved_by(table, "may have been rounded", id = "id", strata = "part")
  expect_refused(allocate_sample(table, "part", 2), "may have been rounded")
})

test_that("SQLite's strata of integers and fractions together stay apart", {
  engine <- local_engine("SQLite")
  DBI::dbWriteTable(engine$connection, "long", data.frame(id = 1:30000))
  for (whole in c(1, 3000000001)) {
    data <- data.frame(id = 1:30000, part = rep(whole + c(0, 0.5), c(29990, 10)))
    part <- sprintf("CASE WHEN id > 29990 THEN %1$.0f.5 ELSE %1$.0f END AS part", whole)
    table <- query_table(engine, "SELECT id,", part, "FROM long")
    # The driver warns that it drops the fractions from the column that it returns.
    sample <- suppressWarnings(sample_frame(table, 2, strata = "part", id = "id", rng = "apart"))
    expected <- sample_frame(data, 2, strata = "part", id = "id", rng = "apart")
    expect_identical(c(sample$id, sample$.fpc), c(expected$id, expected$.fpc))
  }
})

test_that("a column that changes its type between chunks is named", {
  engine <- list(connection = withr::local_db_connection(connect_sqlite(bigint = "character")))
  DBI::dbWriteTable(engine$connection, "long", data.frame(id = 1:40000))
  table <- query_table(engine, "SELECT id, id * id * 5 AS note FROM long")
  expect_refused(sample_frame(table, 30000, id = "id"), "changes its type.*note")
})

test_that("a table from a pool borrows one connection, and gives it back", {
  skip_without("pool", "RSQLite")
  # pool 1.0.4 cannot make any table with dbplyr 2.6, for want of this method.
  dialect_of_pool <- function(con) dbplyr::sql_dialect(pool::localCheckout(con))
  if (exists("sql_dialect", asNamespace("dbplyr")) && packageVersion("pool") <= "1.0.4") {
    registerS3method("sql_dialect", "Pool", dialect_of_pool, asNamespace("dbplyr"))
  }
  data <- claims_data(200L)
  duckdb <- if (requireNamespace("duckdb", quietly = TRUE)) duckdb::duckdb(withr::local_tempfile())
  for (driver in c(RSQLite::SQLite(), duckdb)) {
    pool <- if (inherits(driver, "SQLiteDriver")) {
      pool::dbPool(driver, dbname = withr::local_tempfile(), maxSize = 1)
    } else {
      pool::dbPool(driver, maxSize = 1)
    }
    DBI::dbWriteTable(pool, "claims", data)
    table <- dplyr::filter(dplyr::tbl(pool, "claims"), amount > 0)
    # With one connection, each call needs the one before to have given it back.
    expect_refused(sample_frame(table, 1, id = "region"), "is missing")
    expect_same_sample(table, data, 3, strata = "band", id = "id")
    expect_identical(allocate_sample(table, "band", least = 5), c("0" = 5L, "1" = 5L, "2" = 5L))
    if (inherits(driver, "duckdb_driver")) {
      rows <- DBI::dbGetQuery(pool, sample_query(table, 3, "id", rng = "pool"))
      expect_identical(rows$id, sample_frame(data, 3, id = "id", rng = "pool")$id)
    }
    expect_silent(pool::poolClose(pool))
    expect_database_error(table, "connect again", id = "id")
  }
})
