# What only some engines have: their own types, encodings and ways to fail.

test_each_engine("strata with limits of their own give the same sample", only = "^PostgreSQL", {
  i <- 1:20000
  data <- data.frame(id = i, part = findInterval(i, c(4, 300)))
  table <- store_table(engine, data)
  expect_length(unique(ticket_limits(c(2, 2, 2), tabulate(data$part + 1L))), 3L)
  expect_same_sample(table, data, 2, strata = "part", id = "id")
})

test_each_engine("an engine that hashes wrongly is caught", only = "^PostgreSQL", {
  table <- store_table(engine, claims_data(200L))
  run_sql(
    engine$connection, "CREATE SCHEMA IF NOT EXISTS faulty",
    "CREATE OR REPLACE FUNCTION faulty.sha256(bytea) RETURNS bytea
     AS 'SELECT substr(sha512($1), 1, 32)' LANGUAGE sql",
    "SET search_path = public, faulty, pg_catalog"
  )
  expect_database_error(table, "the ticket [0-9a-f]{64}, which should be", id = "id")
})

test_each_engine("an answer that is cut short or out of step is caught", only = "^PostgreSQL", {
  table <- store_table(engine, claims_data(600L))
  expect_caught <- function(spoil, ...) {
    local_meddling(function(sql, answer) {
      if (grepl("DENSE_RANK", sql)) spoil(answer(sql)) else answer(sql)
    })
    expect_database_error(table, ...)
  }
  cut <- function(rows) rows[-nrow(rows), ]
  expect_caught(cut, "sent 14 of the 15 rows", cluster = "office", id = "office")
  expect_caught(function(rows) rows[0L, ], "fewer rows", id = "id")
  expect_caught(function(rows) within(rows, id <- rev(id)), "it hashed", id = "id")
})

test_each_engine("a connection that is lost in the middle is an error", only = "^PostgreSQL", {
  other <- local_engine(engine$name)
  table <- store_table(engine, claims_data(200L))
  backend <- select_sql(engine$connection, "SELECT pg_backend_pid()")[[1L]]
  local_meddling(function(sql, answer) {
    if (grepl("DENSE_RANK", sql)) {
      select_sql(other$connection, sprintf("SELECT pg_terminate_backend(%d, 10000)", backend))
    }
    answer(sql)
  })
  expect_database_error(table, "connection was closed or lost", id = "id")
})

test_each_engine("a mere reader can sample, and a random filter cannot", only = "^PostgreSQL", {
  data <- claims_data(2000L)
  table <- store_table(engine, data)
  run_sql(
    engine$connection, "SET seed = 0.5", "SET standard_conforming_strings = off",
    "BEGIN READ ONLY"
  )
  expect_same_sample(table, data, 3, strata = "region", id = "code")
  expect_database_error(dplyr::filter(table, random() < 0.5), "changed while", id = "id")
})

test_each_engine("each type of id is taken or refused", only = "^PostgreSQL", {
  run_sql(
    engine$connection, "DROP DOMAIN IF EXISTS number CASCADE", "CREATE DOMAIN number AS integer",
    "DROP TYPE IF EXISTS digit CASCADE", "CREATE TYPE digit AS ENUM ('3', '2', '1')"
  )
  as_type <- function(type, ids = c("1", "2", "3")) {
    store_table(engine, data.frame(text = ids))
    query <- sprintf("SELECT CAST(text AS %s) AS id FROM held -- cast", type)
    lazy_table(engine$connection, dbplyr::sql(paste0(query, "\n")))
  }
  tickets <- function(frame) suppressWarnings(sample_frame(frame, id = "id", rng = "types"))$.ticket
  taken <- c("smallint", "numeric(12, 0)", "numeric", "varchar(9)", "char(1)", "number", "digit")
  for (type in taken) {
    expected <- tickets(data.frame(id = 1:3))
    expect_identical(tickets(as_type(type)), expected)
    query <- sample_query(as_type(type), 3, "id", rng = "types")
    expect_identical(select_sql(engine$connection, query)$.ticket, expected)
  }
  for (type in c("char(4)", "real", "numeric(12, 2)", "bytea", "money")) {
    expect_unmoved_by(as_type(type), "text is not fixed", id = "id")
    query <- sample_query(as_type(type), 1, "id", rng = "types")
    expect_error(select_sql(engine$connection, query), "not fixed|not a whole number")
  }
})

test_each_engine("a UUID is in lower case by every route", only = "odbc|^Post|^Duck", {
  data <- data.frame(id = sprintf("a0eebc99-9c0b-4ef8-bb6d-6bb9bd38%04x", 1:200 * 171L))
  store_table(engine, data.frame(text = toupper(data$id)))
  table <- query_table(engine, "SELECT CAST(text AS UUID) AS id FROM held")
  # RPostgreSQL warns that it does not know the type.
  suppressWarnings(expect_same_sample(table, data, 9, id = "id"))
  if (!is.null(engine$dialect)) {
    rows <- select_sql(engine$connection, sample_query(table, 9, "id", rng = "UUID"))
    expect_identical(tolower(rows$id), sample_frame(data, 9, id = "id", rng = "UUID")$id)
  }
  # Text in capitals is another id.
  capitals <- query_table(engine, "SELECT text AS id FROM held")
  expect_same_sample(capitals, data.frame(id = toupper(data$id)), 9, id = "id")
})

