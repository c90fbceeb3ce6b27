# How columns are read from an engine that has no dialect, so that no driver can change them.
#
# Each comes as the `sql` to select, and a function to `restore` what that gives.

id_reading <- function(table, design) {
  id <- table_columns(table, design$id)
  if (is_sqlite(table)) {
    type <- storage_classes(sqlite_types(table, design$id)[[1L]])
    if (length(type) > 1L || !all(type %in% c("integer", "text"))) {
      abort_id_type(design, paste(type, collapse = " and "))
    }
    sql <- fill_sql("CAST(%1 AS TEXT)", id)
    return(list(sql = sql, restore = identity, whole = identical(type, "integer")))
  }
  refuse_padding <- function(ids) {
    if (is.character(ids) && any(endsWith(ids, " "), na.rm = TRUE)) abort_padded_ids(design)
    ids
  }
  restore <- switch(odbc_type(table, id), guid = tolower, fixed = refuse_padding, identity)
  list(sql = id, restore = restore, whole = FALSE)
}

# One reading for each column. `as_text` says that it selects the text of whole numbers. If the
# values are `groups`, no rounding may merge them.
column_readings <- function(table, names, groups = TRUE) {
  types <- if (is_sqlite(table)) sqlite_types(table, names) else vector("list", length(names))
  reading <- function(sql, name, types, is_group) {
    unrounded <- if (is_group) function(values) refuse_rounded(values, name) else identity
    if (is_sqlite(table)) {
      sqlite_reading(table$connection, sql, name, types, unrounded)
    } else {
      list(sql = sql, restore = unrounded, as_text = FALSE)
    }
  }
  unname(Map(reading, table_columns(table, names), names, types, rep_len(groups, length(names))))
}

# The driver's own values are kept unless it would lose some. `unrounded` refuses rounded ones.
sqlite_reading <- function(connection, sql, name, types, unrounded) {
  classes <- storage_classes(types)
  if (length(unique(sub("real", "integer", classes))) > 1L) {
    abort(
      "Column ", quoted(name), " mixes the types ", paste(classes, collapse = " and "), ", so its ",
      "values could be merged on the way to R. Give it one type first, with mutate()."
    )
  }
  lost <- switch(connection@bigint, integer64 = NULL, numeric = "huge", c("wide", "huge"))
  if ("real" %in% types && any(c("wide", "huge") %in% types)) {
    restore <- if ("huge" %in% types) unrounded else identity
    list(sql = fill_sql("CAST(%1 AS REAL)", sql), restore = restore, as_text = FALSE)
  } else if (any(lost %in% types)) {
    restore <- function(text) bit64::as.integer64(as.character(text))
    list(sql = fill_sql("CAST(%1 AS TEXT)", sql), restore = restore, as_text = TRUE)
  } else {
    list(sql = sql, restore = identity, as_text = FALSE)
  }
}

refuse_rounded <- function(values, name) {
  if (!is.object(values) && may_be_rounded(values)) {
    abort(
      "Column ", quoted(name), " reaches R as numbers beyond 2^53, which may have been rounded, ",
      "so its groups could be merged. Make it text first, with mutate()."
    )
  }
  values
}

readings_sql <- function(readings) {
  vapply(readings, function(reading) reading$sql, "")
}

# The `columns` that the `readings` selected, as a data frame of their values.
restore_columns <- function(columns, readings) {
  columns[] <- Map(function(column, reading) reading$restore(column), columns, readings)
  columns
}

is_sqlite <- function(table) {
  inherits(table$connection, "SQLiteConnection")
}

# SQLite keeps a type with each value, and its driver forces them all into one. So the types in
# each column are asked for. An integer is "wide" from 2^31 in size, and "huge" from 2^53.
sqlite_types <- function(table, names) {
  if (length(names) == 0L) {
    return(list())
  }
  types <- fill_sql(
    paste(
      "CASE WHEN typeof(%1) <> 'integer' OR %1 BETWEEN -2147483647 AND 2147483647 THEN typeof(%1)",
      "WHEN %1 BETWEEN -9007199254740991 AND 9007199254740991 THEN 'wide' ELSE 'huge' END"
    ),
    table_columns(table, names)
  )
  found <- fetch_all(table, fill_sql("SELECT DISTINCT %1 FROM %2 t", toString(types), table$from))
  lapply(unname(found), function(types) setdiff(as.character(types), "null"))
}

storage_classes <- function(types) {
  sort(unique(sub("wide|huge", "integer", types)))
}

# Whether ODBC calls a column a "guid", or text of "fixed" width. The numbers are the standard's.
odbc_type <- function(table, column) {
  if (!is_odbc(table$connection)) {
    return("other")
  }
  sql <- fill_sql("SELECT %1 FROM %2 t WHERE 1 = 0", column, table$from)
  type <- with_result(table, sql, function(result) {
    asking_database(table$connection, DBI::dbColumnInfo(result))$type
  })
  switch(as.character(type), "-11" = "guid", "1" = , "-8" = "fixed", "other")
}
