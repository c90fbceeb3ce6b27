# Ids, and their tickets. Checked ids are text in UTF-8, or plain whole numbers, which are hashed
# in decimal without first being made into strings.

as_id_column <- function(id) {
  if (missing(id) || is.null(id)) {
    reject("id", id, "the name of one column")
  }
  as_column_names(id, "id", several = FALSE)
}

ticket_key <- function(rng) {
  checked(rs_ticket_key(rng))
}

# The tickets of checked `ids`, in hexadecimal.
id_tickets <- function(ids, key) {
  checked(rs_tickets(key, ids))
}

# The first 48 bits of each ticket, as a whole number.
ticket_leads <- function(ids, key) {
  checked(rs_ticket_leads(key, ids))
}

# The text that is hashed for checked `ids`.
id_text <- function(ids) {
  if (is.double(ids)) whole_text(ids) else as.character(ids)
}

# Checks each row's id, of the column `name`, for all but repeats. `arg` named that column.
as_ticket_ids <- function(values, name, in_file = FALSE, arg = "id") {
  what <- paste0("`", arg, "` (column ", quoted(name), ")")
  ids <- plain_ids(load_methods(values), what)
  absent <- is_missing_id(ids, in_file)
  if (any(absent)) {
    abort(
      what, " is missing ", in_places(which(absent)),
      if (in_file) ", counting from the first record", ". Every row needs ",
      if (arg == "id") "an id." else "a value."
    )
  }
  inexact <- if (is.double(ids)) which(ids != trunc(ids) | abs(ids) >= 2^53)
  if (length(inexact) > 0L) {
    abort(
      what, " is not a whole number below 2^53 in size ", in_places(inexact), ", such as ",
      digits(ids[inexact[1L]]), ", so its digits are not certain. Read the column as text."
    )
  }
  ids
}

# An id is missing if it is NA or blank. In a file, so is the cell NA.
is_missing_id <- function(ids, in_file = FALSE) {
  if (!is.character(ids)) {
    return(is.na(ids))
  }
  blank <- checked(rs_blank_texts(ids)) == 1L
  if (in_file) blank | ids == "NA" else blank
}

plain_ids <- function(values, what) {
  if (is.character(values) || inherits(values, c("factor", "integer64"))) {
    as_utf8(as.character(values), what)
  } else if (is.integer(values) && !is.object(values)) {
    as.vector(values)
  } else if (is.numeric(values) || all(is.na(values))) {
    as.double(values)
  } else {
    abort(what, " must be text or whole numbers, not ", describe(values), ". Convert it to text.")
  }
}

# The checked ids of the rows of a `table` from read_columns(). Rows that are in one of the
# `clusters` share an id, and no others do.
read_ids <- function(table, clusters = NULL) {
  column <- table$columns$id[[1L]]
  name <- column$name
  ids <- as_ticket_ids(row_values(column), name, isTRUE(column$untyped))
  if (is.null(clusters)) {
    # Grouping has shown the values to differ, but what they were then turned into may not.
    if (!identical(ids, column$cells %||% column$values)) check_distinct_ids(ids, name)
    inspect_groups(table, list(column), "id")
  } else {
    check_distinct_ids(ids[clusters$first], name, clusters$first)
  }
  ids
}

row_values <- function(column) {
  all_differ <- length(column$values) == length(column$number)
  if (all_differ) column$values else column$values[column$number]
}

check_distinct_ids <- function(ids, name, rows = seq_along(ids)) {
  if (anyDuplicated(ids) == 0L) {
    return(invisible())
  }
  repeated <- unique(ids[duplicated(ids)])
  where <- vapply(utils::head(repeated, 5L), USE.NAMES = FALSE, FUN.VALUE = "", function(id) {
    paste(quoted(id_text(id)), in_places(rows[ids == id]))
  })
  abort(
    "`id` (column ", quoted(name), ") repeats ", paste(where, collapse = "; "),
    if (length(repeated) > 5L) c("; and ", digits(length(repeated) - 5L), " more ids"),
    ". Each id must have one row: remove the copies, or correct the ids."
  )
}