test_each_engine("padded ids are refused, with a cure that works", only = "PostgreSQL|odbc", {
  data <- data.frame(id = as.character(990:1020))
  table <- store_table(engine, data, c(id = "CHAR(4)"))
  expect_unmoved_by(table, "padded with spaces.*trimws", id = "id")
  expect_same_sample(dplyr::mutate(table, id = trimws(id)), data, 5, id = "id")
  full <- function(frame) dplyr::filter(frame, nchar(id) == 4L)
  expect_same_sample(full(table), full(data), 5, id = "id")
})

test_each_engine("the cure for floats holds 15 digits", only = "^[A-Z]", {
  data <- data.frame(id = 9e14 + 1:20)
  table <- store_table(engine, data.frame(id = sprintf("%.0f", data$id)), c(id = "double"))
  expect_unmoved_by(table, "as.integer64", id = "id")
  cured <- if (identical(engine$dialect, "mysql")) {
    dplyr::mutate(table, id = sql("CAST(id AS SIGNED)"))
  } else {
    dplyr::mutate(table, id = as.integer64(id))
  }
  expect_same_sample(cured, data, 5, id = "id")
})

test_each_engine("unsigned ids and strata keep every digit", only = "DuckDB|^M", {
  data <- data.frame(
    id = c("1", "9223372036854775808", "18446744073709551614", "18446744073709551615"),
    part = c("18446744073709551615", "9223372036854775808")
  )
  type <- if (engine$dialect == "duckdb") "UBIGINT" else "BIGINT UNSIGNED"
  table <- store_table(engine, data, c(id = type, part = type))
  suppressWarnings(expect_same_sample(table, data, 2, strata = "part", id = "id"))
})

test_each_engine("the NULLs of any type are one stratum", only = "^[PDM]", {
  values <- c(TIME = "'09:00:00'", DATE = "'2026-01-01'", big = "0", double = "0")
  if (startsWith(engine$name, "MariaDB")) values["UUID"] <- enclose(strrep("a1", 16), "'")
  data <- data.frame(id = 1:12, part = c("value", NA))
  expected <- sample_quietly(data, 2, strata = "part", id = "id", rng = "NULL")$id
  for (type in names(values)) {
    table <- store_table(engine, within(data, part <- c(values[[type]], NA)), c(part = type))
    sample <- sample_quietly(table, 2, strata = "part", id = "id", rng = "NULL")
    expect_identical(sample$id, expected, label = type)
    rows <- select_sql(engine$connection, sample_query(table, 2, "id", "part", rng = "NULL"))
    expect_identical(rows$id, expected, label = type)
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

test_each_engine("a database in Latin-1 gives the same rows", only = "^PostgreSQL", {
  run_sql(
    engine$connection, "DROP DATABASE IF EXISTS latin",
    "CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'"
  )
  engine$connection <- withr::local_db_connection(engine$connect("latin"))
  run_sql(engine$connection, "SET client_min_messages = warning")
  set_names <- c(latin1 = "SET NAMES 'LATIN1'", utf8 = "SET NAMES 'UTF8'")
  warning <- if (endsWith(engine$name, "odbc")) "does not give text in UTF-8" else NA
  expect_recoded(engine, store_table(engine, accented_data()), set_names, warning)
})

test_each_engine("a table in Latin-1 gives the same rows, in any mode", only = "^M", {
  engine$types[["character"]] <- "VARCHAR(50) CHARACTER SET latin1"
  table <- store_table(engine, accented_data())
  run_sql(engine$connection, "SET sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES,ONLY_FULL_GROUP_BY'")
  set_names <- c(latin1 = "SET NAMES latin1", utf8 = "SET NAMES utf8mb4 COLLATE utf8mb4_danish_ci")
  expect_recoded(engine, table, set_names, "does not give text in UTF-8")
})

test_each_engine("each type of id is taken or refused", only = "^M", {
  as_type <- function(type, ids = 1:3) store_table(engine, data.frame(id = ids), c(id = type))
  tickets <- function(frame) suppressWarnings(sample_frame(frame, id = "id", rng = "types"))$.ticket
  for (type in c("INT(5) ZEROFILL", "BIGINT UNSIGNED", "DECIMAL(12, 0)", "CHAR(9)")) {
    expect_identical(tickets(as_type(type)), tickets(data.frame(id = 1:3)))
  }
  if (startsWith(engine$name, "MariaDB")) {
    uuid <- "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"
    expect_identical(tickets(as_type("UUID", enclose(uuid, "'"))), tickets(data.frame(id = uuid)))
  }
  for (type in c("FLOAT", "DECIMAL(12, 2)", "BLOB", "TIME")) {
    expect_unmoved_by(as_type(type), "text is not fixed", id = "id")
  }
})
