# Columns by their names.

# Names, or a formula such as `~ site + sex`, as names. Each counts once, unless it `repeats`.
as_column_names <- function(columns, arg, several = TRUE, repeats = FALSE) {
  names <- if (inherits(columns, "formula")) formula_names(columns, arg) else columns
  most <- if (several) Inf else 1L
  fits <- is.character(names) && all(!is.na(names), length(names) > 0L, length(names) <= most)
  if (!is.null(names) && !fits) {
    reject(arg, names, if (several) "the names of columns" else "the name of one column")
  }
  if (repeats) as.vector(names) else unique(as.vector(names))
}

formula_names <- function(formula, arg) {
  names_in <- function(term) {
    if (is.name(term) && !identical(term, quote(.))) {
      return(as.character(term))
    }
    if (!is.call(term) || !label(term[[1L]]) %in% c("+", "(")) {
      abort(
        "`", arg, "` has `", label(term), "` in its formula, which may only join the names of ",
        "columns with `+`, as in `~ site + sex`. Make any other term a column first."
      )
    }
    unlist(lapply(as.list(term)[-1L], names_in))
  }
  if (length(formula) != 2L) {
    abort("`", arg, "` must have nothing before its `~`, as in `~ school`.")
  }
  names_in(formula[[2L]])
}

# The places among `names` of some `columns`, which may be given by their places already.
find_columns <- function(columns, arg, names, hint = NULL) {
  if (!is.character(columns) || length(columns) == 0L) {
    if (any(columns > length(names))) {
      abort("`", arg, "` is ", digits(columns), ", but there are only ", length(names), " columns.")
    }
    return(as.integer(columns))
  }
  columns <- marked_utf8(columns)
  names <- marked_utf8(as.character(names))
  found <- match(columns, names)
  found[is.na(found)] <- match(trimws(columns[is.na(found)]), trimws(names))
  found[is.na(found)] <- vapply(columns[is.na(found)], find_in_any_case, 1L, arg, names)
  if (anyNA(found)) {
    abort(
      "`", arg, "` names the column ", quoted(columns[is.na(found)][1L]), ", which is not there. ",
      "The columns are ", some(vapply(utils::head(names, 21L), quoted, ""), 20L, length(names)),
      ".", hint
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
