# Tells from its cells whether a table was made by an earlier draw that design-reuse.R remembers.

# The added columns that tell one draw's rows from another's.
mark_columns <- c(".row", ".draw", ".prob", ".item", ".rank", ".ticket")

# Whether the `earlier` draw made the `table` that gave a `result`. `marked` has the sets of added
# columns that the table is known to have had.
chose_rows <- function(earlier, marked, result, table) {
  if (any(vapply(marked, has_marks, NA, earlier$columns)) || has_arms(table, earlier, result)) {
    return(TRUE)
  }
  # A call that is run again, or extended, has the same table as before. So has one on a shuffle.
  again <- identical(list(table$rows, table$names), list(earlier$size, earlier$names))
  is_sample <- !is.null(earlier$columns[[".prob"]] %||% earlier$chance)
  if (is.null(table$take) || !is_sample || again && is.null(earlier$chance)) {
    return(FALSE)
  }
  has_its_units(table, earlier, result)
}

# The same, for a table that has none of the added columns.
has_its_units <- function(table, earlier, result) {
  keys <- unit_keys(earlier)
  if (length(table$names) == 0L) {
    # All that is known of these units is their number.
    counts <- c(NROW(earlier$columns[[1L]]), lengths(lapply(keys, unique)))
    return(table$rows >= 8L && table$rows %in% counts)
  }
  if (is_what_was_left(table, earlier, keys, result)) {
    return(TRUE)
  }
  # The result shows which columns could name the units, and spares most files another reading.
  own <- grep("^[^.]", table$names)
  fits <- own[lengths(lapply(unclass(result)[own], rows_among, keys)) > 0L]
  if (length(fits) == 0L) {
    return(FALSE)
  }
  spread <- table$take(unique(as.integer(seq(1, table$rows, length.out = 200L))))
  found <- unlist(lapply(unclass(spread)[fits], rows_among, keys), recursive = FALSE)
  any(vapply(found, is_no_accident, NA, earlier))
}

# As text, the `earlier` sample's columns that name its units.
unit_keys <- function(earlier) {
  columns <- Filter(is_flat, earlier$columns[grep("^[^.]", names(earlier$columns))])
  first <- if (is.null(earlier$columns[[".row"]])) TRUE else !duplicated(earlier$columns[[".row"]])
  if (all(is.na(earlier$columns[[".row"]]))) first <- TRUE
  distinct <- vapply(columns, function(column) anyDuplicated(column[first]) == 0L, NA)
  lapply(columns[distinct | names(columns) %in% earlier$cluster], as.character)
}

# For each of the `keys` that has all of a `column`'s values, their places in it.
rows_among <- function(column, keys) {
  values <- if (is_flat(column)) unique(as.character(column)) else NA
  Filter(Negate(anyNA), lapply(keys, function(key) match(values, key, incomparables = NA)))
}

# Whether a frame would have just these `rows` of the `earlier` sample by less than one chance in a
# million, were it not made from that.
is_no_accident <- function(rows, earlier) {
  chances <- earlier$columns[[".prob"]][rows] %||% rep(earlier$chance, length(rows))
  orders <- if (!is.null(earlier$chance) && !is.unsorted(rows)) lfactorial(length(rows)) else 0
  length(rows) >= 8L && orders - sum(log(pmin(as.double(chances), 1))) > log(1e6)
}

# Whether a table is the `earlier` one less its sample. Tickets go on rightly from there.
is_what_was_left <- function(table, earlier, keys, result) {
  drawn <- length(unique(earlier$columns[[".row"]] %||% keys[1L][[1L]]))
  by_ticket <- ".ticket" %in% names(result) && ".ticket" %in% names(earlier$columns)
  fits <- identical(table$names, earlier$names) && table$rows == earlier$size - drawn
  if (by_ticket || !fits || drawn < 3L) {
    return(FALSE)
  }
  columns <- lapply(unclass(table$frame %||% result)[names(keys)], as.character)
  ids <- vapply(columns, anyDuplicated, 1L) == 0L | names(keys) %in% earlier$cluster
  any(ids) && !any(unlist(Map(`%in%`, columns[ids], keys[ids])))
}

# Whether the added columns among some `columns` are those of the `earlier` ones. Either may have
# more rows, as after subset(), merge() or rbind().
has_marks <- function(columns, earlier) {
  shared <- intersect(mark_columns, intersect(names(columns), names(earlier)))
  numbered <- ".row" %in% shared && !all(is.na(earlier[[".row"]]))
  shared <- if (numbered) setdiff(shared, ".ticket") else intersect(shared, ".ticket")
  if (length(shared) < 1L + numbered) {
    return(FALSE)
  }
  keys <- function(columns) {
    # A file has rounded the chances.
    read <- function(x) sprintf("%.9g", suppressWarnings(as.double(as.character(x))))
    texts <- lapply(unname(columns[shared]), if (numbered) read else as.character)
    unique(do.call(paste, texts)[!is.na(columns[[shared[1L]]])])
  }
  found <- keys(columns)
  drawn <- keys(earlier)
  length(found) > 0L && sum(found %in% drawn) == min(length(found), length(drawn))
}

# Whether a data frame holds the `earlier` arms, under any name and labels, for its first rows or
# for some units. A script that stores its own `result` in the frame may be run again.
has_arms <- function(table, earlier, result) {
  arms <- earlier$columns[[".arm"]]
  if (is.null(arms) || is.null(table$frame)) {
    return(FALSE)
  }
  columns <- Filter(is_flat, unclass(table$frame)[!table$names %in% earlier$names])
  is_own <- function(name) {
    identical(as.character(columns[[name]]), as.character(result[[".arm"]])) &&
      (name == "arm" || levels(arms)[1L] != "1")
  }
  columns <- columns[!vapply(names(columns), is_own, NA)]
  if (length(columns) == 0L) {
    return(FALSE)
  }
  keys <- unit_keys(earlier)
  places <- lapply(intersect(names(keys), table$names), function(name) {
    match(as.character(.subset2(table$frame, name)), keys[[name]])
  })
  holds <- function(rows) any(vapply(columns, is_relabelling, NA, arms[rows]))
  any(vapply(c(places, list(seq_len(table$rows))), holds, NA))
}

# Whether a `column` splits the units as their `arms` do, where those are known, and not by chance.
is_relabelling <- function(column, arms) {
  numbered <- function(x) match(x, unique(x))
  known <- !is.na(arms)
  counts <- tabulate(arms)
  orders <- lfactorial(sum(counts)) - sum(lfactorial(counts))
  orders > log(1e4) && identical(numbered(unclass(column)[known]), numbered(arms[known]))
}

is_flat <- function(column) {
  is.atomic(column) && is.null(dim(column))
}
