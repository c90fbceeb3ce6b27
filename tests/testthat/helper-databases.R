# Tables in the engines of helper-engines.R, and what is expected of their samples.

# Stores a data frame, and gives it as a dbplyr table. `types` replaces some columns' usual types.
store_table <- function(engine, data, types = NULL, name = "held") {
  kinds <- replace(vapply(data, typeof, ""), names(types), types)
  declared <- ifelse(kinds %in% names(engine$types), engine$types[kinds], kinds)
  literals <- Map(function(column, kind) {
    text <- as.character(column)
    if (is.character(column) && kind %in% c("character", "folded")) {
      awkward <- !grepl("^[A-Za-z0-9 -]+$", text)
      text[!awkward] <- enclose(text[!awkward], "'")
      text[awkward] <- sprintf(engine$hex, vapply(lapply(text[awkward], charToRaw), hex, ""))
    }
    replace(text, is.na(column), "NULL")
  }, data, kinds)
  table <- enclose(name, engine$quote)
  rows <- paste0("(", do.call(paste, c(unname(literals), sep = ", ")), ")", collapse = ", ")
  if (!is.null(engine$partitions)) {
    rows <- sprintf("SELECT /*+ REPARTITION(%d) */ * FROM VALUES %s", engine$partitions, rows)
  }
  run_sql(
    engine$connection, paste("DROP TABLE IF EXISTS", table),
    sprintf(
      "CREATE TABLE %s (%s)%s",
      table, toString(paste(enclose(names(data), engine$quote), declared)),
      if (is.null(engine$partitions)) "" else " USING parquet"
    ),
    if (nrow(data) > 0L) paste("INSERT INTO", table, if (is.null(engine$partitions)) "VALUES", rows)
  )
  if (is.null(engine$partitions) || !any(grepl("[?']", names(data)))) {
    return(lazy_table(engine$connection, name))
  }
  # sparklyr 1.9.3 cannot open a table that has such names, but can give them to one.
  plain <- stats::setNames(paste0("column_", seq_along(data)), names(data))
  view <- sprintf("CREATE OR REPLACE TEMP VIEW plain (%s) AS TABLE %s", toString(plain), table)
  run_sql(engine$connection, view)
  dplyr::rename(lazy_table(engine$connection, "plain"), !!!plain)
}

# The result of a query, as a dbplyr table.
query_table <- function(engine, ...) {
  lazy_table(engine$connection, dbplyr::sql(paste(...)))
}

# dbplyr warns that the older drivers are old.
lazy_table <- function(connection, from) {
  suppressWarnings(dplyr::tbl(connection, from))
}

# Until `envir` ends, each query gives `meddle(sql, answer)` in place of `answer(sql)`.
local_meddling <- function(meddle, envir = parent.frame()) {
  package <- asNamespace("fairdraw")
  original <- package$each_chunk
  put <- function(value) {
    locked <- bindingIsLocked("each_chunk", package)
    unlockBinding("each_chunk", package)
    package$each_chunk <- value
    if (locked) lockBinding("each_chunk", package)
  }
  withr::defer(put(original), envir)
  put(function(table, sql, use, rows) {
    use(meddle(sql, function(sql) original(table, sql, as.data.frame, -1L)))
  })
}

with_meddling <- function(meddle, code) {
  local_meddling(meddle)
  code
}

# The SQL that `code` has `sent`, and the most `rows` that came back for one query.
traffic_of <- function(code) {
  traffic <- list(sent = character(), rows = 0L)
  local_meddling(function(sql, answer) {
    result <- answer(sql)
    traffic <<- list(sent = c(traffic$sent, sql), rows = max(traffic$rows, nrow(result)))
    result
  })
  code
  traffic
}

expect_unmoved_by <- function(table, pattern, ..., class = "fairdraw_error") {
  rng <- rng_new("faults")
  testthat::expect_error(sample_frame(table, 5, ..., rng = rng), pattern, class = class)
  testthat::expect_identical(random_bytes(8, rng), random_bytes(8, rng_new("faults")))
}

expect_database_error <- function(table, pattern, ...) {
  expect_unmoved_by(table, pattern, ..., class = "fairdraw_database_error")
}

# A sample as plain columns, without `.row`, which a database lacks.
comparable <- function(sample) {
  lapply(as.list(sample)[setdiff(names(sample), ".row")], function(column) {
    if (is.character(column)) column <- as_utf8(column, "A column")
    if (is.numeric(column)) as.double(column) else as.vector(column)
  })
}

# The tests' tables have blank strata on purpose.
sample_quietly <- function(...) {
  sample_frame(..., ignore = "blank_groups")
}

# The same call on a database's `table` and on the `data` that it holds.
expect_same_sample <- function(table, data, ..., rng = "databases") {
  sample <- sample_quietly(table, ..., rng = rng)
  testthat::expect_identical(comparable(sample), comparable(sample_quietly(data, ..., rng = rng)))
  testthat::expect_identical(sample$.row, rep(NA_integer_, nrow(sample)))
  invisible(sample)
}

# The same for the statement of sample_query(), on engines that have a dialect.
expect_same_query <- function(engine, data, ..., table = "held", rng = "databases") {
  if (!is.null(engine$dialect)) {
    query <- sample_query(table, ..., dialect = engine$dialect, rng = rng)
    expected <- sample_quietly(data, ..., rng = rng)[c(names(data), ".ticket", ".draw")]
    rows <- select_sql(engine$connection, query)
    testthat::expect_identical(comparable(rows), comparable(expected))
  }
}

expect_query_fails <- function(engine, pattern, ...) {
  if (!is.null(engine$dialect)) {
    query <- sample_query("held", ..., dialect = engine$dialect, rng = "databases")
    if (engine$dialect == "mysql") pattern <- "more than 1 row"
    testthat::expect_error(select_sql(engine$connection, query), pattern)
  }
}

claims_data <- function(rows) {
  i <- seq_len(rows)
  data.frame(
    id = i * 7L - 50L, code = sprintf("c-%05d", i),
    region = c("North", "South", "South", "East", NA)[i %% 5L + 1L],
    band = ifelse(i <= 12L, 0L, i %% 2L + 1L), office = i %% 200L, amount = i / 4
  )
}
