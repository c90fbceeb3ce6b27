# A cell's value and its text, whatever it came from.
#
# A source gives a column as groups: its `name`, and each row's `number` among its distinct
# `values`. A file's columns are `untyped`: their values are the cells as they were typed, of which
# the empty one and NA stand for a missing value. Any other source has real missing values.

# The text of some typed values, in UTF-8, or NA for those that are missing.
cell_text <- function(values, name) {
  cells <- column_cells(values, name)
  if (is.double(cells)) number_text(cells) else as.character(cells)
}

# The text of each distinct value of a source's `column`, or NA. `tidy` is applied to it first.
column_text <- function(column, tidy = identity) {
  text <- tidy(cell_text(column$values, column$name))
  if (isTRUE(column$untyped)) replace(text, text %in% c("", "NA"), NA) else text
}

# The order of some groups by the code points of their text, column by column, with the missing
# last. `first` has a row of each group. Released draws fix the rest: see "Ties between strata" in
# the specification.
text_order <- function(columns, first) {
  keys <- lapply(columns, function(column) {
    text <- cell_text(column$values, column$name)
    keys <- without_guard(text)
    replace(keys, (if (isTRUE(column$untyped)) keys else text) %in% "NA", NA)[column$number[first]]
  })
  do.call(order, c(unname(keys), method = "radix"))
}

# Text less the apostrophe that frame.csv puts in front: see src/rust/tables/src/csv/text.rs.
without_guard <- function(text) {
  guarded <- "^'(?='*(?:[\t\r\n]|[ \u00a0]*[-=+@\uff0d\uff1d\uff0b\uff20]|NA\\z))"
  sub(guarded, "", text, perl = TRUE)
}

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
