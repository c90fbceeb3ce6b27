# The data of a permutation test, as units to rearrange. The result has a `design`:
#
# * "signs": `data` are differences from `mu`, and `pair` holds the two sides if there are two.
# * "two", "groups" or "association": `data` move against `other`, within any `strata`.

as_units_to_rearrange <- function(x, y, given, name) {
  paired <- as_flag(given[["paired"]] %||% FALSE, "paired")
  strata <- given[["strata"]]
  if (inherits(x, "formula")) {
    if (paired) {
      abort(
        "With a formula, name the pairs as strata, as in `y ~ group | pair`. Leave out `paired`."
      )
    }
    return(formula_units(x, given[["data"]], y, strata, given[["mu"]]))
  }
  if (!is.null(given[["data"]])) {
    abort("`data` is only for a formula. Leave it out, or write `y ~ group`.")
  }
  x <- as_sample(x, "x")
  y <- if (!is.null(y) || paired) like_sample(as_sample(y, "y"), x)
  units <- if (is.null(y) || paired) {
    if (!is.null(strata)) {
      abort("`strata` make no difference to a test that changes signs. Leave them out.")
    }
    sign_units(x, y, given[["mu"]])
  } else {
    groups <- factor(rep(1:2, c(NROW(x), NROW(y))))
    c(moving_units(pool(x, y), groups, strata, given[["mu"]]), by_means = is.null(strata))
  }
  c(units, name = name)
}

as_sample <- function(x, arg) {
  if (inherits(x, "POSIXlt")) {
    x <- as.POSIXct(x)
  }
  if (!any(is.atomic(x), is.data.frame(x)) || NROW(x) == 0L || length(dim(x)) > 2L) {
    reject(arg, x, "a vector, matrix or data frame of at least one unit")
  }
  x <- without_traps(load_methods(x), arg)
  if (identical(class(x), c("matrix", "array")) && ncol(x) == 1L) x[, 1L] else x
}

# A time series would sort itself back, and the mean of an integer64 is truncated.
without_traps <- function(x, arg) {
  if (is.data.frame(x)) {
    for (j in which(vapply(x, inherits, NA, c("zoo", "integer64")))) {
      x[[j]] <- without_traps(x[[j]], arg)
    }
  } else if (inherits(x, "zoo")) {
    x <- zoo::coredata(x)
  } else if (inherits(x, "integer64")) {
    if (any(abs(x) > 2^53, na.rm = TRUE)) {
      abort("`", arg, "` is beyond 2^53, so doubles would lose digits. Subtract a common offset.")
    }
    x <- as.double(x)
  }
  x
}

like_sample <- function(y, x) {
  kinds <- vapply(
    list(x, y), function(sample) record_kind(if (is.null(dim(sample))) c(sample) else sample), ""
  )
  if (kinds[1L] != kinds[2L] && !all(kinds %in% c("logical", "number"))) {
    abort("`x` holds ", kinds[1L], " values and `y` ", kinds[2L], " values. Convert one of them.")
  }
  if (length(dim(x)) == 2L && !identical(column_names(x), column_names(y))) {
    abort("`x` and `y` must have the same columns, in the same order.")
  }
  if (inherits(y, "difftime")) {
    units(y) <- units(x)
  }
  y
}

pool <- function(x, y) {
  if (length(dim(x)) == 2L) rbind(x, y) else c(x, y)
}

is_measured <- function(x) {
  if (is.data.frame(x)) {
    return(all(vapply(x, is_measured, NA)))
  }
  !is.factor(x) && (is.numeric(unclass(x)) || is.logical(x))
}

# Without the class of a date, time or duration.
bare_numbers <- function(x, arg = "x") {
  if (!is_measured(x)) {
    reject(arg, x, "numeric, for this test and statistic")
  }
  if (inherits(x, c("Date", "POSIXct", "difftime"))) as.double(x) else x
}

# In the units of `x`, and as many as it has columns.
as_shift <- function(mu, x) {
  unit <- time_unit(x)
  if (inherits(mu, "difftime") && !is.null(unit)) {
    units(mu) <- unit
  } else if (is.object(mu) && !inherits(mu, c("integer64", class(x)))) {
    reject("mu", mu, "a number, or of the class of the data")
  }
  if (!is_measured(mu) || !length(mu) %in% c(1L, NCOL(x)) || !all(is.finite(mu))) {
    reject("mu", mu, "one finite number, or one for each column")
  }
  rep(as.double(mu), each = NROW(x), length.out = NROW(x) * NCOL(x))
}

time_unit <- function(x) {
  class <- intersect(c("difftime", "Date", "POSIXct"), class(x))
  switch(c(class, "")[1L], difftime = units(x), Date = "days", POSIXct = "secs")
}

