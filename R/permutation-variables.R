# The variables of a permutation test, with a row for each unit that is to be used:
#
# * The `response`, and for pairs their `second` side.
# * The `predictor`, unless signs are to change, with any value `labels`.
# * `strata` and `cluster`, as named lists of columns.
# * What each was called, in `names`, and the `name` of the whole.
# * The `count` of rows before any were left out, and the variables from `outside` the data.

test_variables <- function(x, y, given, written) {
  formula <- inherits(x, "formula")
  variables <- if (formula) {
    formula_variables(x, y, given)
  } else {
    plain_variables(x, y, given, written)
  }
  count <- NROW(variables$response)
  for (arg in c("strata", "cluster")) {
    columns <- variables[[arg]] %||% as_columns(given[[arg]], arg, variables$data, count)
    variables[[arg]] <- if (!is.null(columns)) Map(as_column, columns, names(columns), count)
  }
  rows <- rows_in_subset(given[["subset"]], count, variables$data)
  kept <- rows_after_action(given[["na.action"]], variables, rows)
  if (length(kept) == 0L) {
    abort("`subset` and `na.action` leave no units to test.")
  }
  if (!identical(kept, seq_len(count))) {
    variables <- keep_rows(variables, kept)
  }
  check_present(variables, kept)
  if (!formula && length(unique(variables$predictor)) == 1L) {
    abort("`na.action` leaves no units in one of the samples.")
  }
  c(variables, list(
    formula = formula, count = count, omitted = length(rows) - length(kept),
    outside = names_outside(c(list(x), given[c("strata", "cluster")]), variables$data)
  ))
}

plain_variables <- function(x, y, given, written) {
  for (arg in c("data", "subset")) {
    if (!is.null(given[[arg]])) {
      abort("`", arg, "` is only for a formula. Leave it out, or write `y ~ group`.")
    }
  }
  paired <- as_flag(given[["paired"]] %||% FALSE, "paired")
  x <- as_sample(x, "x")
  if (is.null(y) && !paired) {
    return(list(response = x, names = list(response = written$x), name = written$x))
  }
  y <- like_sample(as_sample(y, "y"), x)
  if (paired && NROW(x) != NROW(y)) {
    abort("Pairs need as many `x` as `y`, but there are ", NROW(x), " and ", NROW(y), ".")
  }
  c(
    if (paired) {
      warn_of_order(x, y)
      list(response = x, second = y)
    } else {
      list(response = pool(x, y), predictor = factor(rep(1:2, c(NROW(x), NROW(y)))))
    },
    list(
      names = list(response = written$x, second = written$y, predictor = "sample"),
      name = paste(written$x, "and", written$y)
    )
  )
}

warn_of_order <- function(x, y) {
  first <- if (is.atomic(x)) names(x)
  second <- names(y)
  if (anyDuplicated(first) == 0L && setequal(first, second) && !identical(first, second)) {
    warn(
      "`x` and `y` have the same names in another order, but pairs are matched by position. To ",
      "match them by name, give `y[names(x)]`."
    )
  }
}

# `strata` or `cluster`: a vector, a data frame, a one-sided formula, or names in `data`.
as_columns <- function(x, arg, data, count) {
  if (inherits(x, "formula")) {
    if (length(x) != 2L) {
      abort("`", arg, "` must have nothing before its `~`, as in `~ school`.")
    }
    grouping_terms(x[[2L]], term_finder(x, data), count)
  } else if (is.character(x) && length(x) != count && is.list(data)) {
    as.list(data)[find_columns(as_column_names(x, arg), arg, names(data))]
  } else if (is.data.frame(x)) {
    as.list(x)
  } else if (!is.null(x)) {
    stats::setNames(list(x), arg)
  }
}

as_column <- function(x, name, count) {
  x <- if (inherits(x, "POSIXlt")) as.POSIXct(x) else without_labels(load_methods(x))
  if (!is.atomic(x) || length(x) != count) {
    reject(name, x, paste("one value for each of the", count, "units"))
  }
  integer64_as_exact(x)
}

# As in subset(), a row is left out where the condition is NA.
rows_in_subset <- function(subset, count, data) {
  rows <- seq_len(count)
  if (is.null(subset)) {
    return(rows)
  }
  subset <- integer64_as_double(subset)
  chosen <- if (is.logical(subset)) {
    if (length(subset) %in% c(1L, count)) rows[subset & !is.na(subset)]
  } else if (is.character(subset)) {
    match(subset, rownames(data))
  } else if (all_whole(subset, 1, count) || all_whole(subset, -count, -1)) {
    rows[subset]
  }
  if (is.null(chosen) || anyNA(chosen) || anyDuplicated(chosen) > 0L) {
    reject(
      "subset", subset,
      paste("TRUE or FALSE for each of the", count, "rows, or distinct rows by number or name")
    )
  }
  chosen
}

# Those of the `rows` that `action` keeps, when it sees every variable as a column.
rows_after_action <- function(action, variables, rows) {
  if (is.null(action)) {
    return(rows)
  }
  found <- if (is_string(action)) get0(action, asNamespace("stats"), "function") else action
  if (!is.function(found)) {
    reject("na.action", action, "a function such as `na.omit`, or its name")
  }
  columns <- columns_of(keep_rows(variables, rows))
  frame <- structure(
    columns, names = make.unique(names(columns)), class = "data.frame",
    row.names = .set_row_names(length(rows))
  )
  kept <- explaining_errors(found(frame), function(why) {
    lacking <- unique(names(columns)[vapply(columns, anyNA, NA)])
    abort(
      "`na.action` stopped the test: ", why, ".",
      if (length(lacking) > 0L) c(" Values are missing in ", some(paste0("`", lacking, "`")), ".")
    )
  })
  places <- if (is.data.frame(kept)) match(row.names(kept), seq_along(rows)) else NA
  if (anyNA(places)) {
    abort("`na.action` must give back some rows of the data frame that it gets, as `na.omit` does.")
  }
  rows[places]
}

columns_of <- function(variables) {
  own <- lapply(c("response", "second", "predictor"), function(role) {
    x <- variables[[role]]
    columns <- if (is.data.frame(x)) as.list(x) else if (!is.null(x)) list(x)
    if (!is.null(x)) stats::setNames(columns, rep(variables$names[[role]], length(columns)))
  })
  c(do.call(c, own), variables$strata, variables$cluster)
}

keep_rows <- function(variables, rows) {
  for (role in intersect(c("response", "second", "predictor"), names(variables))) {
    variables[[role]] <- subset_items(variables[[role]], rows)
  }
  for (role in intersect(c("strata", "cluster"), names(variables))) {
    variables[[role]] <- lapply(variables[[role]], function(column) column[rows])
  }
  variables
}

# A statistic may cope with a missing response, but every unit needs its place in the design.
check_present <- function(variables, rows) {
  refuse <- function(lacking, name, state) {
    if (any(lacking)) {
      abort(
        "`", name, "` is ", state, " ", in_places(rows[lacking]), ", but the test needs none ",
        "missing. Fill them in, or leave out the units with NA by `na.action = na.omit`."
      )
    }
  }
  refuse(is.na(variables$predictor), variables$names$predictor, "NA")
  columns <- c(variables$strata, variables$cluster)
  for (j in seq_along(columns)) {
    refuse(is.na(columns[[j]]), names(columns)[j], "NA")
  }
  for (j in which(!names(variables$cluster) %in% names(variables$strata))) {
    column <- variables$cluster[[j]]
    is_text <- is.character(column) || is.factor(column)
    refuse(if (is_text) column %in% "", names(variables$cluster)[j], "blank")
  }
}
