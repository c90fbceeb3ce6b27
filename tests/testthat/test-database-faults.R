# Engines and drivers that go wrong, each in its own way.

expect_unmoved_by <- function(table, pattern, ..., class = "fairdraw_error") {
  rng <- rng_new("faults")
  testthat::expect_error(sample_frame(table, 5, ..., rng = rng), pattern, class = class)
  testthat::expect_identical(random_bytes(8, rng), random_bytes(8, rng_new("faults")))
}

expect_database_error <- function(table, pattern, ...) {
  expect_unmoved_by(table, pattern, ..., class = "fairdraw_database_error")
}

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
  store_table(engine, data)
  sent <- character()
  table <- meddled_table(engine, function(sql, answer) {
    sent <<- c(sent, sql)
    answer(sql)
  })
  expect_same_sample(table, data, 3, id = "id")
  expect_no_match(sent, "'")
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
  run_sql(engine$connection, "UPDATE stored SET part = 'unknown' WHERE id = 9")
  expect_unmoved_by(table, "mixes the types integer and text", id = "id", strata = "part")
  run_sql(engine$connection, "UPDATE stored SET id = '9b' WHERE id = 9")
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

test_that("PostgreSQL: strata with limits of their own give the data frame's sample", {
  i <- 1:20000
  data <- data.frame(id = i, part = findInterval(i, c(4, 300)))
  engine <- local_engine("PostgreSQL")
  table <- store_table(engine, data)
  expect_length(unique(ticket_limits(c(2, 2, 2), tabulate(data$part + 1L))), 3L)
  expect_same_sample(table, data, 2, strata = "part", id = "id")
})

test_that("PostgreSQL: an engine that hashes wrongly is caught", {
  engine <- local_engine("PostgreSQL")
  table <- store_table(engine, claims_data(200L))
  run_sql(
    engine$connection, "CREATE SCHEMA IF NOT EXISTS faulty",
    "CREATE OR REPLACE FUNCTION faulty.sha256(bytea) RETURNS bytea
     AS 'SELECT substr(sha512($1), 1, 32)' LANGUAGE sql",
    "SET search_path = public, faulty, pg_catalog"
  )
  expect_database_error(table, "the ticket [0-9a-f]{64}, which should be", id = "id")
})

test_that("PostgreSQL: an answer that is cut short or out of step is caught", {
  engine <- local_engine("PostgreSQL")
  store_table(engine, claims_data(600L))
  spoiled <- function(spoil) {
    meddled_table(engine, function(sql, answer) {
      if (grepl("DENSE_RANK", sql)) spoil(answer(sql)) else answer(sql)
    })
  }
  cut <- spoiled(function(rows) rows[-nrow(rows), ])
  expect_database_error(cut, "sent 14 of the 15 rows", cluster = "office", id = "office")
  expect_database_error(spoiled(function(rows) rows[0L, ]), "fewer rows", id = "id")
  expect_database_error(spoiled(function(rows) within(rows, id <- rev(id))), "it hashed", id = "id")
})

test_that("PostgreSQL: a connection that is lost in the middle is an error", {
  engine <- local_engine("PostgreSQL")
  other <- local_engine("PostgreSQL")
  store_table(engine, claims_data(200L))
  backend <- select_sql(engine$connection, "SELECT pg_backend_pid()")[[1L]]
  table <- meddled_table(engine, function(sql, answer) {
    if (grepl("DENSE_RANK", sql)) {
      select_sql(other$connection, sprintf("SELECT pg_terminate_backend(%d, 10000)", backend))
    }
    answer(sql)
  })
  expect_database_error(table, "connection was closed or lost", id = "id")
})

test_that("PostgreSQL: a reader who may not write can sample, and a random filter cannot", {
  engine <- local_engine("PostgreSQL")
  data <- claims_data(2000L)
  table <- store_table(engine, data)
  run_sql(
    engine$connection, "SET seed = 0.5", "SET standard_conforming_strings = off",
    "BEGIN READ ONLY"
  )
  expect_same_sample(table, data, 3, strata = "region", id = "code")
  expect_database_error(dplyr::filter(table, random() < 0.5), "changed while", id = "id")
})

