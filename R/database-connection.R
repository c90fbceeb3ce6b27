# Reading from a dbplyr table. Nothing here or above it sends anything but SELECT.

# Its `connection`, the `names` of its columns, and its query in brackets, to select `from`.
as_database_table <- function(frame) {
  asking_database({
    connection <- dbplyr::remote_con(frame)
    list(
      connection = connection, names = as.character(dplyr::tbl_vars(frame)),
      # The user's own SQL may end in a comment.
      from = paste0("(", dbplyr::remote_query(frame), "\n)")
    )
  })
}

asking_database <- function(code) {
  tryCatch(code, error = function(condition) {
    abort(
      "The database did not answer, so nothing was drawn. If the connection was closed or lost, ",
      "connect again and repeat the call. The driver says: ",
      trimws(iconv(conditionMessage(condition), "UTF-8", "UTF-8", sub = "byte")),
      class = "fairdraw_database_error"
    )
  })
}

# Calls `use` on the result of a query, `rows` at a time, or on all of it if that is -1.
each_chunk <- function(table, sql, use, rows = 20000L) {
  result <- asking_database(DBI::dbSendQuery(table$connection, sql))
  on.exit(try(DBI::dbClearResult(result), silent = TRUE))
  repeat {
    chunk <- asking_database(DBI::dbFetch(result, n = rows))
    value <- use(chunk)
    if (rows < 0L || nrow(chunk) == 0L || asking_database(DBI::dbHasCompleted(result))) {
      return(value)
    }
    # Left to itself, R would let 100 MB of old chunks pile up.
    chunk <- value <- NULL
    gc(full = FALSE)
  }
}

# Not dbGetQuery(), since RPostgreSQL's turns an error into a warning.
fetch_all <- function(table, sql) {
  each_chunk(table, sql, as.data.frame, rows = -1L)
}

abort_changed <- function() {
  abort(
    "`frame` changed while it was being sampled, so nothing was drawn. Sample a copy that nobody ",
    "writes to, or inside a transaction that sees one snapshot. A query that picks rows at ",
    "random, or takes the first few in no fixed order, also changes each time it is read.",
    class = "fairdraw_database_error"
  )
}

abort_untrusted <- function(...) {
  abort(
    "The database's answer is wrong, so nothing was drawn: ", ..., ". Check the engine and its ",
    "driver, or sample the collected table.",
    class = "fairdraw_database_error"
  )
}

abort_ids <- function(design, ...) {
  abort("`id` (column ", quoted(design$id), ") ", ...)
}

abort_id_type <- function(design, type) {
  abort_ids(
    design, "has the type ", quoted(type), ", whose text is not fixed, so its tickets would ",
    "differ between engines. Make it an integer or unpadded text first, with mutate()."
  )
}

abort_missing_ids <- function(design, count) {
  abort_ids(
    design, "is missing in ", digits(count), if (count == 1) " row" else " rows",
    ", where it is NULL or blank. Every row needs an id."
  )
}

# `ids` are the text of a few that repeat or, if they name clusters, that span strata.
abort_repeated_ids <- function(design, ids) {
  listed <- toString(vapply(utils::head(ids, 5L), quoted, ""))
  more <- if (length(ids) > 5L) " and more"
  if (is.null(design$cluster)) {
    abort_ids(
      design, "repeats ", listed, more, ". Each id must have one row: remove the copies, or ",
      "correct the ids. A join repeats a row that has several matches."
    )
  }
  abort(
    "A cluster spans several strata: ", listed, more, ". If each stratum numbers its own ",
    "clusters, make a column that names each across all strata."
  )
}
