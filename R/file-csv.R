# The CSV files of a public draw, in which no text can run as a formula.

# The text of a data frame that got an apostrophe in front: see src/rust/tables/src/csv/text.rs.
reversible_start <- "'*(?:[\t\r\n]|[ \u00a0]*[-=+@\uff0d\uff1d\uff0b\uff20]|NA\\z)"

decode_text <- function(cells) {
  replace(sub(paste0("^'(?=", reversible_start, ")"), "", cells, perl = TRUE), cells == "NA", NA)
}

# `columns` is a named list of numbers, and of text in UTF-8. What is missing is written as NA.
csv_bytes <- function(columns) {
  checked(rs_csv_bytes(names(columns), columns))
}

# The types that a column can be written as, and how each comes back.
column_readers <- list(
  text = identity, row.names = identity, logical = as.logical,
  integer = function(text) suppressWarnings(as.integer(text)),
  double = function(text) checked(rs_parse_doubles(text)),
  date = function(text) as.Date(text, "%Y-%m-%d")
)

column_type <- function(column) {
  if (inherits(column, "Date")) {
    "date"
  } else if (!is.object(column) && typeof(column) %in% c("logical", "integer", "double")) {
    typeof(column)
  } else {
    "text"
  }
}

# A column as the writer takes it: logical, numbers, or text in UTF-8.
column_cells <- function(column, name) {
  what <- paste("Column", quoted(name))
  if (!is.atomic(column) && !inherits(column, "POSIXlt") || NCOL(column) != 1L) {
    abort(what, " is ", describe(column), ", which a CSV file cannot hold. Drop or convert it.")
  }
  if (column_type(column) %in% c("logical", "integer", "double")) {
    return(column)
  }
  if (inherits(column, "POSIXlt")) {
    column <- as.POSIXct(column)
  }
  if (!inherits(column, c("Date", "POSIXct"))) {
    text <- as.character(column)
    return(if (checked(rs_all_ascii(text))) text else as_utf8(text, what))
  }
  as_text <- if (inherits(column, "POSIXct")) time_cells else as.character
  # R is slow to format these, and they often repeat.
  values <- as.vector(unclass(column))
  first <- which(!duplicated(values))
  as_text(column[first])[match(values, values[first])]
}

# Times that name no zone are written in UTC, since the computer's own zone is no part of the data.
time_cells <- function(times) {
  zone <- c(setdiff(attr(times, "tzone")[1L], c(NA, "")), "UTC")[1L]
  whole <- all(as.double(times) %% 1 == 0, na.rm = TRUE)
  format(times, if (whole) "%Y-%m-%d %H:%M:%S %z" else "%Y-%m-%d %H:%M:%OS6 %z", tz = zone)
}

# Writes a data frame, with its row names last. It gives the `types` of the file's columns, and
# whether some row is all `blank`, so that a reader would drop it.
write_frame_csv <- function(frame, path) {
  columns <- unclass(frame)[seq_along(frame)]
  types <- vapply(columns, column_type, "", USE.NAMES = FALSE)
  if (is.character(attr(frame, "row.names"))) {
    columns <- c(columns, list(row.names = row.names(frame)))
    types <- c(types, "row.names")
  }
  cells <- Map(column_cells, columns, names(columns))
  names <- as_utf8(names(columns), "The name", "column")
  list(types = types, blank = checked(rs_write_frame(names, cells, path_bytes(path))))
}

restore_column <- function(cells, type) {
  column_readers[[type]](decode_text(cells))
}

# Undoes write_frame_csv() for some of its rows. Columns that the draw has set are not text.
restore_frame <- function(rows, types) {
  attr(rows, "reading") <- NULL
  written <- which(vapply(rows, is.character, NA)[seq_along(types)])
  rows[written] <- Map(restore_column, rows[written], types[written])
  names <- decode_text(names(rows))
  labels <- match("row.names", types)
  if (!is.na(labels)) {
    row.names(rows) <- make.unique(rows[[labels]])
    rows[[labels]] <- NULL
    names <- names[-labels]
  }
  stats::setNames(rows, names)
}