sign_units <- function(x, y, mu) {
  if (!is.null(y) && NROW(x) != NROW(y)) {
    abort("Pairs need as many `x` as `y`, but there are ", NROW(x), " and ", NROW(y), ".")
  }
  shift <- as_shift(mu %||% 0, x)
  x <- bare_numbers(x)
  y <- if (!is.null(y)) bare_numbers(y, "y")
  first <- difference(x, shift)
  list(
    design = "signs", data = if (is.null(y)) first else difference(first, y),
    pair = if (!is.null(y)) list(first, y), sources = list(x, y, shift),
    title = paste(if (is.null(y)) "One-sample" else "Paired", "permutation test by sign flips")
  )
}

# `a - b`, back on the decimal grid if both were on one, so that equal differences are equal.
difference <- function(a, b) {
  if (isTRUE(all(b == 0))) {
    return(a)
  }
  scale <- decimal_scale(as.double(c(unlist(a), unlist(b))))
  if (is.null(scale)) a - b else round((a - b) * scale) / scale
}

moving_units <- function(data, other, strata, mu) {
  design <- if (!is.factor(other)) "association" else if (nlevels(other) == 2L) "two" else "groups"
  sources <- NULL
  if (!is.null(mu) && !identical(mu, 0)) {
    if (design != "two") {
      abort("`mu` is the shift between two groups, so it cannot be used here.")
    }
    shift <- as_shift(mu, data) * (as.integer(other) == 1L)
    sources <- list(bare_numbers(data), shift)
    shifted <- difference(sources[[1L]], shift)
    if (!is.data.frame(data)) attributes(shifted) <- attributes(data)
    data <- shifted
  }
  title <- switch(design,
    two = "Two-sample permutation test",
    groups = paste0(nlevels(other), "-sample permutation test"),
    association = "Permutation test of association"
  )
  list(
    design = design, data = data, other = other, sources = sources,
    strata = as_test_strata(strata, NROW(data)),
    title = paste0(title, if (!is.null(strata)) " within strata")
  )
}

as_test_strata <- function(strata, count) {
  if (is.null(strata)) {
    return(rep(1L, count))
  }
  columns <- if (is.data.frame(strata)) unname(as.list(strata)) else list(strata)
  if (any(lengths(columns) != count) || anyNA(strata)) {
    reject("strata", strata, paste("a stratum for each of the", count, "units, with none missing"))
  }
  cross_groups(lapply(columns, as_groups, "strata"))$number
}

formula_units <- function(formula, data, y, strata, mu) {
  if (!is.null(y) && (!is.null(data) || !is.list(y))) {
    reject("y", y, "left out or the data, after a formula")
  }
  parts <- formula_parts(formula)
  values <- function(expression) {
    tryCatch(eval(expression, data %||% y, environment(formula)), error = function(e) {
      abort("Cannot find `", label(expression), "` for the formula: ", conditionMessage(e), ".")
    })
  }
  response <- as_sample(values(parts$response), label(parts$response))
  other <- as_predictor(values(parts$predictor), label(parts$predictor), NROW(response))
  if (length(parts$strata) > 0L) {
    if (!is.null(strata)) {
      abort("The formula already has strata, after its `|`. Leave out `strata`.")
    }
    columns <- lapply(parts$strata, values)
    strata <- structure(
      columns, names = seq_along(columns), class = "data.frame", row.names = seq_len(NROW(response))
    )
  }
  units <- moving_units(response, other, strata, mu)
  c(
    units,
    name = paste0(
      label(formula), if (units$design == "two") paste0(" (", toString(levels(other)), ")")
    )
  )
}

formula_parts <- function(formula) {
  is_call_to <- function(x, operators) is.call(x) && label(x[[1L]]) %in% operators
  terms <- function(x) {
    if (is_call_to(x, c("+", ":", "*"))) do.call(c, lapply(as.list(x)[-1L], terms)) else list(x)
  }
  right <- formula[[length(formula)]]
  predictor <- if (is_call_to(right, "|")) right[[2L]] else right
  if (length(formula) != 3L || is_call_to(predictor, c("+", ":", "*", "-", "/", "|", "^")) ||
    is_call_to(formula[[2L]], "+")) {
    abort(
      "The formula must be `y ~ group` or `y ~ group | stratum`, not `", label(formula), "`. Use ",
      "cbind() for several responses, interaction() for crossed groups, and I() for arithmetic."
    )
  }
  list(
    response = formula[[2L]], predictor = predictor,
    strata = if (is_call_to(right, "|")) terms(right[[3L]])
  )
}

# A factor of the groups that occur, or numbers.
as_predictor <- function(x, name, count) {
  x <- as_sample(x, name)
  if (!is.atomic(x) || length(x) != count || anyNA(x)) {
    reject(name, x, paste("one value for each of the", count, "units, with none missing"))
  }
  if (is_measured(x) && !is.logical(x)) {
    return(as.double(x))
  }
  groups <- factor(x)
  if (nlevels(groups) < 2L) {
    abort("`", name, "` has only one group, but the test needs two or more.")
  }
  if (is.ordered(groups) && nlevels(groups) > 2L) as.double(groups) else groups
}
