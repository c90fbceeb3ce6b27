# One way to read a data frame or a file.
#
# A source has the `names` of the columns, and `read(groups, numbers, counts)`, which takes their
# places and whether the numbers are counts. It gives the count of `rows`, the `groups` (each row's
# `number` among the distinct `values`), the `numbers`, `take(rows)`, and the rules to `ignore`. The
# first reading inspects the rows. In a file, `empty_is_missing`. A database merges equal rows, and
# gives the `times` that each occurs.

# Calls `use` on the source. `given` holds any of the `frame_arguments`. If the rows are "units" or
# "batches" that should each be listed once, `distinct` says which.
with_frame <- function(frame, arg, given, use, distinct = NULL) {
  if (!missing(frame) && is.data.frame(frame)) {
    check_dots(given, "ignore", "It is for files, not data frames.", file_arguments)
    return(use(data_source(frame, given[["ignore"]], distinct)))
  }
  with_file(frame, arg, given, function(input, reading) use(file_source(input, reading)), distinct)
}

# Calls `use` on a file's input and on the arguments for reading it.
with_file <- function(frame, arg, given, use, distinct = NULL) {
  if (missing(frame) || !is_string(frame) && !inherits(frame, "connection")) {
    reject(arg, frame, "a data frame, the path of a file, or a connection")
  }
  check_dots(given, frame_arguments)
  reading <- c(as_reading(given), list(ignore = as_ignored(given[["ignore"]]), distinct = distinct))
  read <- function(input) use(input, sheet_reading(reading, input))
  with_input(frame, arg, reading$encoding, "Reading records", read, table = reading)
}

data_source <- function(frame, ignore = NULL, distinct = NULL) {
  ignore <- as_ignored(ignore)
  load_methods(frame)
  inspected <- FALSE
  measure <- function(j, counts) as_numbers(.subset2(frame, j), names(frame)[j], counts)
  read <- function(groups, numbers, counts = FALSE) {
    if (!inspected) {
      inspected <<- TRUE
      inspect_frame(frame, ignore, distinct)
    }
    list(
      rows = nrow(frame), names = names(frame), ignore = ignore,
      groups = lapply(groups, function(j) as_groups(.subset2(frame, j), names(frame)[j])),
      numbers = lapply(numbers, measure, counts),
      take = function(rows) take_items(frame, rows)
    )
  }
  list(names = names(frame), read = read, empty_is_missing = FALSE)
}

# Where some `rows` of a source's `table` are. A database's rows have no numbers.
in_rows <- function(rows, table) {
  if (is.null(table$times)) in_places(rows) else in_some_rows(sum(table$times[rows]))
}

in_some_rows <- function(count) {
  paste("in", digits(count), if (count == 1) "row" else "rows")
}

as_column_names <- function(columns, arg, several = TRUE) {
  most <- if (several) Inf else 1L
  if (!is.null(columns) &&
    (!is.character(columns) || anyNA(columns) || length(columns) == 0L || length(columns) > most)) {
    reject(arg, columns, if (several) "the names of columns" else "the name of one column")
  }
  unique(as.vector(columns))
}

# Outside a UTF-8 locale, R would not match text that is marked as UTF-8 with text that is not.
marked_utf8 <- function(text) {
  text <- as.character(text)
  unmarked <- which(Encoding(text) == "unknown" & validUTF8(text))
  if (length(unmarked) > 0L) Encoding(text[unmarked]) <- "UTF-8"
  text
}

find_columns <- function(columns, arg, names) {
  if (length(columns) == 0L) {
    return(integer())
  }
  columns <- marked_utf8(columns)
  names <- marked_utf8(names)
  found <- match(columns, names)
  found[is.na(found)] <- match(trimws(columns[is.na(found)]), trimws(names))
  found[is.na(found)] <- vapply(columns[is.na(found)], find_in_any_case, 1L, arg, names)
  if (anyNA(found)) {
    abort(
      "`", arg, "` names the column ", quoted(columns[is.na(found)][1L]), ", which is not there. ",
      "The columns are ", some(vapply(utils::head(names, 21L), quoted, ""), 20L, length(names)), "."
    )
  }
  twice <- intersect(names[found], names[duplicated(names)])
  if (length(twice) > 0L) {
    abort("`", arg, "` names ", quoted(twice[1L]), ", but several columns have it. Rename one.")
  }
  found
}

find_in_any_case <- function(column, arg, names) {
  fold <- function(text) tolower(trimws(iconv(enc2utf8(text), "UTF-8", "UTF-8", "byte")))
  fits <- which(fold(names) == fold(column))
  if (length(fits) > 1L) {
    abort(
      "`", arg, "` names ", quoted(column), ", which could be ",
      paste(vapply(names[fits], quoted, ""), collapse = " or "), ". Spell it as one of them."
    )
  }
  fits[1L]
}

as_numbers <- function(column, name, counts = FALSE) {
  if (is.character(column) && is.null(dim(column))) {
    return(checked(rs_read_numbers(enc2utf8(column), quoted(name), counts)))
  }
  column <- without_missing_codes(column)
  if (!is_numbers(column) || NCOL(column) != 1L) {
    abort("Column ", quoted(name), " must hold numbers, not ", describe(column), ". Convert it.")
  }
  as.double(column)
}

# SPSS declares codes such as 9999 to mean missing, and haven keeps them as numbers.
without_missing_codes <- function(column) {
  if (!inherits(column, "haven_labelled_spss")) {
    return(column)
  }
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range")
  in_range <- if (length(range) == 2L) values >= range[1L] & values <= range[2L] else FALSE
  replace(values, which(values %in% attr(column, "na_values") | in_range), NA)
}

# Refuses measures that are missing, negative or infinite. `what` names them, and `each` a place.
check_measures <- function(values, what, each = "row") {
  if (length(values) > 0L && !isTRUE(min(values) >= 0 && max(values) < Inf)) {
    faults <- list(missing = is.na(values), negative = values < 0, infinite = values == Inf)
    faults <- Filter(length, lapply(faults, which))
    places <- vapply(faults, in_places, "", each)
    abort(
      what, " is ", paste(names(faults), places, collapse = ", and "),
      ". Every value must be finite and at least zero."
    )
  }
  values
}

# Keeps the frame's class, and leaves a data.table fit for `:=`.
add_columns <- function(frame, columns) {
  own <- names(frame)
  for (name in names(columns)) {
    frame[[name]] <- columns[[name]]
  }
  if (anyDuplicated(own) > 0L) {
    # `[[<-` has made them unique.
    names(frame)[seq_along(own)] <- own
  }
  if (is_data_table(frame)) data.table::setalloccol(frame) else frame
}

check_unused <- function(added, names, arg) {
  taken <- intersect(added, names)
  if (length(taken) > 0L) {
    abort(
      "`", arg, "` already has a column ", quoted(taken[1L]), ", which the result would replace. ",
      "Rename or remove it."
    )
  }
}
