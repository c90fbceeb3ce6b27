# One way to read a data frame, a file or a workbook. database-counts.R has a database's.
#
# A source has the `names` of the columns, the data `frame` if it is one, and
# `read(groups, numbers, sense)`, which takes the places of columns and whether the numbers are
# "amounts", "counts" or "ranks". That gives a table: the count of `rows`, the `groups` (see
# cell-text.R), the `numbers`, `take(rows)`, and the rules to `ignore`. The first reading inspects
# the rows. A database merges equal rows, and gives the `times` that each occurs.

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
  measure <- function(j, sense) as_numbers(.subset2(frame, j), names(frame)[j], sense)
  read <- function(groups, numbers, sense = "amounts") {
    if (!inspected) {
      inspected <<- TRUE
      # In a lone column of groups, an empty row is a blank group, and is reported as that.
      alone <- length(frame) == 1L && length(groups) > 0L && !"blank_groups" %in% ignore
      inspect_frame(frame, c(ignore, if (alone) "empty_rows"), distinct)
    }
    list(
      rows = nrow(frame), names = names(frame), frame = frame, ignore = ignore,
      groups = lapply(groups, function(j) as_groups(.subset2(frame, j), names(frame)[j])),
      numbers = lapply(numbers, measure, sense),
      take = function(rows) take_items(frame, rows)
    )
  }
  list(names = names(frame), frame = frame, read = read)
}

# Reads `groups` and `numbers` that are lists of places, by the argument that named them. The table
# also has its `columns` by those arguments, and the places of those that were `measured`.
read_columns <- function(source, groups, numbers, ...) {
  measured <- as.integer(unlist(numbers))
  table <- source$read(as.integer(unlist(groups)), measured, ...)
  roles <- c(groups, numbers)
  role <- factor(rep(names(roles), lengths(roles)), names(roles))
  c(table, list(columns = split(unname(c(table$groups, table$numbers)), role), measured = measured))
}

# Where some `rows` of a source's `table` are. A database's rows have no numbers.
in_rows <- function(rows, table) {
  if (is.null(table$times)) in_places(rows) else in_some_rows(sum(table$times[rows]))
}
