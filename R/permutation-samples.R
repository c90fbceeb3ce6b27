# The kinds of data that a permutation test takes.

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

# A time series would sort itself back, the mean of an integer64 is truncated, and a labelled code
# may stand for a missing value.
without_traps <- function(x, arg) {
  if (is.data.frame(x)) {
    for (j in which(vapply(x, inherits, NA, c("zoo", "integer64", "haven_labelled")))) {
      x[[j]] <- without_traps(x[[j]], arg)
    }
  } else if (inherits(x, "zoo")) {
    x <- zoo::coredata(x)
  } else if (inherits(x, "haven_labelled")) {
    x <- without_labels(x)
  } else if (inherits(x, "integer64")) {
    numbers <- integer64_as_double(x)
    if (loses_digits(x, numbers)) {
      abort("`", arg, "` is beyond 2^53, so doubles would lose digits. Subtract a common offset.")
    }
    x <- numbers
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
  } else if (is.object(mu) && !inherits(mu, class(x))) {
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

# `a - b`, back on the decimal grid if both were on one, so that equal differences are equal.
difference <- function(a, b) {
  if (isTRUE(all(b == 0))) {
    return(a)
  }
  scale <- decimal_scale(as.double(c(unlist(a), unlist(b))))
  if (is.null(scale)) a - b else round((a - b) * scale) / scale
}

without_labels <- function(x) {
  if (!inherits(x, "haven_labelled")) {
    return(x)
  }
  codes <- as.vector(unclass(x))
  range <- attr(x, "na_range")
  in_range <- if (is.null(range)) FALSE else codes >= range[1L] & codes <= range[2L]
  replace(codes, which(codes %in% attr(x, "na_values") | in_range), NA)
}
