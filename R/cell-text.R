# What a cell holds, and its text.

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

# The text of a data frame that got an apostrophe in front: see src/rust/tables/src/csv/text.rs.
reversible_start <- "'*(?:[\t\r\n]|[ \u00a0]*[-=+@\uff0d\uff1d\uff0b\uff20]|NA\\z)"

decode_text <- function(cells) {
  replace(sub(paste0("^'(?=", reversible_start, ")"), "", cells, perl = TRUE), cells == "NA", NA)
}

# Values as a frame.csv holds them, but without its guards against formulas, and with NA as NA.
cell_text <- function(values, name) {
  decode_text(column_cells(values, name))
}
