# The CSV files of a public draw, in which no text can run as a formula.

# The values of cells that fairdraw wrote.
decode_text <- function(cells) {
  replace(without_guard(cells), cells == "NA", NA)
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

# The values of a source's `column`, in the type from which a plan wrote them if it did.
typed_values <- function(column) {
  if (is.null(column$type)) column$values else restore_column(column$cells, column$type)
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
