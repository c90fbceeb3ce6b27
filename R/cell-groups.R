# Strata and clusters, numbered in order of first appearance.

# A column as each row's `number` among its distinct `values`, with the `first` row of each.
as_groups <- function(column, name) {
  if (inherits(column, "POSIXlt")) {
    column <- as.POSIXct(column)
  }
  if (!is.atomic(column) || NCOL(column) != 1L) {
    abort(
      "Column ", quoted(name), " must be a plain vector to group by, not ", describe(column), "."
    )
  }
  keys <- switch(typeof(column),
    logical = as.integer(column), raw = , complex = as.character(column), column
  )
  groups <- checked(rs_number_values(keys))
  groups$values <- column[groups$first]
  # Equal values can differ in their bits: 0 and -0, or one text in two encodings.
  if (!inherits(column, "integer64")) {
    groups <- merge_groups(groups, .subset(keys, groups$first))
  }
  c(groups, name = name)
}

# Makes one group of those whose `keys` are equal.
merge_groups <- function(groups, keys) {
  if (anyDuplicated(keys) == 0L) {
    return(groups)
  }
  kept <- !duplicated(keys)
  list(
    number = match(keys, keys[kept])[groups$number], first = groups$first[kept],
    values = groups$values[kept]
  )
}

# The groups that several `columns` of them make together, or NULL if there are none.
cross_groups <- function(columns) {
  if (length(columns) == 0L) {
    return(NULL)
  }
  cross <- function(groups, column) checked(rs_number_pairs(groups$number, column$number))
  groups <- Reduce(cross, columns[-1L], columns[[1L]])
  first <- groups$first %||% checked(rs_number_values(groups$number))$first
  list(number = groups$number, first = first, columns = columns)
}

# For each column, its value in these groups.
group_values <- function(groups, which = TRUE) {
  lapply(groups$columns, function(column) column$values[column$number[groups$first[which]]])
}

# Several columns' values are joined as interaction() joins them.
group_labels <- function(groups, which = TRUE) {
  join_labels(lapply(group_values(groups, which), value_labels))
}

# A time's label is R's, which is shorter than its text.
value_labels <- function(values) {
  if (is.double(values) && !is.object(values)) number_text(values) else as.character(values)
}

join_labels <- function(texts) {
  if (length(texts) == 1L) texts[[1L]] else do.call(paste, c(unname(texts), sep = "."))
}

name_groups <- function(groups, which) {
  some(vapply(group_labels(groups, utils::head(which, 5L)), quoted, ""), 5L, length(which))
}
