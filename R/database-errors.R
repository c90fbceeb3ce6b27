# What can be wrong with a database's table, whichever way it is read.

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
  abort_unfixed_ids(design, c("has the type ", quoted(type)))
}

abort_padded_ids <- function(design, where = NULL) {
  abort_ids(
    design, "is padded with spaces to a fixed width", where, ", so its text is not fixed: engines ",
    "and drivers differ over the spaces. Take them off first, with `mutate()` and `trimws()`."
  )
}

# as.integer() would overflow from ten digits on.
abort_unfixed_ids <- function(design, fault) {
  abort_ids(
    design, fault, ", whose text is not fixed, so its tickets would differ between engines. ",
    "Convert it first with `mutate()`. Make whole numbers a BIGINT, by `as.integer64(id)`, or in ",
    "MySQL and MariaDB by `sql(\"CAST(id AS SIGNED)\")`. Make anything else text."
  )
}

abort_missing_ids <- function(design, count) {
  abort_ids(
    design, "is missing ", in_some_rows(count),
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
