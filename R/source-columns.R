# Columns by their names.

as_column_names <- function(columns, arg, several = TRUE) {
  most <- if (several) Inf else 1L
  if (!is.null(columns) &&
    (!is.character(columns) || anyNA(columns) || length(columns) == 0L || length(columns) > most)) {
    reject(arg, columns, if (several) "the names of columns" else "the name of one column")
  }
  unique(as.vector(columns))
}

find_columns <- function(columns, arg, names) {
  if (length(columns) == 0L) {
    return(integer())
  }
  columns <- marked_utf8(columns)
  names <- marked_utf8(as.character(names))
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
