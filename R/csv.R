# The CSV files of a public draw, in which no text can run as a formula.

formula_start <- "[\t\r\n]|[ \u00a0]*[-=+@\uff0d\uff1d\uff0b\uff20]"
negative_number <- "^-[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?\\z"

# A spreadsheet takes what follows an apostrophe as text.
guard_formulas <- function(text, start = paste0("^(?:", formula_start, ")")) {
  risky <- which(grepl(start, text, perl = TRUE))
  risky <- risky[!grepl(negative_number, text[risky], perl = TRUE)]
  replace(text, risky, paste0("'", text[risky]))
}

# A data frame's text is guarded so that it can be had back, and so that NA means missing.
reversible_start <- paste0("'*(?:", formula_start, "|NA\\z)")

encode_text <- function(text) {
  replace(guard_formulas(text, paste0("^", reversible_start)), is.na(text), "NA")
}

decode_text <- function(cells) {
  replace(sub(paste0("^'(?=", reversible_start, ")"), "", cells, perl = TRUE), cells == "NA", NA)
}

# `columns` is a named list of text in UTF-8.
csv_bytes <- function(columns) {
  field <- function(text) {
    text <- guard_formulas(text)
    special <- grep("[\",;|\t\r\n]|^ | $", text, useBytes = TRUE)
    replace(text, special, paste0("\"", gsub("\"", "\"\"", text[special], fixed = TRUE), "\""))
  }
  records <- do.call(paste, c(unname(lapply(columns, field)), sep = ","))
  text_bytes(c(paste(field(names(columns)), collapse = ","), records))
}

number_cells <- function(numbers) {
  cells <- checked(rs_format_doubles(as.double(numbers)))
  replace(cells, is.na(numbers) & !is.nan(numbers), NA)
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

column_cells <- function(column, name) {
  what <- paste("Column", quoted(name))
  if (!is.atomic(column) && !inherits(column, "POSIXlt") || NCOL(column) != 1L) {
    abort(what, " is ", describe(column), ", which a CSV file cannot hold. Drop or convert it.")
  }
  text <- if (inherits(column, "POSIXt")) {
    whole <- all(as.double(column) %% 1 == 0, na.rm = TRUE)
    format(column, if (whole) "%Y-%m-%d %H:%M:%S %z" else "%Y-%m-%d %H:%M:%OS6 %z")
  } else if (column_type(column) == "double") {
    number_cells(column)
  } else {
    as.character(column)
  }
  encode_text(as_utf8(text, what))
}

# A data frame's `bytes` as a file, and the `types` of that file's columns. Row names come last.
frame_as_csv <- function(frame) {
  columns <- unclass(frame)[seq_along(frame)]
  types <- vapply(columns, column_type, "", USE.NAMES = FALSE)
  if (is.character(attr(frame, "row.names"))) {
    columns <- c(columns, list(row.names = row.names(frame)))
    types <- c(types, "row.names")
  }
  cells <- Map(column_cells, columns, names(columns))
  names(cells) <- encode_text(as_utf8(names(columns), "The name", "column"))
  list(bytes = csv_bytes(cells), types = types)
}

restore_column <- function(cells, type) {
  column_readers[[type]](decode_text(cells))
}

# Undoes frame_as_csv() for some of its rows. Columns that the draw has set are not text.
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
