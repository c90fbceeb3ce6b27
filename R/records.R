# Cuts and joins the items of a reservoir. Data frames go column by column, because `[` and rbind()
# rename rows and drop empty frames in ways that would depend on where the chunks were cut.

check_chunk <- function(chunk) {
  if (missing(chunk) || !is.null(chunk) && !is_records(chunk)) {
    reject("chunk", chunk, "a vector, list, data frame or matrix")
  }
  if (count_items(chunk) > 1e10) {
    abort("`chunk` has ", digits(NROW(chunk)), " items, but the limit for one chunk is 10^10.")
  }
}

is_records <- function(x) {
  (is.atomic(x) || typeof(x) == "list") && length(dim(x)) <= 2L
}

# The items `i` of a chunk that follows `seen` others. A data frame is paired with its row labels.
as_records <- function(chunk, i, seen) {
  if (!is.data.frame(chunk)) {
    return(take_records(chunk, i))
  }
  names <- attr(chunk, "row.names")
  labels <- if (is.character(names)) names[i] else digits(seen + i)
  new_frame(list(rows = take_records(chunk, i), labels = labels), length(i))
}

from_records <- function(records) {
  if (!is.data.frame(records)) {
    return(records)
  }
  if (!identical(class(records$rows), "data.frame")) {
    return(records$rows)
  }
  numbers <- suppressWarnings(as.integer(records$labels))
  plain <- !anyNA(numbers) && !anyDuplicated(numbers) && identical(digits(numbers), records$labels)
  structure(records$rows, row.names = if (plain) numbers else make.unique(records$labels))
}

# Other subclasses, such as grouped tibbles, have attributes that would be wrong for the sample.
new_frame <- function(columns, n, class = "data.frame") {
  class <- intersect(class, c("tbl_df", "tbl", "data.table", "data.frame"))
  structure(columns, row.names = .set_row_names(n), class = class)
}

take_records <- function(x, i) {
  if (is.data.frame(x)) {
    new_frame(lapply(x, take_records, i), length(i), class(x))
  } else {
    take_items(x, i)
  }
}

bind_records <- function(parts) {
  first <- parts[[1L]]
  if (is.data.frame(first)) {
    columns <- lapply(seq_along(first), function(j) bind_records(lapply(parts, .subset2, j)))
    names(columns) <- names(first)
    return(new_frame(columns, sum(vapply(parts, nrow, 1L)), class(first)))
  }
  joined <- do.call(if (is.matrix(first)) rbind else c, parts)
  if (length(joined) == 0L && !is.null(names(first))) {
    names(joined) <- character()
  }
  if (is.object(first) && !is.object(joined)) {
    # The class has a method for `[` but none for joining.
    extra <- attributes(first)
    attributes(joined) <- c(attributes(joined), extra[!names(extra) %in% shape_attributes])
  }
  joined
}

shape_attributes <- c("names", "dim", "dimnames")

# `held`, with the types and levels that it needs to take items like those of the empty `chunk`.
widen <- function(held, chunk) {
  if (is.null(held)) {
    return(bind_records(list(chunk)))
  }
  empty <- take_records(held, integer())
  if (identical(empty, chunk)) {
    return(held)
  }
  if (is.data.frame(held) && is.data.frame(chunk)) {
    check_alike(empty$rows, chunk$rows, "`chunk`")
  } else {
    check_alike(empty, chunk, "`chunk`")
  }
  if (identical(bind_records(list(empty, chunk)), empty)) held else bind_records(list(held, chunk))
}

check_alike <- function(old, new, what) {
  kinds <- c(record_kind(old), record_kind(new))
  mixable <- all(kinds %in% c("logical", "number")) || all(kinds %in% c("logical", "character"))
  if (kinds[1L] != kinds[2L] && !mixable) {
    abort(what, " holds ", kinds[2L], " items, but earlier ones were ", kinds[1L], ". Convert it.")
  }
  if (length(dim(old)) == 2L && !identical(column_names(old), column_names(new))) {
    abort(
      what, " has the columns (", toString(column_names(new), width = 200L),
      "), but earlier chunks had (", toString(column_names(old), width = 200L),
      "). Make them the same."
    )
  }
  if (is.data.frame(old)) {
    Map(check_alike, old, new, paste0("Column `", names(old), "` of `chunk`"))
  }
}

column_names <- function(x) {
  colnames(x, do.NULL = FALSE)
}

record_kind <- function(x) {
  if (is.data.frame(x)) {
    return("data frame")
  }
  kind <- if (is.object(x)) class(x)[1L] else if (is.numeric(x)) "number" else typeof(x)
  if (is.matrix(x)) paste(kind, "matrix") else kind
}
