# Reading from a dbplyr table. Nothing here or above it sends anything but SELECT.

is_database_table <- function(x) {
  !missing(x) && inherits(x, "tbl_lazy")
}

# Calls `use` on the table's `connection`, the `names` of its columns, its query in brackets, to
# select `from`, and the name of its `dialect`, if we know that.
with_database_table <- function(frame, use) {
  connection <- dbplyr::remote_con(frame)
  table <- asking_database(connection, list(
    names = as.character(dplyr::tbl_vars(frame)),
    # The user's own SQL may end in a comment.
    from = paste0("(", dbplyr::remote_query(frame), "\n)")
  ))
  # A pool sends whole queries only, each on any of its connections. dbplyr has just needed one.
  if (inherits(connection, "Pool")) {
    connection <- asking_database(connection, pool::poolCheckout(connection))
    on.exit(pool::poolReturn(connection))
  }
  use(c(table, list(connection = connection, dialect = dialect_of(connection))))
}

# The SQL for these columns of the table, which is called t.
table_columns <- function(table, names) {
  quoted <- if (is.null(table$dialect)) {
    asking_database(table$connection, DBI::dbQuoteIdentifier(table$connection, as.character(names)))
  } else {
    quote_names(names, table_dialect(table))
  }
  fill_sql("t.%1", as.character(quoted))
}

table_dialect <- function(table) {
  sql_dialects()[[table$dialect]]
}

asking_database <- function(connection, code) {
  tryCatch(code, error = function(condition) {
    said <- trimws(iconv(conditionMessage(condition), "UTF-8", "UTF-8", sub = "byte"))
    cause <- if (seems_lost(connection, said)) {
      c(
        "did not answer, so nothing was drawn. If the connection was closed or lost, connect ",
        "again and repeat the call."
      )
    } else {
      c(
        "could not run a query, so nothing was drawn. See whether the table itself can be read, ",
        "as by `dplyr::collect(head(table))`."
      )
    }
    abort("The database ", cause, " The driver says: ", said, class = "fairdraw_database_error")
  })
}

# Judged by what the driver `said`, and not by another query: on a connection that is lost, one
# makes PostgreSQL's ODBC driver crash R.
seems_lost <- function(connection, said) {
  signs <- paste0(
    "(closed|closed the|expired|lost|no|terminating) ([a-z]+)?connection|gone away|",
    "connection (is |was |has been )?(closed|lost|killed)|communication link"
  )
  grepl(signs, said, ignore.case = TRUE) ||
    isFALSE(tryCatch(DBI::dbIsValid(connection), error = function(condition) NA))
}

# Calls `use` on the open result of a query.
with_result <- function(table, sql, use) {
  connection <- table$connection
  result <- asking_database(connection, if (identical(table$dialect, "spark")) {
    # sparklyr looks for placeholders and quotes even inside a name, but not in what it fills in.
    DBI::dbSendQuery(connection, "?query", query = DBI::SQL(sql))
  } else {
    DBI::dbSendQuery(connection, sql)
  })
  on.exit(try(DBI::dbClearResult(result), silent = TRUE))
  use(result)
}

# Calls `use` on the result of a query, `rows` at a time, or on all of it if that is -1.
each_chunk <- function(table, sql, use, rows = 20000L) {
  asking <- function(code) asking_database(table$connection, code)
  with_result(table, sql, function(result) {
    repeat {
      chunk <- asking(DBI::dbFetch(result, n = rows))
      value <- use(chunk)
      if (rows < 0L || nrow(chunk) == 0L || asking(DBI::dbHasCompleted(result))) {
        return(value)
      }
      # Left to itself, R would let 100 MB of old chunks pile up.
      chunk <- value <- NULL
      gc(full = FALSE)
    }
  })
}

# Not dbGetQuery(), since RPostgreSQL's turns an error into a warning.
fetch_all <- function(table, sql) {
  fetch <- function(sql) each_chunk(table, sql, as.data.frame, rows = -1L)
  if (!identical(table$dialect, "spark")) {
    return(fetch(sql))
  }
  # sparklyr cannot always read an answer with no rows, so each gets one more, of NULLs.
  rows <- fetch(fill_sql(
    "SELECT t.*, 1 AS %3 FROM %1 AS t UNION ALL SELECT t.*, 0 FROM %2",
    paste0("(", sql, ")"), null_row_sql(paste0("(", sql, ")")), paste0(unused_prefix(sql), "real")
  ))
  rows[rows[[length(rows)]] == 1L, -length(rows), drop = FALSE]
}