test_that("PostgreSQL: each type of id is taken or refused", {
  engine <- local_engine("PostgreSQL")
  run_sql(
    engine$connection, "DROP DOMAIN IF EXISTS number CASCADE", "CREATE DOMAIN number AS integer",
    "DROP TYPE IF EXISTS digit CASCADE", "CREATE TYPE digit AS ENUM ('3', '2', '1')"
  )
  as_type <- function(type, ids = c("1", "2", "3")) {
    store_table(engine, data.frame(text = ids))
    query <- sprintf("SELECT CAST(text AS %s) AS id FROM stored -- cast", type)
    lazy_table(engine$connection, dbplyr::sql(paste0(query, "\n")))
  }
  tickets <- function(frame) suppressWarnings(sample_frame(frame, id = "id", rng = "types"))$.ticket
  for (type in c("smallint", "numeric(12, 0)", "numeric", "varchar(9)", "number", "digit")) {
    expect_identical(tickets(as_type(type)), tickets(data.frame(id = 1:3)))
  }
  uuid <- "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"
  expect_identical(tickets(as_type("uuid", toupper(uuid))), tickets(data.frame(id = uuid)))
  for (type in c("char(4)", "real", "numeric(12, 2)", "bytea", "money")) {
    expect_unmoved_by(as_type(type), "text is not fixed", id = "id")
    query <- sample_query(as_type(type), 1, "id", rng = "types")
    expect_error(select_sql(engine$connection, query), "not fixed|not a whole number")
  }
})

accented_data <- function() {
  data.frame(id = paste0(c("Zo\u00eb ", "\u00c5sa ", "Tom "), 1:60), town = c("Malm\u00f6", "Lund"))
}

# The table is in Latin-1, and `set_names` sets the connection's encoding. A driver that does not
# say what encoding its text has brings a `warning`.
expect_recoded <- function(engine, table, set_names, warning = NA) {
  data <- accented_data()
  run_sql(engine$connection, set_names[["latin1"]])
  testthat::expect_warning(
    expect_same_sample(table, data, c("Malm\u00f6" = 9, Lund = 2), strata = "town", id = "id"),
    warning
  )
  run_sql(engine$connection, set_names[["utf8"]])
  expect_same_sample(table, data, 9, strata = "town", id = "id")
  expect_same_query(engine, data, size = c("Malm\u00f6" = 9, Lund = 2), id = "id", strata = "town")
}

test_that("PostgreSQL: a database in Latin-1 gives the same rows", {
  engine <- local_engine("PostgreSQL")
  run_sql(
    engine$connection, "DROP DATABASE IF EXISTS latin",
    "CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'"
  )
  engine$connection <- withr::local_db_connection(connect_postgres("latin"))
  run_sql(engine$connection, "SET client_min_messages = warning")
  set_names <- c(latin1 = "SET NAMES 'LATIN1'", utf8 = "SET NAMES 'UTF8'")
  expect_recoded(engine, store_table(engine, accented_data()), set_names)
})

test_that("MariaDB: a table in Latin-1 gives the same rows, in any mode", {
  engine <- local_engine("MariaDB")
  engine$types[["character"]] <- "VARCHAR(50) CHARACTER SET latin1"
  table <- store_table(engine, accented_data())
  run_sql(engine$connection, "SET sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES,ONLY_FULL_GROUP_BY'")
  set_names <- c(latin1 = "SET NAMES latin1", utf8 = "SET NAMES utf8mb4 COLLATE utf8mb4_danish_ci")
  expect_recoded(engine, table, set_names, "does not give text in UTF-8")
})

test_that("MariaDB: each type of id is taken or refused", {
  engine <- local_engine("MariaDB")
  as_type <- function(type, ids = 1:3) store_table(engine, data.frame(id = ids), c(id = type))
  tickets <- function(frame) suppressWarnings(sample_frame(frame, id = "id", rng = "types"))$.ticket
  for (type in c("INT(5) ZEROFILL", "BIGINT UNSIGNED", "DECIMAL(12, 0)", "CHAR(9)")) {
    expect_identical(tickets(as_type(type)), tickets(data.frame(id = 1:3)))
  }
  uuid <- "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"
  expect_identical(tickets(as_type("UUID", enclose(uuid, "'"))), tickets(data.frame(id = uuid)))
  for (type in c("FLOAT", "DECIMAL(12, 2)", "BLOB", "TIME")) {
    expect_unmoved_by(as_type(type), "text is not fixed", id = "id")
  }
})
