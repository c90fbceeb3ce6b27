# A statistic that the user wrote.

custom_design <- function(units, layout, statistic, extra, exact) {
  paired <- !is.null(units$pair) && needs_two(statistic, extra)
  call <- do.call(binder(statistic, units$design == "signs" && !paired), extra, quote = TRUE)
  data <- if (paired) list(pool(units$pair[[1L]], units$pair[[2L]])) else list(units$data, units$other)
  # `apply(data, i)` is the statistic for one rearrangement.
  apply <- applier(units, call, paired)
  count <- NROW(units$data)
  unmoved <- if (units$design == "signs") rep(1L, count) else seq_len(count)
  first <- apply(data, unmoved)
  as_number <- function(value) statistic_value(value, first)
  observed <- as_number(first)
  factor <- 1
  if (inherits(data[[1L]], "POSIXct") && !is.object(first)) {
    factor <- seconds_factor(observed, function() apply(list(as.double(data[[1L]]), data[[2L]]), unmoved))
    if (!is.na(factor)) data[[1L]] <- as.double(data[[1L]]) else factor <- 1
  }
  value <- function(data, i) as_number(apply(data, i)) / factor
  observed <- if (factor == 1) observed else value(data, unmoved)
  tolerance <- lazy_tolerance(observed, data, if (!paired) units$sources, function(data) value(data, unmoved))
  if (exact && units$design != "signs") {
    check_orderless(function(i) value(data, i), layout, units$strata, observed, tolerance)
  }
  back <- if (units$design != "signs") order(layout$place)
  measure <- function(batch) {
    batch <- matrix(if (is.null(back)) batch else layout$place[batch], count)
    if (!is.null(back)) batch <- batch[back, , drop = FALSE]
    vapply(seq_len(ncol(batch)), function(j) value(data, batch[, j]), 1)
  }
  c(layout, list(measure = measure, observed = observed, reported = c(T = observed), tolerance = tolerance))
}

binder <- function(statistic, one_sample) {
  function(...) {
    if (one_sample) function(x) statistic(x, ...) else function(x, y) statistic(x, y, ...)
  }
}

# Whether a second argument has no default, and no value in `extra`.
needs_two <- function(statistic, extra) {
  formals <- formals(args(statistic))
  required <- names(formals)[vapply(formals, identical, NA, substitute())]
  unnamed <- sum(!nzchar(names(extra) %||% character(length(extra))))
  length(setdiff(required, c("...", names(extra)))) - unnamed >= 2L
}

applier <- function(units, call, paired) {
  count <- NROW(units$data)
  take <- if (is.null(dim(units$data))) `[` else subset_items
  first <- which(as.integer(units$other) == 1L)
  if (paired) {
    places <- seq_len(count)
    function(data, i) call(take(data[[1L]], places + count * (1L - i)), take(data[[1L]], places + count * i))
  } else if (units$design == "signs") {
    function(data, i) call(data[[1L]] * (2L * i - 1L))
  } else if (units$design == "two") {
    function(data, i) call(take(data[[1L]], i[first]), take(data[[1L]], i[-first]))
  } else {
    function(data, i) call(take(data[[1L]], i), data[[2L]])
  }
}

# A duration is read in the units of the `first`, since R chooses them by its size.
statistic_value <- function(value, first) {
  if (length(value) != 1L || !is.numeric(unclass(value)) && !is.logical(value) || is.na(value)) {
    abort(
      "`statistic` must give one number for every rearrangement, but gave ", describe(value),
      ". If the data hold NA, remove them."
    )
  }
  if (is.object(value) && inherits(value, "difftime") && inherits(first, "difftime")) {
    units(value) <- units(first)
  }
  as.double(value)
}

# as.numeric() of a difference of times is in whichever unit R chose for it. If a statistic gives
# the same from plain seconds, this is its unit in seconds, and otherwise NA.
seconds_factor <- function(observed, from_seconds) {
  plain <- tryCatch(as.double(from_seconds()), error = function(e) NA, warning = function(w) NA)
  factors <- c(1, 60, 3600, 86400, 604800)
  factors[abs(factors * observed - plain[1L]) <= 1e-9 * abs(plain[1L])][1L]
}

# Listing visits each group's units in one order only.
check_orderless <- function(value, layout, strata, observed, tolerance) {
  cells <- split(layout$place, list(strata[layout$place], layout$labels), drop = TRUE)
  odd <- cells[seq_along(cells) %% 2L == 1L]
  for (moved in list(lapply(odd, function(i) c(i[-1L], i[1L])), lapply(cells, rev))) {
    i <- seq_along(strata)
    i[unlist(cells[names(moved)])] <- unlist(moved)
    other <- value(i)
    if (other != observed && abs(other - observed) > max(tolerance(other), 1e-9 * abs(observed))) {
      abort(
        "`statistic` depends on the order within a group, which `exact` does not vary. Leave out ",
        "`exact`. For pairs, use `paired`, or a formula with a number on its right."
      )
    }
  }
}
