# Cuts and joins the items of a reservoir. Data frames go column by column, because `[` and rbind()
# rename rows and drop empty frames in ways that would depend on where the chunks were cut.

check_chunk <- function(chunk) {
  if (missing(chunk) || !is.null(chunk) && !is_records(chunk)) {
    reject("chunk", chunk, "a vector, list, data frame or matrix")
  }
  check_collected(chunk, "chunk")
  if (count_items(load_methods(chunk)) > 1e10) {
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
  labels <- if (is.character(names)) names[i] else whole_text(seen + i)
  new_frame(list(rows = take_records(chunk, i), labels = labels), length(i))
}

from_records <- function(records) {
  if (!is.data.frame(records)) {
    return(records)
  }
  if (is_data_table(records$rows)) {
    # A copy can be changed in place without changing the reservoir.
    return(data.table::copy(records$rows))
  }
  if (inherits(records$rows, "tbl_df")) {
    return(records$rows)
  }
  numbers <- suppressWarnings(as.integer(records$labels))
  plain <- !anyNA(numbers) && !anyDuplicated(numbers) &&
    identical(whole_text(numbers), records$labels)
  structure(records$rows, row.names = if (plain) numbers else make.unique(records$labels))
}

# Other subclasses, such as grouped tibbles, have attributes that would be wrong for the sample.
new_frame <- function(columns, n, like = NULL) {
  kept <- intersect(oldClass(like), c("sf", "tbl_df", "tbl", "data.table"))
  structure(
    columns,
    row.names = .set_row_names(n), class = c(kept, "data.frame"),
    sf_column = attr(like, "sf_column"), agr = attr(like, "agr")
  )
}

take_records <- function(x, i) {
  if (is.data.frame(x)) {
    new_frame(lapply(x, take_records, i), length(i), x)
  } else {
    subset_items(x, i)
  }
}

bind_records <- function(parts) {
  first <- parts[[1L]]
  if (is.data.frame(first)) {
    columns <- lapply(seq_along(first), function(j) bind_records(lapply(parts, .subset2, j)))
    names(columns) <- names(first)
    return(new_frame(columns, sum(vapply(parts, nrow, 1L)), first))
  }
  join <- if (is.matrix(first)) rbind else if (is.factor(first)) join_factors else c
  joined <- do.call(join, parts)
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

# Levels come in order of appearance. Ordered factors take the fullest, which must hold the others.
join_factors <- function(...) {
  parts <- list(...)
  each <- lapply(parts, levels)
  levels <- unique(unlist(each[!mapply(identical, each, c(list(NULL), each[-length(each)]))]))
  if (is.ordered(..1)) {
    levels <- each[[which.max(lengths(each))]]
  }
  codes <- unlist(lapply(parts, function(part) stats::setNames(as.integer(part), names(part))))
  found <- match(unlist(lapply(parts, as.character)), levels)
  codes[!is.na(codes)] <- found[!is.na(codes)]
  structure(codes, levels = levels %||% character(), class = class(..1))
}

count_levels <- function(x) {
  if (is.data.frame(x)) sum(vapply(x, count_levels, 1)) else if (is.factor(x)) nlevels(x) else 0
}

ordered_levels <- function(x) {
  if (is.data.frame(x)) lapply(x, ordered_levels) else if (is.ordered(x)) levels(x)
}
